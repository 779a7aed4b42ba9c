#include "serve/service.h"

#include "cli/log.h"
#include "serve/proxy_header.h"

#include <stdio.h>
#include <string.h>

static const dance_result *result_of(const struct connection *connection)
{
	return connection->tls->stack->result(connection->tls);
}

static void on_relay_done(void *context, const char *error)
{
	struct connection *const connection = context;

	if (error != NULL && connection->backend_fd >= 0)
		connection_break(connection,
				 relay_blames_tls(connection->relay) ? FAILED_TLS : FAILED_BACKEND,
				 error);
	else
		connection_close(connection);
}

static void start_relay(struct connection *connection, dance_bytes preamble)
{
	const struct relay_plan plan = {
		.tls = connection->tls,
		.peer = connection->backend_fd >= 0 ? RELAY_SOCKET : RELAY_ECHO,
		.fd = connection->backend_fd,
		.preamble = preamble,
		.close_timeout_ms = connection->worker->server->close_timeout_ms,
		.done = on_relay_done,
		.context = connection};

	if ((connection->relay = relay_start(connection->worker->base, &plan)) == NULL)
		connection_fail(connection, FAILED_OVERLOAD, "out of memory");
}

static void start_echo(struct connection *connection)
{
	const dance_result *const result = result_of(connection);
	const char *const name = dance_result_name(result);
	char line[32 + DANCE_NAME_SIZE];
	const int size = snprintf(
		line, sizeof(line), "%s %s\n", name != NULL ? "authenticated" : "unauthenticated",
		name != NULL ? name : dance_reason_name(dance_result_reason(result)));

	start_relay(connection, (dance_bytes){(const uint8_t *)line, (size_t)size});
}

static void on_backend(void *context, int fd, int error)
{
	struct connection *const connection = context;
	const struct server *const server = connection->worker->server;
	struct endpoint local = {.size = sizeof(local.storage)};
	struct proxy_header header = {.size = 0};

	connection->dial = NULL;
	connection->backend_fd = fd;
	if (fd < 0) {
		char message[400];

		snprintf(message, sizeof(message), "%s: %s", server->backend.typed,
			 strerror(error));
		connection_fail(connection, FAILED_BACKEND, message);
		return;
	}
	if (server->proxy_protocol) {
		getsockname(connection->fd, (struct sockaddr *)&local.storage, &local.size);
		proxy_header_make(&header, &(struct proxy_facts){
						   &connection->peer, &local,
						   connection->tls->stack->version(connection->tls),
						   dance_result_name(result_of(connection)),
						   server->proxy_unique_id});
	}
	start_relay(connection, (dance_bytes){header.bytes, header.size});
}

/* No close_notify: the client must not take what it has had for the whole. */
static void on_revoked(void *context)
{
	struct connection *const connection = context;
	const dance_result *const verdict = dance_watch_result(connection->watch);
	const dance_reason reason = dance_result_reason(verdict);
	char peer[ADDRESS_TEXT_SIZE];

	endpoint_format(peer, &connection->peer);
	LOG_EVENT("revoked", "peer", peer, "claim", dance_result_untrusted_claim(verdict), "reason",
		  dance_reason_name(reason), "message", dance_result_message(verdict));
	connection->worker->server->metrics.revocations[reason]++;
	connection_close(connection);
}

void service_start(struct connection *connection)
{
	const struct worker *const worker = connection->worker;
	const struct server *const server = worker->server;
	const char *const name = dance_result_name(result_of(connection));

	/* Cut short, it could be another client's name. */
	if (name != NULL && server->proxy_unique_id && strlen(name) > MAX_UNIQUE_ID)
		connection_fail(connection, FAILED_BACKEND,
				"the name is over UNIQUE_ID's limit of 128 bytes");
	else if (name != NULL && server->recheck &&
		 dance_watch_new(&connection->watch, worker->loop, result_of(connection),
				 server->grace_ms, on_revoked, connection) != DANCE_OK)
		connection_fail(connection, FAILED_OVERLOAD,
				"there is no memory to watch the record");
	else if (server->backend.count == 0)
		start_echo(connection);
	else if ((connection->dial = dial_start(worker->base, &server->backend, on_backend,
						connection)) == NULL)
		connection_fail(connection, FAILED_OVERLOAD, "out of memory");
}
