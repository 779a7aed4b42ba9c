#include "cert.h"

#include "cursor.h"
#include "der.h"
#include "name.h"

/* RFC 5280 section 4.1 */
enum {
	TAG_VERSION = 0xa0,
	TAG_ISSUER_ID = 0x81,
	TAG_SUBJECT_ID = 0x82,
	TAG_EXTENSIONS = 0xa3,
	TAG_DNS_NAME = 0x82,
	TAG_CONSTRUCTED = 0x20
};

#define OID_ALT_NAMES BYTES("\x55\x1d\x11")
#define OID_PURPOSES BYTES("\x55\x1d\x25")
#define OID_SERVER_AUTH BYTES("\x2b\x06\x01\x05\x05\x07\x03\x01")
#define OID_CLIENT_AUTH BYTES("\x2b\x06\x01\x05\x05\x07\x03\x02")

/* The extensions under 2.5.29 that GnuTLS acts on, or knows that it may pass over. */
static bool is_known_extension(dance_bytes oid)
{
	static const uint8_t arcs[] = {14, 15, 17, 18, 19, 30, 31, 32, 35, 37, 54};

	return oid.size == 3 && memcmp(oid.data, "\x55\x1d", 2) == 0 &&
	       memchr(arcs, oid.data[2], sizeof(arcs)) != NULL;
}

static bool parse_alt_names(struct cert *cert, dance_bytes value)
{
	struct der name;

	if (cert->alt_names.data != NULL || !der_open(value, DER_SEQUENCE, &cert->alt_names))
		return false;
	/* A dNSName in BER's pieces would be a name to some parsers and not to others. */
	for (dance_bytes rest = cert->alt_names; rest.size > 0;)
		if (!der_next(&rest, &name) || name.tag == (TAG_DNS_NAME | TAG_CONSTRUCTED))
			return false;
	return true;
}

static bool parse_purposes(struct cert *cert, dance_bytes value)
{
	dance_bytes purposes;
	struct der oid;

	if (cert->restricts_purpose || !der_open(value, DER_SEQUENCE, &purposes))
		return false;
	cert->restricts_purpose = true;
	while (der_take(&purposes, DER_OID, &oid)) {
		cert->for_clients |= bytes_equal(oid.content, OID_CLIENT_AUTH);
		cert->for_servers |= bytes_equal(oid.content, OID_SERVER_AUTH);
	}
	return purposes.size == 0;
}

static bool parse_extension(struct cert *cert, dance_bytes fields)
{
	struct der oid, critical;
	dance_bytes value;

	if (!der_take(&fields, DER_OID, &oid))
		return false;
	if (der_take(&fields, DER_BOOLEAN, &critical) &&
	    !bytes_equal(critical.content, BYTES("\0")))
		cert->has_unknown_critical |= !is_known_extension(oid.content);
	if (!der_open(fields, DER_OCTET_STRING, &value))
		return false;
	if (bytes_equal(oid.content, OID_ALT_NAMES))
		return parse_alt_names(cert, value);
	if (bytes_equal(oid.content, OID_PURPOSES))
		return parse_purposes(cert, value);
	return true;
}

static bool parse_extensions(struct cert *cert, dance_bytes rest)
{
	dance_bytes extensions;
	struct der element;

	der_take(&rest, TAG_ISSUER_ID, &element);
	der_take(&rest, TAG_SUBJECT_ID, &element);
	if (rest.size == 0)
		return true;
	if (!der_open(rest, TAG_EXTENSIONS, &rest) || !der_open(rest, DER_SEQUENCE, &extensions))
		return false;
	while (der_take(&extensions, DER_SEQUENCE, &element))
		if (!parse_extension(cert, element.content))
			return false;
	return extensions.size == 0;
}

static bool is_spki(dance_bytes der)
{
	struct der algorithm, oid;
	dance_bytes fields, key;

	return der_open(der, DER_SEQUENCE, &fields) &&
	       der_take(&fields, DER_SEQUENCE, &algorithm) &&
	       der_take(&algorithm.content, DER_OID, &oid) &&
	       der_open(fields, DER_BIT_STRING, &key) && key.size > 1;
}

static bool take_sequence(dance_bytes *cursor, dance_bytes *whole)
{
	struct der element;

	if (!der_take(cursor, DER_SEQUENCE, &element))
		return false;
	*whole = element.whole;
	return true;
}

static bool parse_signed_part(struct cert *cert, dance_bytes fields)
{
	struct der skipped;

	der_take(&fields, TAG_VERSION, &skipped);
	return der_take(&fields, DER_INTEGER, &skipped) &&
	       take_sequence(&fields, &cert->algorithm) && take_sequence(&fields, &cert->issuer) &&
	       der_take(&fields, DER_SEQUENCE, &skipped) &&
	       take_sequence(&fields, &cert->subject) && take_sequence(&fields, &cert->spki) &&
	       is_spki(cert->spki) && parse_extensions(cert, fields);
}

/* Flattened so that the cursors stay in registers: copying them was half the cost of a match. */
__attribute__((flatten)) bool cert_parse(struct cert *cert, dance_bytes der)
{
	struct der signed_part, algorithm;
	dance_bytes fields, signature;

	*cert = (struct cert){.der = der};
	return der_open(der, DER_SEQUENCE, &fields) &&
	       der_take(&fields, DER_SEQUENCE, &signed_part) &&
	       der_take(&fields, DER_SEQUENCE, &algorithm) &&
	       der_open(fields, DER_BIT_STRING, &signature) &&
	       parse_signed_part(cert, signed_part.content);
}

bool cert_parse_key(struct cert *cert, dance_bytes der)
{
	*cert = (struct cert){.der = der, .spki = der, .raw_key = true};
	return is_spki(der);
}

/* A certificate has three fields and a key has two, so no bytes are both. */
bool cert_parse_either(struct cert *cert, dance_bytes der)
{
	return cert_parse(cert, der) || cert_parse_key(cert, der);
}

bool cert_next_dns_name(dance_bytes *alt_names, dance_bytes *dns_name)
{
	struct der name;

	while (der_next(alt_names, &name)) {
		if (name.tag == TAG_DNS_NAME) {
			*dns_name = name.content;
			return true;
		}
	}
	return false;
}

bool cert_has_dns_name(const struct cert *cert, const char *name)
{
	dance_bytes dns_name;

	for (dance_bytes rest = cert->alt_names; cert_next_dns_name(&rest, &dns_name);)
		if (name_equals(name, dns_name))
			return true;
	return false;
}

void cert_write_issuer(struct buffer *der, const struct cert *child, dance_bytes spki)
{
	const dance_bytes signed_fields[] = {
		BYTES("\xa0\x03\x02\x01\x02"), /* version 3 */
		BYTES("\x02\x01\x01"),         /* serial number */
		child->algorithm,
		child->issuer,
		BYTES("\x30\x20\x17\x0d"
		      "700101000001Z"
		      "\x18\x0f"
		      "99991231235959Z"),
		child->issuer,
		spki,
		/* basicConstraints: a CA */
		BYTES("\xa3\x10\x30\x0e\x30\x0c\x06\x03\x55\x1d\x13\x04\x05\x30\x03\x01\x01\xff"),
	};
	struct buffer signed_part = {0}, fields = {0};

	for (size_t i = 0; i < sizeof(signed_fields) / sizeof(signed_fields[0]); i++)
		buffer_add(&signed_part, signed_fields[i].data, signed_fields[i].size);
	der_add(&fields, DER_SEQUENCE, buffer_bytes(&signed_part));
	buffer_add(&fields, child->algorithm.data, child->algorithm.size);
	der_add(&fields, DER_BIT_STRING, BYTES("\0\0"));
	der_add(der, DER_SEQUENCE, buffer_bytes(&fields));
	der->failed |= signed_part.failed || fields.failed;
	buffer_free(&signed_part);
	buffer_free(&fields);
}
