#include "zone/transfer.h"

enum {
	SOA_SERIAL = 2,
	SOA_FIELDS = 7
};

struct reading {
	struct channel *channel;
	ldns_pkt *message;
	size_t next;
};

static bool is_soa(const ldns_rr *record)
{
	return record != NULL && ldns_rr_get_type(record) == LDNS_RR_TYPE_SOA &&
	       ldns_rr_rd_count(record) == SOA_FIELDS;
}

static uint32_t serial_of(const ldns_rr *soa)
{
	return ldns_rdf2native_int32(ldns_rr_rdf(soa, SOA_SERIAL));
}

bool transfer_serial(struct channel *channel, const char *zone, uint32_t *serial)
{
	ldns_pkt *const reply = channel_query(channel, zone, LDNS_RR_TYPE_SOA);
	const ldns_rr *const first =
		reply == NULL ? NULL : ldns_rr_list_rr(ldns_pkt_answer(reply), 0);
	const bool found = is_soa(first) && ldns_pkt_aa(reply);

	if (found)
		*serial = serial_of(first);
	else if (reply != NULL)
		channel_fail(channel, "it does not serve a zone %s", zone);
	ldns_pkt_free(reply);
	return found;
}

/* It lasts until the next call. NULL on failure. */
static const ldns_rr *next_record(struct reading *reading)
{
	if (reading->message == NULL || reading->next == ldns_pkt_ancount(reading->message)) {
		ldns_pkt_free(reading->message);
		reading->next = 0;
		if ((reading->message = channel_receive(reading->channel)) == NULL)
			return NULL;
		if (ldns_pkt_get_rcode(reading->message) != LDNS_RCODE_NOERROR ||
		    ldns_pkt_ancount(reading->message) == 0) {
			channel_fail_for(reading->channel, reading->message, "the transfer");
			return NULL;
		}
	}
	return ldns_rr_list_rr(ldns_pkt_answer(reading->message), reading->next++);
}

static bool read_first_serial(struct reading *reading, uint32_t *serial)
{
	const ldns_rr *const record = next_record(reading);

	if (!is_soa(record))
		return record != NULL &&
		       channel_fail(reading->channel,
				    "the transfer does not begin with an SOA record");
	*serial = serial_of(record);
	return true;
}

/* Up to the next SOA record, whose serial it gives. */
static bool read_section(struct reading *reading, uint32_t *serial, transfer_fn *take,
			 void *context)
{
	const ldns_rr *record;

	while ((record = next_record(reading)) != NULL && !is_soa(record))
		if (!take(context, record))
			return channel_fail(reading->channel, "out of memory");
	if (record != NULL)
		*serial = serial_of(record);
	return record != NULL;
}

bool transfer_whole(struct channel *channel, const char *zone, transfer_fn *take, void *context)
{
	struct reading reading = {.channel = channel};
	uint32_t serial;
	const bool done = channel_send(channel, question_new(zone, LDNS_RR_TYPE_AXFR)) &&
			  read_first_serial(&reading, &serial) &&
			  read_section(&reading, &serial, take, context);

	ldns_pkt_free(reading.message);
	return done;
}

static ldns_pkt *ask_for_changes(const char *zone, uint32_t serial)
{
	ldns_pkt *const question = question_new(zone, LDNS_RR_TYPE_IXFR);
	char text[DANCE_NAME_SIZE + 64];
	ldns_rr *soa = NULL;

	snprintf(text, sizeof(text), "%s. 0 IN SOA . . %u 0 0 0 0", zone, serial);
	if (question != NULL && ldns_rr_new_frm_str(&soa, text, 0, NULL, NULL) == LDNS_STATUS_OK &&
	    ldns_pkt_push_rr(question, LDNS_SECTION_AUTHORITY, soa))
		return question;
	ldns_rr_free(soa);
	ldns_pkt_free(question);
	return NULL;
}

/*
 * Each step is the old SOA, what went, the new SOA and what came. The newest SOA stands around
 * them.
 */
static enum transfer_outcome read_changes(struct reading *reading, uint32_t since, uint32_t newest,
					  transfer_fn *take, void *context)
{
	uint32_t serial = since;

	if (newest == since)
		return TRANSFER_DONE;
	if (newest - since > INT32_MAX) /* RFC 1982: it went back, so there may be no more */
		return TRANSFER_ONLY_WHOLE;

	const ldns_rr *const second = next_record(reading);

	if (!is_soa(second) || serial_of(second) != since)
		return second == NULL ? TRANSFER_FAILED : TRANSFER_ONLY_WHOLE;
	do {
		for (int section = 0; section < 2; section++)
			if (!read_section(reading, &serial, take, context))
				return TRANSFER_FAILED;
	} while (serial != newest);
	return TRANSFER_DONE;
}

enum transfer_outcome transfer_changes(struct channel *channel, const char *zone, uint32_t *serial,
				       transfer_fn *take, void *context)
{
	struct reading reading = {.channel = channel};
	enum transfer_outcome outcome = TRANSFER_FAILED;
	uint32_t newest = 0;

	if (channel_send(channel, ask_for_changes(zone, *serial)) &&
	    read_first_serial(&reading, &newest))
		outcome = read_changes(&reading, *serial, newest, take, context);
	if (outcome != TRANSFER_FAILED)
		*serial = newest;
	ldns_pkt_free(reading.message);
	channel_close(channel);
	return outcome;
}
