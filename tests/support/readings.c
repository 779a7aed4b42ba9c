#include "support/readings.h"

#include "base/name.h"

#include <gnutls/abstract.h>
#include <gnutls/x509-ext.h>
#include <openssl/err.h>
#include <openssl/x509v3.h>
#include <string.h>

enum {
	END = GNUTLS_E_REQUESTED_DATA_NOT_AVAILABLE,
	POINT_SIZE = 64
};

/* Every key here is on P-256, so its last bytes are the point however the rest is written. */
void reading_of_key(struct buffer *text, dance_bytes spki)
{
	buffer_printf(text, "key[");
	for (size_t i = spki.size > POINT_SIZE ? spki.size - POINT_SIZE : 0; i < spki.size; i++)
		buffer_printf(text, "%02x", spki.data[i]);
	buffer_printf(text, "]");
}

static void add_name(struct buffer *text, const char *kind, const uint8_t *name, size_t size)
{
	buffer_printf(text, " %s[", kind);
	for (size_t i = 0; i < size; i++)
		if (name[i] > ' ' && name[i] <= '~' && name[i] != ']')
			buffer_printf(text, "%c", ascii_lower((char)name[i]));
		else
			buffer_printf(text, "\\%03u", name[i]);
	buffer_printf(text, "]");
}

static void add_flags(struct buffer *text, bool ca, bool signs, bool client)
{
	buffer_printf(text, "%s%s%s", ca ? " ca" : "", signs ? " signs" : "",
		      client ? " client" : "");
}

static void add_gnutls_key(struct buffer *text, gnutls_x509_crt_t cert)
{
	gnutls_datum_t spki = {0};
	gnutls_pubkey_t key;

	if (gnutls_pubkey_init(&key) == 0 && gnutls_pubkey_import_x509(key, cert, 0) == 0 &&
	    gnutls_pubkey_export2(key, GNUTLS_X509_FMT_DER, &spki) == 0)
		reading_of_key(text, (dance_bytes){spki.data, spki.size});
	gnutls_free(spki.data);
	gnutls_pubkey_deinit(key);
}

static void add_gnutls_names(struct buffer *text, gnutls_x509_crt_t cert)
{
	gnutls_x509_name_constraints_t constraints;
	gnutls_datum_t base;
	uint8_t name[4096];
	size_t size = sizeof(name);
	unsigned type;

	for (unsigned i = 0;
	     gnutls_x509_crt_get_subject_alt_name2(cert, i, name, &size, &type, NULL) >= 0;
	     i++, size = sizeof(name))
		if (type == GNUTLS_SAN_DNSNAME)
			add_name(text, "name", name, size);
	gnutls_x509_name_constraints_init(&constraints);
	gnutls_x509_crt_get_name_constraints(cert, constraints, 0, NULL);
	for (unsigned i = 0;
	     gnutls_x509_name_constraints_get_permitted(constraints, i, &type, &base) == 0; i++)
		if (type == GNUTLS_SAN_DNSNAME)
			add_name(text, "permit", base.data, base.size);
	for (unsigned i = 0;
	     gnutls_x509_name_constraints_get_excluded(constraints, i, &type, &base) == 0; i++)
		if (type == GNUTLS_SAN_DNSNAME)
			add_name(text, "exclude", base.data, base.size);
	gnutls_x509_name_constraints_deinit(constraints);
}

static bool gnutls_finds_client_purpose(gnutls_x509_crt_t cert)
{
	char oid[128];

	for (unsigned i = 0;
	     gnutls_x509_crt_get_key_purpose_oid(cert, i, oid, &(size_t){sizeof(oid)}, NULL) >= 0;
	     i++)
		if (strcmp(oid, GNUTLS_KP_TLS_WWW_CLIENT) == 0)
			return true;
	return gnutls_x509_crt_get_extension_by_oid(cert, GNUTLS_X509EXT_OID_EXTENDED_KEY_USAGE, 0,
						    NULL, &(size_t){0}, NULL) == END;
}

static void add_gnutls_flags(struct buffer *text, gnutls_x509_crt_t cert)
{
	unsigned usage = 0, critical;
	char oid[128];

	add_flags(text, gnutls_x509_crt_get_ca_status(cert, NULL) > 0,
		  gnutls_x509_crt_get_key_usage(cert, &usage, NULL) == END ||
			  (usage & GNUTLS_KEY_KEY_CERT_SIGN),
		  gnutls_finds_client_purpose(cert));
	for (unsigned i = 0; gnutls_x509_crt_get_extension_info(
				     cert, i, oid, &(size_t){sizeof(oid)}, &critical) == 0;
	     i++)
		if (critical)
			buffer_printf(text, " critical[%s]",
				      strncmp(oid, "2.5.29.", 7) == 0 ? oid : "other");
}

bool reading_by_gnutls(struct buffer *text, dance_bytes der)
{
	gnutls_x509_crt_t cert = NULL;
	const bool read = gnutls_x509_crt_init(&cert) == 0 &&
			  gnutls_x509_crt_import(
				  cert, &(gnutls_datum_t){(uint8_t *)der.data, (unsigned)der.size},
				  GNUTLS_X509_FMT_DER) == 0;

	if (read) {
		add_gnutls_key(text, cert);
		add_gnutls_names(text, cert);
		add_gnutls_flags(text, cert);
	}
	gnutls_x509_crt_deinit(cert);
	return read;
}

static void add_openssl_name(struct buffer *text, const char *kind, const GENERAL_NAME *name)
{
	if (name->type == GEN_DNS)
		add_name(text, kind, ASN1_STRING_get0_data(name->d.dNSName),
			 (size_t)ASN1_STRING_length(name->d.dNSName));
}

static void add_openssl_subtrees(struct buffer *text, const char *kind,
				 const STACK_OF(GENERAL_SUBTREE) * subtrees)
{
	for (int i = 0; i < sk_GENERAL_SUBTREE_num(subtrees); i++)
		add_openssl_name(text, kind, sk_GENERAL_SUBTREE_value(subtrees, i)->base);
}

static void add_openssl_names(struct buffer *text, const X509 *cert)
{
	GENERAL_NAMES *const names = X509_get_ext_d2i(cert, NID_subject_alt_name, NULL, NULL);
	NAME_CONSTRAINTS *const constraints =
		X509_get_ext_d2i(cert, NID_name_constraints, NULL, NULL);

	for (int i = 0; i < sk_GENERAL_NAME_num(names); i++)
		add_openssl_name(text, "name", sk_GENERAL_NAME_value(names, i));
	if (constraints != NULL) {
		add_openssl_subtrees(text, "permit", constraints->permittedSubtrees);
		add_openssl_subtrees(text, "exclude", constraints->excludedSubtrees);
	}
	GENERAL_NAMES_free(names);
	NAME_CONSTRAINTS_free(constraints);
}

static void add_openssl_flags(struct buffer *text, X509 *cert)
{
	char oid[128];

	add_flags(text, X509_get_extension_flags(cert) & EXFLAG_CA,
		  X509_get_key_usage(cert) & KU_KEY_CERT_SIGN,
		  X509_get_extended_key_usage(cert) & XKU_SSL_CLIENT);
	for (int i = 0; i < X509_get_ext_count(cert); i++) {
		X509_EXTENSION *const extension = X509_get_ext(cert, i);

		OBJ_obj2txt(oid, sizeof(oid), X509_EXTENSION_get_object(extension), 1);
		if (X509_EXTENSION_get_critical(extension))
			buffer_printf(text, " critical[%s]",
				      strncmp(oid, "2.5.29.", 7) == 0 ? oid : "other");
	}
}

bool reading_by_openssl(struct buffer *text, dance_bytes der)
{
	X509 *const cert = d2i_X509(NULL, &der.data, (long)der.size);
	const bool read = cert != NULL && X509_get0_pubkey(cert) != NULL &&
			  !(X509_get_extension_flags(cert) & EXFLAG_INVALID);

	if (read) {
		const ASN1_BIT_STRING *const key = X509_get0_pubkey_bitstr(cert);

		reading_of_key(text, (dance_bytes){ASN1_STRING_get0_data(key),
						   (size_t)ASN1_STRING_length(key)});
		add_openssl_names(text, cert);
		add_openssl_flags(text, cert);
	}
	X509_free(cert);
	ERR_clear_error();
	return read;
}
