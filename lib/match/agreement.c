#include "match/agreement.h"

#include "match/der.h"
#include "match/public_key.h"

#include <gnutls/x509-ext.h>
#include <stdlib.h>

enum {
	END = GNUTLS_E_REQUESTED_DATA_NOT_AVAILABLE,
	OID_TEXT_SIZE = 128
};

static dance_bytes bytes_in(gnutls_datum_t datum)
{
	return (dance_bytes){datum.data, datum.size};
}

/* GnuTLS gives out no key that it can't use. But once changed, it writes what it has read. */
static bool rewrites_same_key(const struct cert *cert)
{
	const gnutls_datum_t der = {(uint8_t *)cert->der.data, (unsigned)cert->der.size};
	gnutls_datum_t written = {0};
	gnutls_x509_crt_t copy = NULL;
	struct cert reread;
	const bool same = gnutls_x509_crt_init(&copy) == 0 &&
			  gnutls_x509_crt_import(copy, &der, GNUTLS_X509_FMT_DER) == 0 &&
			  gnutls_x509_crt_set_version(copy, 3) == 0 &&
			  gnutls_x509_crt_export2(copy, GNUTLS_X509_FMT_DER, &written) == 0 &&
			  cert_parse(&reread, bytes_in(written)) &&
			  bytes_equal(reread.spki, cert->spki);

	gnutls_free(written.data);
	gnutls_x509_crt_deinit(copy);
	return same;
}

/* This is how GnuTLS gets the key for a handshake's signature, and for those on a path. */
static bool same_key(const struct cert *cert, gnutls_x509_crt_t imported)
{
	gnutls_pubkey_t key;

	if (gnutls_pubkey_init(&key) < 0)
		return false;

	const bool same = gnutls_pubkey_import_x509(key, imported, 0) == 0
				  ? key_equals(key, cert->spki)
				  : rewrites_same_key(cert);

	gnutls_pubkey_deinit(key);
	return same;
}

static bool same_dn(dance_bytes ours, int (*get)(gnutls_x509_crt_t, gnutls_datum_t *),
		    gnutls_x509_crt_t imported)
{
	gnutls_datum_t theirs = {0};
	const bool same = get(imported, &theirs) == 0 && bytes_equal(ours, bytes_in(theirs));

	gnutls_free(theirs.data);
	return same;
}

/* Only a dNSName can be a client's name, so of the other kinds it is enough that neither is one. */
static bool same_name(const struct der *ours, unsigned type, dance_bytes theirs)
{
	return ours->tag == TAG_DNS_NAME
		       ? type == GNUTLS_SAN_DNSNAME && bytes_equal(ours->content, theirs)
		       : type != GNUTLS_SAN_DNSNAME;
}

static bool same_alt_name(const struct der *ours, gnutls_x509_crt_t imported, unsigned index)
{
	uint8_t start[256];
	size_t size = sizeof(start);
	unsigned type = 0;
	const int code =
		gnutls_x509_crt_get_subject_alt_name2(imported, index, start, &size, &type, NULL);

	if (code == GNUTLS_E_SHORT_MEMORY_BUFFER) /* too long to be a client's name */
		return ours->tag != TAG_DNS_NAME || ours->content.size >= sizeof(start);
	return code >= 0 && same_name(ours, type, (dance_bytes){start, size});
}

static bool same_alt_names(dance_bytes names, gnutls_x509_crt_t imported)
{
	struct der name;
	unsigned count = 0;

	while (der_next(&names, &name))
		if (!same_alt_name(&name, imported, count++))
			return false;
	return names.size == 0 && gnutls_x509_crt_get_subject_alt_name2(
					  imported, count, NULL, &(size_t){0}, NULL, NULL) == END;
}

typedef int subtree_fn(gnutls_x509_name_constraints_t constraints, unsigned index, unsigned *type,
		       gnutls_datum_t *name);

static bool same_subtrees(dance_bytes *lists, uint8_t tag, subtree_fn *get,
			  gnutls_x509_name_constraints_t theirs)
{
	struct der list = {0}, subtree, base;
	gnutls_datum_t name;
	unsigned count = 0, type;

	der_take(lists, tag, &list);
	while (der_next(&list.content, &subtree))
		if (!der_next(&subtree.content, &base) || get(theirs, count++, &type, &name) < 0 ||
		    !same_name(&base, type, bytes_in(name)))
			return false;
	return list.content.size == 0 && get(theirs, count, &type, &name) == END;
}

static bool same_constraints(dance_bytes value, gnutls_x509_crt_t imported)
{
	gnutls_x509_name_constraints_t theirs;
	dance_bytes lists;

	if (gnutls_x509_name_constraints_init(&theirs) < 0)
		return false;

	const bool same = gnutls_x509_crt_get_name_constraints(imported, theirs, 0, NULL) == 0 &&
			  der_open(value, DER_SEQUENCE, &lists) &&
			  same_subtrees(&lists, TAG_PERMITTED,
					gnutls_x509_name_constraints_get_permitted, theirs) &&
			  same_subtrees(&lists, TAG_EXCLUDED,
					gnutls_x509_name_constraints_get_excluded, theirs) &&
			  lists.size == 0;

	gnutls_x509_name_constraints_deinit(theirs);
	return same;
}

static bool same_purposes(dance_bytes value)
{
	const gnutls_datum_t der = {(uint8_t *)value.data, (unsigned)value.size};
	gnutls_x509_key_purposes_t theirs;
	gnutls_datum_t oid;
	dance_bytes list;
	unsigned count = 0;

	if (gnutls_x509_key_purpose_init(&theirs) < 0)
		return false;

	const bool read = gnutls_x509_ext_import_key_purposes(&der, theirs, 0) == 0;

	while (read && gnutls_x509_key_purpose_get(theirs, count, &oid) == 0)
		count++;
	gnutls_x509_key_purpose_deinit(theirs);
	return read && der_open(value, DER_SEQUENCE, &list) && der_count(list) == count;
}

/* Both or neither must take it for one of the standard extensions. */
static bool same_identifier(const struct extension *ours, const char *theirs)
{
	static const char prefix[] = "2.5.29.";
	char *end = NULL;
	const unsigned long arc = strncmp(theirs, prefix, strlen(prefix)) == 0
					  ? strtoul(theirs + strlen(prefix), &end, 10)
					  : 0;

	return ours->arc == (arc != 0 && *end == '\0' && arc < 0x80 ? arc : 0);
}

static bool same_extension(const struct extension *ours, gnutls_x509_crt_t imported, unsigned index)
{
	char oid[OID_TEXT_SIZE];
	gnutls_datum_t value = {0};
	unsigned critical;

	if (gnutls_x509_crt_get_extension_info(imported, index, oid, &(size_t){sizeof(oid)},
					       &critical) < 0 ||
	    !same_identifier(ours, oid) || (critical != 0) != ours->critical)
		return false;
	/* An empty value is an error to GnuTLS, which then gives no bytes. */
	gnutls_x509_crt_get_extension_data2(imported, index, &value);

	const bool same = bytes_equal(ours->value, bytes_in(value));

	gnutls_free(value.data);
	return same;
}

static bool same_extensions(dance_bytes rest, gnutls_x509_crt_t imported)
{
	struct extension extension;
	unsigned count = 0;

	while (cert_next_extension(&rest, &extension))
		if (!same_extension(&extension, imported, count++))
			return false;
	return gnutls_x509_crt_get_extension_info(imported, count, NULL, &(size_t){0}, NULL) == END;
}

static const char *check_lists(dance_bytes rest, gnutls_x509_crt_t imported, enum cert_use use)
{
	struct extension extension;

	while (cert_next_extension(&rest, &extension)) {
		if (use == USE_AS_CA && extension.arc == ARC_NAME_CONSTRAINTS &&
		    !same_constraints(extension.value, imported))
			return "has name constraints that GnuTLS can't read in full";
		if (use == USE_AS_LEAF && extension.arc == ARC_PURPOSES &&
		    !same_purposes(extension.value))
			return "has an extended key usage that GnuTLS can't read in full";
	}
	return NULL;
}

const char *agreement_check(const struct cert *cert, gnutls_x509_crt_t imported, enum cert_use use)
{
	if (use != USE_KEY_AND_NAMES)
		return check_lists(cert->extensions, imported, use);
	if (!same_key(cert, imported))
		return "has a key that GnuTLS reads differently";
	if (!same_dn(cert->subject, gnutls_x509_crt_get_raw_dn, imported) ||
	    !same_dn(cert->issuer, gnutls_x509_crt_get_raw_issuer_dn, imported))
		return "has a subject or issuer that GnuTLS reads differently";
	if (!same_alt_names(cert->alt_names, imported))
		return "has alternative names that GnuTLS reads differently";
	if (!same_extensions(cert->extensions, imported))
		return "has extensions that GnuTLS reads differently";
	return NULL;
}
