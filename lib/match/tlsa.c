#include "match/tlsa.h"

#include "base/cursor.h"

#include <gnutls/crypto.h>

static size_t digest_size(uint8_t matching)
{
	return matching == MATCH_SHA256 ? SHA256_SIZE : SHA512_SIZE;
}

/* RFC 6698 section 4.1 and RFC 7671 section 9 */
static const char *flaw(const dance_record *record)
{
	struct cert cert;

	if (record->usage > DANCE_DANE_EE)
		return "its usage is unknown";
	if (record->selector > SELECT_SPKI)
		return "its selector is unknown";
	if (record->matching > MATCH_SHA512)
		return "its matching type is unknown";
	if (record->matching != MATCH_FULL)
		return record->data.size == digest_size(record->matching)
			       ? NULL
			       : "its digest has the wrong length";
	if (record->selector == SELECT_CERT)
		return cert_parse(&cert, record->data) ? NULL : "its data is not a certificate";
	return cert_parse_key(&cert, record->data) ? NULL : "its data is not a public key";
}

void tlsa_parse(dance_record *record, dance_bytes rdata)
{
	const char *note = "it is too short";

	*record = (dance_record){.note = "the verdict did not need it"};
	if (cursor_byte(&rdata, &record->usage) && cursor_byte(&rdata, &record->selector) &&
	    cursor_byte(&rdata, &record->matching)) {
		record->data = rdata;
		note = flaw(record);
	}
	if (note != NULL)
		tlsa_set_outcome(record, DANCE_RECORD_UNUSABLE, note);
}

void tlsa_set_outcome(dance_record *record, dance_outcome outcome, const char *note)
{
	record->outcome = outcome;
	record->note = note;
}

void tlsa_write(struct buffer *rdata, const dance_record *record)
{
	const uint8_t fields[] = {record->usage, record->selector, record->matching};

	buffer_add(rdata, fields, sizeof(fields));
	buffer_add(rdata, record->data.data, record->data.size);
}

dance_bytes tlsa_data(const dance_record *record, const struct cert *cert, struct digests *digests)
{
	const dance_bytes selected = record->selector == SELECT_CERT ? cert->der : cert->spki;

	if (record->matching == MATCH_FULL)
		return selected;

	const bool wide = record->matching == MATCH_SHA512;
	bool *const made = &digests->made[record->selector][wide];
	uint8_t *const value = digests->value[record->selector][wide];

	if (!*made)
		*made = gnutls_hash_fast(wide ? GNUTLS_DIG_SHA512 : GNUTLS_DIG_SHA256,
					 selected.data, selected.size, value) == 0;
	return (dance_bytes){value, *made ? digest_size(record->matching) : 0};
}

bool tlsa_matches(const dance_record *record, const struct cert *cert, struct digests *digests)
{
	return bytes_equal(record->data, tlsa_data(record, cert, digests));
}
