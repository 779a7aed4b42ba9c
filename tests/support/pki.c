#include "support/pki.h"

#include <gnutls/crypto.h>
#include <gnutls/x509-ext.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
	DAY = 86400
};

void give_up(const char *what, const char *file, int line)
{
	fprintf(stderr, "%s:%d: set-up failed: %s\n", file, line, what);
	abort();
}

/* Chained, so that a leak checker sees them as in use. */
dance_bytes bytes_kept(const void *data, size_t size)
{
	static void *volatile last;
	void **const block = gnutls_calloc(1, sizeof(void *) + size + 1);

	MUST(block != NULL);
	block[0] = last;
	last = block;
	if (data != NULL)
		memcpy(block + 1, data, size);
	return (dance_bytes){(const uint8_t *)(block + 1), size};
}

const char *text_kept(const char *format, ...)
{
	va_list arguments;
	char *text;

	va_start(arguments, format);
	MUST(vasprintf(&text, format, arguments) >= 0);
	va_end(arguments);

	const dance_bytes kept = bytes_kept(text, strlen(text));

	free(text);
	return (const char *)kept.data;
}

static dance_bytes keep_datum(gnutls_datum_t datum)
{
	const dance_bytes kept = bytes_kept(datum.data, datum.size);

	gnutls_free(datum.data);
	return kept;
}

static gnutls_x509_privkey_t make_key(gnutls_pk_algorithm_t algorithm, unsigned bits)
{
	const unsigned curve = algorithm == GNUTLS_PK_EDDSA_ED25519 ? GNUTLS_ECC_CURVE_ED25519
								    : GNUTLS_ECC_CURVE_SECP256R1;
	const bool rsa = algorithm == GNUTLS_PK_RSA || algorithm == GNUTLS_PK_RSA_PSS;
	gnutls_x509_privkey_t key;

	MUST(gnutls_x509_privkey_init(&key) == 0);
	MUST(gnutls_x509_privkey_generate(key, algorithm != 0 ? algorithm : GNUTLS_PK_ECDSA,
					  bits != 0 ? bits
					  : rsa     ? 2048
						    : GNUTLS_CURVE_TO_BITS(curve),
					  0) == 0);
	return key;
}

static void add_name_constraints(gnutls_x509_crt_t cert, const struct order *order)
{
	const char *const name = order->permitted != NULL ? order->permitted : order->excluded;
	gnutls_x509_name_constraints_t constraints;

	if (name == NULL)
		return;
	MUST(gnutls_x509_name_constraints_init(&constraints) == 0);
	MUST((order->permitted != NULL ? gnutls_x509_name_constraints_add_permitted
				       : gnutls_x509_name_constraints_add_excluded)(
		     constraints, GNUTLS_SAN_DNSNAME,
		     &(gnutls_datum_t){(uint8_t *)name, (unsigned)strlen(name)}) == 0);
	MUST(gnutls_x509_crt_set_name_constraints(cert, constraints, 1) == 0);
	gnutls_x509_name_constraints_deinit(constraints);
}

static void add_alt_name(gnutls_x509_crt_t cert, gnutls_x509_subject_alt_name_t type,
			 const char *name)
{
	if (name != NULL)
		MUST(gnutls_x509_crt_set_subject_alt_name(cert, type, name, (unsigned)strlen(name),
							  GNUTLS_FSAN_APPEND) == 0);
}

static void add_extensions(gnutls_x509_crt_t cert, const struct order *order)
{
	add_alt_name(cert, GNUTLS_SAN_RFC822NAME, order->email);
	for (size_t i = 0; i < 3; i++)
		add_alt_name(cert, GNUTLS_SAN_DNSNAME, order->names[i]);
	if (!order->no_constraints)
		MUST(gnutls_x509_crt_set_basic_constraints(
			     cert, order->ca, order->limit_path ? order->path_length : -1) == 0);
	if (order->key_usage != 0)
		MUST(gnutls_x509_crt_set_key_usage(cert, order->key_usage) == 0);
	if (order->purpose != NULL)
		MUST(gnutls_x509_crt_set_key_purpose_oid(cert, order->purpose, 0) == 0);
	/* Under the enterprise number that RFC 5612 keeps for examples. */
	if (order->unknown_critical)
		MUST(gnutls_x509_crt_set_extension_by_oid(cert, "1.3.6.1.4.1.32473.1", "\5\0", 2,
							  1) == 0);
	add_name_constraints(cert, order);
}

static void export_parts(struct pki *pki)
{
	gnutls_pubkey_t key;
	gnutls_datum_t datum;

	MUST(gnutls_x509_crt_export2(pki->cert, GNUTLS_X509_FMT_DER, &datum) == 0);
	MUST(gnutls_x509_crt_import(pki->cert, &datum, GNUTLS_X509_FMT_DER) == 0);
	pki->der = keep_datum(datum);
	MUST(gnutls_x509_crt_get_raw_dn(pki->cert, &datum) == 0);
	pki->subject = keep_datum(datum);
	MUST(gnutls_pubkey_init(&key) == 0 && gnutls_pubkey_import_x509(key, pki->cert, 0) == 0);
	MUST(gnutls_pubkey_export2(key, GNUTLS_X509_FMT_DER, &datum) == 0);
	pki->spki = keep_datum(datum);
	gnutls_pubkey_deinit(key);
}

const struct pki *pki_make(const struct order *order)
{
	static unsigned count;
	struct pki *const pki = (struct pki *)bytes_kept(NULL, sizeof(*pki)).data;
	const struct pki *const issuer = order->issuer != NULL ? order->issuer : pki;
	const char *const serial = text_kept("n%u", ++count);
	const char *const subject = order->subject != NULL ? order->subject : serial;
	const bool dated = order->from_day != 0 || order->until_day != 0;

	pki->key = order->key != NULL ? order->key->key : make_key(order->algorithm, order->bits);
	MUST(gnutls_x509_crt_init(&pki->cert) == 0 &&
	     gnutls_x509_crt_set_version(pki->cert, 3) == 0);
	MUST(gnutls_x509_crt_set_serial(pki->cert, serial, strlen(serial)) == 0);
	MUST(gnutls_x509_crt_set_dn_by_oid(pki->cert, GNUTLS_OID_X520_COMMON_NAME, 0, subject,
					   (unsigned)strlen(subject)) == 0);
	MUST(gnutls_x509_crt_set_activation_time(
		     pki->cert, time(NULL) + (time_t)DAY * (dated ? order->from_day : -1)) == 0);
	MUST(gnutls_x509_crt_set_expiration_time(
		     pki->cert, time(NULL) + (time_t)DAY * (dated ? order->until_day : 30)) == 0);
	MUST(gnutls_x509_crt_set_key(pki->cert, pki->key) == 0);
	add_extensions(pki->cert, order);
	MUST(gnutls_x509_crt_sign2(pki->cert, issuer->cert,
				   (order->signer != NULL ? order->signer : issuer)->key,
				   order->digest != 0 ? order->digest : GNUTLS_DIG_SHA256, 0) == 0);
	export_parts(pki);
	return pki;
}

dance_bytes rdata_for(const struct pki *pki, int usage, int selector, int matching)
{
	const dance_bytes selected = selector == 0 ? pki->der : pki->spki;
	const dance_bytes rdata = bytes_kept(NULL, 3 + (matching == 0   ? selected.size
							: matching == 1 ? 32
									: 64));
	uint8_t *const data = (uint8_t *)rdata.data;

	data[0] = (uint8_t)usage;
	data[1] = (uint8_t)selector;
	data[2] = (uint8_t)matching;
	if (matching == 0)
		memcpy(data + 3, selected.data, selected.size);
	else
		MUST(gnutls_hash_fast(matching == 1 ? GNUTLS_DIG_SHA256 : GNUTLS_DIG_SHA512,
				      selected.data, selected.size, data + 3) == 0);
	return rdata;
}

const char *hex_of(dance_bytes bytes)
{
	gnutls_datum_t hex;

	MUST(gnutls_hex_encode2(&(gnutls_datum_t){(uint8_t *)bytes.data, (unsigned)bytes.size},
				&hex) == 0);
	return (const char *)keep_datum(hex).data;
}

const char *pem_of(const struct pki *pki)
{
	gnutls_datum_t pem;

	MUST(gnutls_x509_crt_export2(pki->cert, GNUTLS_X509_FMT_PEM, &pem) == 0);
	return (const char *)keep_datum(pem).data;
}
