#include "tls/ticket.h"

#include "base/clock.h"
#include "base/cursor.h"
#include "base/process.h"
#include "match/tlsa.h"

enum {
	TICKET_VERSION = 1,
	VERSION_WITH_OWNER = 2,
	MAX_SKEW_MS = 60 * 1000,
	MAX_WRAPPED_SIZE = 16384
};

void ticket_write(struct buffer *data, const dance_result *result, const struct clientid *id)
{
	const bool with_owner = result->reason == DANCE_AUTHENTICATED && result->labelled;

	buffer_add_number(data, 1, with_owner ? VERSION_WITH_OWNER : TICKET_VERSION);
	buffer_add_number(data, 1, result->reason);
	if (result->reason != DANCE_AUTHENTICATED)
		return;

	const int64_t asked = result->answer->asked;

	buffer_add_number(data, 1, id->present);
	buffer_add_vector(data, 1, id->present ? clientid_name(id) : (dance_bytes){0});
	buffer_add_number(data, 8, (uint64_t)(clock_wall() - clock_steady() + asked));
	buffer_add_number(data, 8, process_secrets()->clock_id);
	buffer_add_number(data, 8, (uint64_t)asked);
	buffer_add_number(data, 4,
			  result->expires > asked ? (uint64_t)(result->expires - asked) : 0);
	buffer_add_number(data, 2, 3 + result->match->data.size);
	tlsa_write(data, result->match);
	if (with_owner)
		buffer_add_vector(data, 1, bytes_of(result->claim));
}

/*
 * Our own tickets age by the steady clock, which can't be set back. Another process's must go by
 * the wall clock, and one from the future is worth nothing.
 */
static bool read_times(dance_bytes *data, struct remembered_record *record)
{
	uint64_t asked, clock_id, asked_steady, lifetime;

	if (!cursor_number(data, 8, &asked) || !cursor_number(data, 8, &clock_id) ||
	    !cursor_number(data, 8, &asked_steady) || !cursor_number(data, 4, &lifetime) ||
	    asked > INT64_MAX / 2)
		return false;

	const int64_t age = clock_wall() - (int64_t)asked;
	const bool ours = clock_id == process_secrets()->clock_id;

	/* A record that another machine looked up may be older than this one's steady clock. */
	record->asked = ours ? (int64_t)asked_steady : clock_steady() - (age > 0 ? age : 0);
	if (record->asked > INT64_MAX / 2)
		return false;
	record->expires = !ours && age < -MAX_SKEW_MS ? 0 : record->asked + (int64_t)lifetime;
	return true;
}

bool ticket_parse(struct ticket *ticket, dance_bytes data)
{
	uint8_t version, reason, signalled;
	dance_bytes name, record;

	if (!cursor_byte(&data, &version) ||
	    (version != TICKET_VERSION && version != VERSION_WITH_OWNER) ||
	    !cursor_byte(&data, &reason))
		return false;
	*ticket = (struct ticket){.reason = (dance_reason)reason};
	if (reason != DANCE_AUTHENTICATED)
		return data.size == 0;
	if (!cursor_byte(&data, &signalled) || !cursor_vector(&data, 1, &name) ||
	    !read_times(&data, &ticket->record))
		return false;
	if (signalled)
		clientid_set(&ticket->id, name);
	ticket->record.framed = data;
	if (!cursor_vector(&data, 2, &record))
		return false;
	ticket->record.framed.size -= data.size;
	if (version == VERSION_WITH_OWNER &&
	    (!cursor_vector(&data, 1, &ticket->record.claim) || ticket->record.claim.size == 0))
		return false;
	return data.size == 0;
}

void ticket_wrap(struct buffer *data, dance_bytes verdict, const struct client *client)
{
	buffer_add_number(data, 1, TICKET_VERSION);
	buffer_add_vector(data, 2, verdict);
	for (size_t i = 0; client != NULL && i < client->count; i++)
		buffer_add_vector(data, 2, client->chain[i]);
	if (data->size > MAX_WRAPPED_SIZE)
		buffer_free(data);
}

dance_bytes ticket_unwrap(dance_bytes data, dance_bytes chain[MAX_CHAIN], size_t *count)
{
	dance_bytes verdict;
	uint8_t version;

	if (!cursor_byte(&data, &version) || version != TICKET_VERSION ||
	    !cursor_vector(&data, 2, &verdict))
		return (dance_bytes){0};
	for (*count = 0; data.size > 0; ++*count)
		if (*count == MAX_CHAIN || !cursor_vector(&data, 2, &chain[*count]))
			return (dance_bytes){0};
	return verdict;
}
