#include "match/structure.h"

#include "base/bounds.h"
#include "match/der.h"

enum {
	TAG_VERSION = 0xa0,
	TAG_OTHER_VALUE = 0xa0,
	MORE_DIGITS = 0x80
};

/* X.690 section 8.19.2: a padded arc is the same identifier to some readers and not to others. */
static bool is_oid(dance_bytes content)
{
	bool starts_arc = true;

	for (size_t i = 0; i < content.size; i++) {
		if (starts_arc && content.data[i] == MORE_DIGITS)
			return false;
		starts_arc = !(content.data[i] & MORE_DIGITS);
	}
	return content.size > 0 && starts_arc;
}

/* OpenSSL clears the bits that the first byte calls unused, and GnuTLS reads them. */
static bool is_bit_string(dance_bytes content)
{
	if (content.size < 2)
		return bytes_equal(content, BYTES("\0"));
	return content.data[0] < 8 &&
	       (content.data[content.size - 1] & ((1U << content.data[0]) - 1)) == 0;
}

static bool is_well_nested(dance_bytes list, unsigned depth);

/*
 * libtasn1 ignores the length of an EXPLICIT tag, and reads on after the tag's first element. So a
 * tag must hold exactly one. Strings in BER's pieces are one value to some readers, or several.
 */
static bool is_well_formed(const struct der *element, unsigned depth)
{
	if (!(element->tag & DER_CONSTRUCTED))
		return element->tag == DER_OID
			       ? is_oid(element->content)
			       : element->tag != 0 &&
					 (element->tag | DER_CONSTRUCTED) != DER_SEQUENCE &&
					 (element->tag | DER_CONSTRUCTED) != DER_SET;
	if (element->tag != DER_SEQUENCE && element->tag != DER_SET &&
	    (!(element->tag & DER_CLASS) || der_count(element->content) != 1))
		return false;
	return depth < MAX_DEPTH && is_well_nested(element->content, depth + 1);
}

/* Whether elements fill `list` exactly, and so on all the way down. */
static bool is_well_nested(dance_bytes list, unsigned depth)
{
	struct der element;

	while (der_next(&list, &element))
		if (!is_well_formed(&element, depth))
			return false;
	return list.size == 0;
}

/* GnuTLS takes an empty directoryName for the end of the list that it is in. */
static bool is_general_name(const struct der *name)
{
	dance_bytes rest = name->content, inner;
	struct der oid;

	switch (name->tag) {
	case TAG_OTHER_NAME:
		return is_well_nested(rest, 1) && der_take(&rest, DER_OID, &oid) &&
		       der_open(rest, TAG_OTHER_VALUE, &inner);
	case TAG_DIRECTORY_NAME:
		return is_well_nested(rest, 1) && der_open(rest, DER_SEQUENCE, &inner) &&
		       inner.size > 0;
	case TAG_EMAIL:
	case TAG_DNS_NAME:
	case TAG_URI:
	case TAG_IP_ADDRESS:
	case TAG_REGISTERED_ID:
		return true;
	default:
		return false;
	}
}

static bool are_general_names(dance_bytes value)
{
	dance_bytes names;
	struct der name;

	if (!der_open(value, DER_SEQUENCE, &names))
		return false;
	while (der_next(&names, &name))
		if (!is_general_name(&name))
			return false;
	return names.size == 0;
}

/* RFC 5280 section 4.2.1.10. OpenSSL refuses a minimum or a maximum, and GnuTLS drops them. */
static bool are_subtrees(dance_bytes list)
{
	struct der subtree, base;

	while (der_take(&list, DER_SEQUENCE, &subtree))
		if (!der_next(&subtree.content, &base) || !is_general_name(&base) ||
		    (subtree.content.size > 0 && !bytes_equal(subtree.content, BYTES("\x80\1\0"))))
			return false;
	return list.size == 0;
}

static bool are_name_constraints(dance_bytes value)
{
	dance_bytes rest;
	struct der list;

	return der_open(value, DER_SEQUENCE, &rest) &&
	       (!der_take(&rest, TAG_PERMITTED, &list) || are_subtrees(list.content)) &&
	       (!der_take(&rest, TAG_EXCLUDED, &list) || are_subtrees(list.content)) &&
	       rest.size == 0;
}

/* GnuTLS reads a negative path length as a large one, and a huge one as "not a CA". */
static bool are_basic_constraints(dance_bytes value)
{
	dance_bytes rest;
	struct der field;

	return der_open(value, DER_SEQUENCE, &rest) &&
	       (!der_take(&rest, DER_BOOLEAN, &field) || field.content.size == 1) &&
	       (!der_take(&rest, DER_INTEGER, &field) ||
		(field.content.size > 0 && field.content.size <= 4 &&
		 field.content.data[0] < 0x80)) &&
	       rest.size == 0;
}

static bool are_purposes(dance_bytes value)
{
	dance_bytes rest;
	struct der oid;

	if (!der_open(value, DER_SEQUENCE, &rest))
		return false;
	while (der_take(&rest, DER_OID, &oid))
		if (!is_oid(oid.content))
			return false;
	return rest.size == 0;
}

static bool is_key_usage(dance_bytes value)
{
	dance_bytes bits;

	return der_open(value, DER_BIT_STRING, &bits) && is_bit_string(bits) && bits.size <= 3;
}

/* No verdict rests on the value of any other extension. */
static const char *check_value(const struct extension *extension, enum cert_use use)
{
	const dance_bytes value = extension->value;

	if (use == USE_KEY_AND_NAMES && extension->arc == ARC_ALT_NAMES &&
	    !are_general_names(value))
		return "has an alternative name that is malformed, empty or of an unsupported kind";
	if (use == USE_AS_LEAF && extension->arc == ARC_PURPOSES && !are_purposes(value))
		return "has a malformed extended key usage";
	if (use == USE_AS_CA && extension->arc == ARC_NAME_CONSTRAINTS &&
	    !are_name_constraints(value))
		return "has name constraints that are malformed, empty or of an unsupported kind";
	if (use == USE_AS_CA && extension->arc == ARC_BASIC_CONSTRAINTS &&
	    !are_basic_constraints(value))
		return "has malformed basic constraints";
	if (use == USE_AS_CA && extension->arc == ARC_KEY_USAGE && !is_key_usage(value))
		return "has a malformed key usage";
	return NULL;
}

static const char *check_extensions(dance_bytes rest, enum cert_use use)
{
	struct extension extension, later;
	const char *flaw = NULL;

	while (flaw == NULL && cert_next_extension(&rest, &extension)) {
		for (dance_bytes after = rest; cert_next_extension(&after, &later);)
			if (bytes_equal(later.oid, extension.oid))
				return "has the same extension twice";
		flaw = check_value(&extension, use);
	}
	return flaw;
}

static bool is_key(dance_bytes spki)
{
	dance_bytes fields, bits;
	struct der algorithm;

	return der_open(spki, DER_SEQUENCE, &fields) && der_next(&fields, &algorithm) &&
	       der_count(algorithm.content) <= 2 && der_open(fields, DER_BIT_STRING, &bits) &&
	       is_bit_string(bits);
}

static bool is_version(dance_bytes tagged)
{
	dance_bytes inner, number;

	return tagged.size == 0 ||
	       (der_open(tagged, TAG_VERSION, &inner) && der_open(inner, DER_INTEGER, &number));
}

const char *structure_check(const struct cert *cert, enum cert_use use)
{
	if (!is_well_nested(cert->der, 0) || !is_version(cert->version))
		return "can be read in two ways: a tag or a length does not fit its content";
	if (!is_key(cert->spki))
		return "has a malformed key";
	return check_extensions(cert->extensions, use);
}
