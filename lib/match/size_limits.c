#include "match/size_limits.h"

#include "base/bounds.h"
#include "match/der.h"

/* Bytes that are not elements, or lie too deep, count as the most that they could hold. */
static size_t count_elements(dance_bytes list, unsigned depth)
{
	struct der element;
	size_t count = 0;

	while (depth < MAX_DEPTH && der_next(&list, &element))
		count += 1 + (element.tag & DER_CONSTRUCTED
				      ? count_elements(element.content, depth + 1)
				      : 0);
	return count + list.size / 2;
}

static size_t count_constraints(dance_bytes value)
{
	dance_bytes lists;
	struct der list;
	size_t count = 0;

	if (der_open(value, DER_SEQUENCE, &lists))
		while (der_next(&lists, &list))
			count += der_count(list.content);
	return count;
}

/* The others are opaque to GnuTLS's import and path validation, and cost nothing. */
static bool is_decoded(const struct extension *extension)
{
	return extension->arc == ARC_ALT_NAMES || extension->arc == ARC_ISSUER_ALT_NAMES ||
	       extension->arc == ARC_NAME_CONSTRAINTS || extension->arc == ARC_AUTHORITY_KEY ||
	       extension->arc == ARC_PURPOSES ||
	       bytes_equal(extension->oid,
			   BYTES("\x2b\x06\x01\x05\x05\x07\x01\x18")); /* RFC 7633 */
}

const char *size_limits_check(const struct cert *cert, struct cert_size *size)
{
	struct extension extension;
	dance_bytes purposes;

	*size = (struct cert_size){0};
	if (cert->der.size > MAX_CERT_KIB * 1024)
		return "is larger than " QUOTED(MAX_CERT_KIB) " KiB";
	if (der_count(cert->extensions) > MAX_EXTENSIONS)
		return "has more than " QUOTED(MAX_EXTENSIONS) " extensions";
	if (der_count(cert->alt_names) > MAX_ALT_NAMES)
		return "has more than " QUOTED(MAX_ALT_NAMES) " alternative names";
	size->elements = count_elements(cert->der, 0);
	for (dance_bytes rest = cert->extensions; cert_next_extension(&rest, &extension);) {
		if (is_decoded(&extension))
			size->elements += count_elements(extension.value, 0);
		if (extension.arc == ARC_NAME_CONSTRAINTS)
			size->constraints += count_constraints(extension.value);
		if (extension.arc == ARC_PURPOSES &&
		    der_open(extension.value, DER_SEQUENCE, &purposes) &&
		    der_count(purposes) > MAX_PURPOSES)
			return "has more than " QUOTED(MAX_PURPOSES) " extended key usages";
	}
	if (size->constraints > MAX_CONSTRAINTS)
		return "has more than " QUOTED(MAX_CONSTRAINTS) " name constraints";
	if (size->elements > MAX_ELEMENTS)
		return "has more than " QUOTED(MAX_ELEMENTS) " DER elements";
	return NULL;
}
