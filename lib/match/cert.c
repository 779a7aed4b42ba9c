#include "match/cert.h"

#include "base/cursor.h"
#include "base/name.h"
#include "match/der.h"

/* RFC 5280 section 4.1 */
enum {
	TAG_VERSION = 0xa0,
	TAG_ISSUER_ID = 0x81,
	TAG_SUBJECT_ID = 0x82,
	TAG_EXTENSIONS = 0xa3
};

bool cert_next_extension(dance_bytes *extensions, struct extension *extension)
{
	struct der whole, oid, critical = {0};
	dance_bytes rest = *extensions;

	if (!der_take(&rest, DER_SEQUENCE, &whole) || !der_take(&whole.content, DER_OID, &oid) ||
	    (der_take(&whole.content, DER_BOOLEAN, &critical) && critical.content.size != 1) ||
	    !der_open(whole.content, DER_OCTET_STRING, &extension->value))
		return false;
	extension->oid = oid.content;
	extension->critical = critical.content.size == 1 && critical.content.data[0] != 0;
	extension->arc = oid.content.size == 3 && memcmp(oid.content.data, "\x55\x1d", 2) == 0
				 ? oid.content.data[2]
				 : 0;
	*extensions = rest;
	return true;
}

static bool parse_extensions(struct cert *cert, dance_bytes rest)
{
	struct extension extension;
	struct der skipped;

	der_take(&rest, TAG_ISSUER_ID, &skipped);
	der_take(&rest, TAG_SUBJECT_ID, &skipped);
	if (rest.size == 0)
		return true;
	if (!der_open(rest, TAG_EXTENSIONS, &rest) ||
	    !der_open(rest, DER_SEQUENCE, &cert->extensions))
		return false;
	for (rest = cert->extensions; cert_next_extension(&rest, &extension);)
		if (extension.arc == ARC_ALT_NAMES &&
		    !der_open(extension.value, DER_SEQUENCE, &cert->alt_names))
			return false;
	return rest.size == 0;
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
	struct der version, skipped;

	if (der_take(&fields, TAG_VERSION, &version))
		cert->version = version.whole;
	return der_take(&fields, DER_INTEGER, &skipped) &&
	       take_sequence(&fields, &cert->algorithm) && take_sequence(&fields, &cert->issuer) &&
	       der_take(&fields, DER_SEQUENCE, &skipped) &&
	       take_sequence(&fields, &cert->subject) && take_sequence(&fields, &cert->spki) &&
	       is_spki(cert->spki) && parse_extensions(cert, fields);
}

bool cert_parse(struct cert *cert, dance_bytes der)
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

bool cert_has_extension(const struct cert *cert, uint8_t arc)
{
	struct extension extension;

	for (dance_bytes rest = cert->extensions; cert_next_extension(&rest, &extension);)
		if (extension.arc == arc)
			return true;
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
