#include "tls/handshake.h"

#include "base/bounds.h"
#include "tls/ticket.h"
#include "verify/loop.h"

#include <string.h>

void handshake_init(struct handshake *handshake, dance_verifier *verifier, struct proof proof)
{
	memset(handshake, 0, offsetof(struct handshake, result));
	result_init(&handshake->result, verifier, proof);
}

void handshake_destroy(struct handshake *handshake)
{
	result_destroy(&handshake->result);
	loop_release(handshake->on_ready.loop);
}

dance_error handshake_set_loop(struct handshake *handshake, dance_loop *loop, dance_ready_fn *ready,
			       void *context)
{
	if (handshake->collecting || (loop != NULL && ready == NULL))
		return DANCE_E_INVALID;
	if (loop != NULL)
		loop_hold(loop);
	loop_release(handshake->on_ready.loop);
	handshake->on_ready = (struct ready_callback){loop, ready, context};
	return DANCE_OK;
}

void handshake_forget(struct handshake *handshake)
{
	handshake->id.present = handshake->collecting = handshake->from_ticket = false;
	handshake->concluded = handshake->reauthenticated = false;
	result_reset(&handshake->result);
}

int handshake_refuse(struct handshake *handshake, dance_reason reason, const char *message)
{
	handshake_forget(handshake);
	result_refuse(&handshake->result, reason, message);
	return (int)handshake->result.alert;
}

static int abort_for_extension(struct handshake *handshake, enum alert alert, const char *message)
{
	handshake_forget(handshake);
	result_abort(&handshake->result, DANCE_BAD_EXTENSION, alert, message);
	return (int)alert;
}

int handshake_negotiated(struct handshake *handshake, bool tls13, bool resumed, bool by_certificate)
{
	handshake->tickets_examined = 0;
	if (resumed && handshake->from_ticket)
		return ALERT_NONE;
	handshake_forget(handshake);
	if (!tls13 && !handshake->result.policy->rules.unsignalled &&
	    !handshake->result.policy->rules.optional)
		return handshake_refuse(handshake, DANCE_OLD_PROTOCOL, OLD_PROTOCOL_MESSAGE);
	if (resumed)
		return handshake_refuse(handshake, DANCE_NO_PROOF,
					"the resumed session does not show a current verdict");
	if (!by_certificate)
		return handshake_refuse(
			handshake, DANCE_NO_PROOF,
			"the handshake uses a shared key or none, not a certificate");
	return ALERT_NONE;
}

int handshake_receive(struct handshake *handshake, dance_bytes extension)
{
	if (clientid_parse(&handshake->id, extension))
		return ALERT_NONE;
	return abort_for_extension(handshake, ALERT_DECODE_ERROR,
				   "the dane_clientid extension's inner length is wrong");
}

/* RFC 8446 section 4.2 */
int handshake_misplaced(struct handshake *handshake)
{
	return abort_for_extension(handshake, ALERT_ILLEGAL_PARAMETER,
				   "the dane_clientid extension does not belong in a ClientHello");
}

static struct client with_id(const struct clientid *id, const struct client *presented)
{
	struct client client = *presented;

	client.signalled = id->present;
	client.name = id->present ? clientid_name(id) : (dance_bytes){0};
	return client;
}

int handshake_verify(struct handshake *handshake, const struct client *presented)
{
	const struct client client = with_id(&handshake->id, presented);
	dance_result *const result = &handshake->result;

	handshake->concluded = false;
	if (handshake->collecting)
		handshake_update(handshake);
	else
		verify_by_lookup(result, &client, &handshake->on_ready);
	handshake->collecting = result->reason == DANCE_PENDING;
	return handshake->collecting ? HANDSHAKE_PENDING : (int)result->alert;
}

bool handshake_is_outdated(const struct handshake *handshake)
{
	return !handshake->concluded && verify_is_outdated(&handshake->result);
}

int handshake_update(struct handshake *handshake)
{
	if (handshake_is_outdated(handshake))
		verify_again(&handshake->result);
	return (int)handshake->result.alert;
}

void handshake_conclude(struct handshake *handshake)
{
	handshake_update(handshake);
	handshake->concluded = true;
}

/* A guest who made no claim loses nothing by resuming. One whose claim failed gets another try. */
static bool made_no_claim(dance_reason reason)
{
	return reason == DANCE_NO_CERTIFICATE || reason == DANCE_NO_EXTENSION;
}

void handshake_save(const struct handshake *handshake, struct buffer *data)
{
	const dance_reason reason = handshake->result.reason;

	if (reason == DANCE_AUTHENTICATED || made_no_claim(reason))
		ticket_write(data, &handshake->result, &handshake->id);
}

/* The client is judged afresh, by today's policy; the ticket stands in only for the lookup. */
static bool judge_ticket(struct handshake *handshake, const struct ticket *ticket,
			 const struct client *presented)
{
	const struct client client = with_id(&ticket->id, presented);
	dance_result *const result = &handshake->result;

	if (made_no_claim(ticket->reason)) {
		result_refuse(result, ticket->reason,
			      "the client made no claim in the session that it resumed");
		return result->alert == ALERT_NONE;
	}
	if (ticket->reason != DANCE_AUTHENTICATED)
		return false;
	handshake->id = ticket->id;
	verify_by_memory(result, &client, &ticket->record);
	return result->reason == DANCE_AUTHENTICATED;
}

bool handshake_restore(struct handshake *handshake, dance_bytes data,
		       const struct client *presented)
{
	struct ticket ticket;

	handshake_forget(handshake);
	if (++handshake->tickets_examined <= MAX_TICKETS && ticket_parse(&ticket, data) &&
	    judge_ticket(handshake, &ticket, presented))
		handshake->from_ticket = true;
	else
		handshake_forget(handshake);
	return handshake->from_ticket;
}

void handshake_save_with_chain(const struct handshake *handshake, struct buffer *data)
{
	struct buffer verdict = {0};

	handshake_save(handshake, &verdict);
	if (verdict.size > 0 && !verdict.failed)
		ticket_wrap(data, buffer_bytes(&verdict), handshake->result.client);
	buffer_free(&verdict);
}

bool handshake_restore_with_chain(struct handshake *handshake, dance_bytes data,
				  dance_bytes signing_key)
{
	dance_bytes chain[MAX_CHAIN];
	size_t count = 0;
	const dance_bytes verdict = ticket_unwrap(data, chain, &count);

	return handshake_restore(
		handshake, verdict,
		&(struct client){.chain = chain, .count = count, .signing_key = signing_key});
}
