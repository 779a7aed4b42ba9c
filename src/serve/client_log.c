#include "serve/client_log.h"

#include "cli/log.h"

static const char *name_of(struct logged_client client)
{
	return client.tls == NULL ? NULL : dance_result_name(client.tls->stack->result(client.tls));
}

void log_verdict(struct logged_client client, const char *event)
{
	struct tls *const tls = client.tls;
	const dance_result *const result = tls->stack->result(tls);
	const char *const name = dance_result_name(result);
	char peer[ADDRESS_TEXT_SIZE], protocol[PROTOCOL_SIZE];

	metrics_count_verdict(client.metrics, result);
	endpoint_format(peer, client.peer);
	LOG_EVENT(event, "peer", peer, "name", name, "claim",
		  name == NULL ? dance_result_untrusted_claim(result) : NULL, "reason",
		  name == NULL ? dance_reason_name(dance_result_reason(result)) : NULL, "tls",
		  tls->stack->version(tls), "resumed", tls->stack->resumed(tls) ? "yes" : NULL,
		  "alpn", tls_protocol(tls, protocol), "message", dance_result_message(result));
}

void log_failure(struct logged_client client, const char *event, enum failure failure,
		 const char *message)
{
	char peer[ADDRESS_TEXT_SIZE];

	endpoint_format(peer, client.peer);
	client.metrics->failures[failure]++;
	LOG_EVENT(event, "peer", peer, "name", name_of(client), "reason", failure_names[failure],
		  "message", message);
}

void log_revocation(struct logged_client client, const dance_result *verdict)
{
	const dance_reason reason = dance_result_reason(verdict);
	char peer[ADDRESS_TEXT_SIZE];

	endpoint_format(peer, client.peer);
	client.metrics->revocations[reason]++;
	LOG_EVENT("revoked", "peer", peer, "name", name_of(client), "claim",
		  dance_result_untrusted_claim(verdict), "reason", dance_reason_name(reason),
		  "message", dance_result_message(verdict));
}
