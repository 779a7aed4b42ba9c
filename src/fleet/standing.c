#include "fleet/standing.h"

enum {
	RRSIG_LABELS = 2
};

static bool is_at(const ldns_rr *record, const char *name)
{
	char owner[OWNER_SIZE];

	name_from_rdf(owner, ldns_rr_owner(record));
	return strcmp(owner, name) == 0;
}

static bool counts(const ldns_rr *record, const char *name)
{
	return (ldns_rr_get_type(record) == LDNS_RR_TYPE_TLSA ||
		ldns_rr_get_type(record) == LDNS_RR_TYPE_CNAME) &&
	       is_at(record, name);
}

static void note_record(struct standing *standing, const ldns_rr *record, const char *name)
{
	const ldns_rr_type type = ldns_rr_get_type(record);
	char owner[OWNER_SIZE];

	name_from_rdf(owner, ldns_rr_owner(record));
	standing->is_diverted |=
		type == LDNS_RR_TYPE_DNAME && zone_contains(owner, name) && !is_at(record, name);
	standing->has_records |= counts(record, name);
	standing->is_alias |= type == LDNS_RR_TYPE_CNAME && is_at(record, name);
}

size_t standing_wildcard_depth(const ldns_pkt *reply, const char *name)
{
	for (size_t i = 0; name[0] != '*' && i < ldns_pkt_ancount(reply); i++) {
		const ldns_rr *const record = ldns_rr_list_rr(ldns_pkt_answer(reply), i);

		if (ldns_rr_get_type(record) != LDNS_RR_TYPE_RRSIG ||
		    ldns_rr_rd_count(record) <= RRSIG_LABELS || !is_at(record, name))
			continue;

		const size_t labels = ldns_dname_label_count(ldns_rr_owner(record));
		const size_t signed_labels =
			ldns_rdf2native_int8(ldns_rr_rdf(record, RRSIG_LABELS));

		return labels > signed_labels ? labels - signed_labels : 0;
	}
	return 0;
}

bool standing_ask(struct standing *standing, struct channel *channel, const char *name)
{
	*standing = (struct standing){.reply = channel_query(channel, name, LDNS_RR_TYPE_TLSA)};
	if (standing->reply == NULL)
		return false;
	standing->wildcard_depth = standing_wildcard_depth(standing->reply, name);
	standing->is_diverted = !ldns_pkt_aa(standing->reply);
	for (size_t i = 0; i < ldns_pkt_ancount(standing->reply); i++)
		note_record(standing, ldns_rr_list_rr(ldns_pkt_answer(standing->reply), i), name);
	return true;
}

void standing_free(struct standing *standing)
{
	ldns_pkt_free(standing->reply);
	standing->reply = NULL;
}
