#include "zone/update.h"

struct update update_of(const char *zone)
{
	struct update update = {zone, ldns_rr_list_new(), ldns_rr_list_new(), 0, false};

	update.failed = update.conditions == NULL || update.changes == NULL;
	return update;
}

void update_clear(struct update *update)
{
	ldns_rr_list_deep_free(update->conditions);
	ldns_rr_list_deep_free(update->changes);
}

/* It belongs to the list. NULL without memory. */
static ldns_rr *add(struct update *update, ldns_rr_list *list, const char *name,
		    ldns_rr_class class, ldns_rr_type type, uint32_t ttl)
{
	ldns_rr *const record = update->failed ? NULL : ldns_rr_new();

	if (record != NULL) {
		ldns_rr_set_owner(record, ldns_dname_new_frm_str(name));
		ldns_rr_set_class(record, class);
		ldns_rr_set_type(record, type);
		ldns_rr_set_ttl(record, ttl);
	}
	if (record != NULL && ldns_rr_owner(record) != NULL && ldns_rr_list_push_rr(list, record)) {
		update->size += ldns_rr_uncompressed_size(record);
		return record;
	}
	ldns_rr_free(record);
	update->failed = true;
	return NULL;
}

static void add_field(struct update *update, ldns_rr *record, ldns_rdf *field)
{
	if (record != NULL && field != NULL && ldns_rr_push_rdf(record, field)) {
		update->size += ldns_rdf_size(field);
		return;
	}
	ldns_rdf_deep_free(field);
	update->failed = true;
}

void update_require_none(struct update *update, const char *name, ldns_rr_type type)
{
	add(update, update->conditions, name, LDNS_RR_CLASS_NONE, type, 0);
}

void update_delete(struct update *update, const char *name, ldns_rr_type type)
{
	add(update, update->changes, name, LDNS_RR_CLASS_ANY, type, 0);
}

void update_add_tlsa(struct update *update, const char *name, uint32_t ttl, dance_bytes rdata)
{
	ldns_rr *const record =
		add(update, update->changes, name, LDNS_RR_CLASS_IN, LDNS_RR_TYPE_TLSA, ttl);

	for (size_t i = 0; i < 3; i++)
		add_field(update, record, ldns_native2rdf_int8(LDNS_RDF_TYPE_INT8, rdata.data[i]));
	add_field(update, record,
		  ldns_rdf_new_frm_data(LDNS_RDF_TYPE_HEX, rdata.size - 3, rdata.data + 3));
}

void update_add_text(struct update *update, const char *name, uint32_t ttl, const char *text)
{
	add_field(update,
		  add(update, update->changes, name, LDNS_RR_CLASS_IN, LDNS_RR_TYPE_TXT, ttl),
		  ldns_rdf_new_frm_str(LDNS_RDF_TYPE_STR, text));
}

void update_add_alias(struct update *update, const char *name, uint32_t ttl, const char *target)
{
	add_field(update,
		  add(update, update->changes, name, LDNS_RR_CLASS_IN, LDNS_RR_TYPE_CNAME, ttl),
		  ldns_dname_new_frm_str(target));
}

static void print_record(FILE *out, const char *verb, const ldns_rr *record)
{
	char name[OWNER_SIZE];

	name_from_rdf(name, ldns_rr_owner(record));
	fprintf(out, "%s %s.", verb, name);
	if (ldns_rr_get_class(record) == LDNS_RR_CLASS_IN)
		fprintf(out, " %u", ldns_rr_ttl(record));
	fprintf(out, ldns_rr_get_class(record) == LDNS_RR_CLASS_IN ? " IN %s" : " %s",
		ldns_rr_descript(ldns_rr_get_type(record))->_name);
	for (size_t i = 0; i < ldns_rr_rd_count(record); i++) {
		fputc(' ', out);
		ldns_rdf_print(out, ldns_rr_rdf(record, i));
	}
	fputc('\n', out);
}

void update_print(const struct update *update, FILE *out)
{
	fprintf(out, "zone %s.\n", update->zone);
	for (size_t i = 0; i < ldns_rr_list_rr_count(update->conditions); i++)
		print_record(out, "prereq nxrrset", ldns_rr_list_rr(update->conditions, i));
	for (size_t i = 0; i < ldns_rr_list_rr_count(update->changes); i++) {
		const ldns_rr *const record = ldns_rr_list_rr(update->changes, i);

		print_record(out,
			     ldns_rr_get_class(record) == LDNS_RR_CLASS_IN ? "update add"
									   : "update delete",
			     record);
	}
	fputs("send\n", out);
}

static ldns_pkt *make_message(const struct update *update)
{
	ldns_pkt *const message =
		update->failed ? NULL : question_new(update->zone, LDNS_RR_TYPE_SOA);
	const ldns_rr_list *const lists[] = {update->conditions, update->changes};
	const ldns_pkt_section sections[] = {LDNS_SECTION_ANSWER, LDNS_SECTION_AUTHORITY};

	if (message == NULL)
		return NULL;
	ldns_pkt_set_opcode(message, LDNS_PACKET_UPDATE);
	for (size_t s = 0; s < 2; s++) {
		for (size_t i = 0; i < ldns_rr_list_rr_count(lists[s]); i++) {
			ldns_rr *const copy = ldns_rr_clone(ldns_rr_list_rr(lists[s], i));

			if (copy != NULL && ldns_pkt_push_rr(message, sections[s], copy))
				continue;
			ldns_rr_free(copy);
			ldns_pkt_free(message);
			return NULL;
		}
	}
	return message;
}

enum update_outcome update_send(const struct update *update, struct channel *channel)
{
	if (!channel_send(channel, make_message(update)))
		return UPDATE_REFUSED;

	ldns_pkt *const reply = channel_receive(channel);

	if (reply == NULL)
		return channel->was_refused ? UPDATE_REFUSED : UPDATE_UNKNOWN;

	const ldns_pkt_rcode rcode = ldns_pkt_get_rcode(reply);

	if (rcode != LDNS_RCODE_NOERROR)
		channel_fail_for(channel, reply, "the update");
	ldns_pkt_free(reply);
	return rcode == LDNS_RCODE_NOERROR   ? UPDATE_APPLIED
	       : rcode == LDNS_RCODE_YXRRSET ? UPDATE_CONDITION_FAILED
					     : UPDATE_REFUSED;
}
