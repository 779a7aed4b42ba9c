#include "match/public_key.h"

#include "match/der.h"

gnutls_pubkey_t key_import(dance_bytes spki)
{
	const gnutls_datum_t der = {(uint8_t *)spki.data, (unsigned)spki.size};
	gnutls_pubkey_t key;

	if (gnutls_pubkey_init(&key) < 0)
		return NULL;
	if (gnutls_pubkey_import(key, &der, GNUTLS_X509_FMT_DER) == 0)
		return key;
	gnutls_pubkey_deinit(key);
	return NULL;
}

static bool exports_as(gnutls_pubkey_t key, dance_bytes spki)
{
	gnutls_datum_t der = {0};
	const bool same = gnutls_pubkey_export2(key, GNUTLS_X509_FMT_DER, &der) == 0 &&
			  bytes_equal((dance_bytes){der.data, der.size}, spki);

	gnutls_free(der.data);
	return same;
}

bool key_equals(gnutls_pubkey_t key, dance_bytes spki)
{
	if (exports_as(key, spki))
		return true;

	gnutls_pubkey_t other = key_import(spki);
	gnutls_datum_t der = {0};
	const bool same = other != NULL &&
			  gnutls_pubkey_export2(other, GNUTLS_X509_FMT_DER, &der) == 0 &&
			  exports_as(key, (dance_bytes){der.data, der.size});

	gnutls_free(der.data);
	gnutls_pubkey_deinit(other);
	return same;
}

bool key_encodings_agree(dance_bytes spki, dance_bytes other)
{
	if (bytes_equal(spki, other))
		return true;

	gnutls_pubkey_t key = key_import(spki);
	const bool same = key != NULL && key_equals(key, other);

	gnutls_pubkey_deinit(key);
	return same;
}

/* NIST SP 800-57 part 1, table 2 */
static unsigned curve_strength(unsigned bits)
{
	return bits >= 512   ? 15360
	       : bits >= 384 ? 7680
	       : bits >= 255 ? 3072
	       : bits >= 224 ? 2048
	       : bits >= 160 ? 1024
			     : 0;
}

static void describe_curve(struct key_facts *facts)
{
	facts->strength = curve_strength(facts->bits);
	facts->work = facts->bits <= 256 ? 200 : facts->bits <= 384 ? 600 : 1400;
}

/* The work of one exponentiation grows with the exponent, and with the square of the modulus. */
static unsigned power_work(uint64_t modulus_bits, uint64_t exponent_bytes)
{
	const uint64_t work = 20 + modulus_bits * modulus_bits * exponent_bytes / 300000;

	return work < UINT16_MAX ? (unsigned)work : UINT16_MAX;
}

/* Anyone can sign for an exponent of 1. */
static bool describe_rsa(struct key_facts *facts, gnutls_pubkey_t key)
{
	gnutls_datum_t exponent;

	if (gnutls_pubkey_export_rsa_raw2(key, NULL, &exponent, GNUTLS_EXPORT_FLAG_NO_LZ) < 0)
		return false;
	facts->strength =
		exponent.size > 1 || (exponent.size == 1 && exponent.data[0] > 1) ? facts->bits : 0;
	facts->work = power_work(facts->bits, exponent.size);
	gnutls_free(exponent.data);
	return true;
}

static bool describe_dsa(struct key_facts *facts, gnutls_pubkey_t key)
{
	gnutls_datum_t order;

	if (gnutls_pubkey_export_dsa_raw2(key, NULL, &order, NULL, NULL, GNUTLS_EXPORT_FLAG_NO_LZ) <
	    0)
		return false;

	const unsigned by_order = curve_strength(8 * order.size);

	facts->strength = by_order < facts->bits ? by_order : facts->bits;
	facts->work = power_work(facts->bits, 2 * (uint64_t)order.size) + order.size;
	gnutls_free(order.data);
	return true;
}

static bool describe(struct key_facts *facts, gnutls_pubkey_t key)
{
	facts->algorithm = (gnutls_pk_algorithm_t)gnutls_pubkey_get_pk_algorithm(key, &facts->bits);
	switch (facts->algorithm) {
	case GNUTLS_PK_RSA:
	case GNUTLS_PK_RSA_PSS:
		return describe_rsa(facts, key);
	case GNUTLS_PK_DSA:
		return describe_dsa(facts, key);
	case GNUTLS_PK_ECDSA:
	case GNUTLS_PK_EDDSA_ED25519:
	case GNUTLS_PK_EDDSA_ED448:
		describe_curve(facts);
		return true;
	case GNUTLS_PK_GOST_01:
	case GNUTLS_PK_GOST_12_256:
	case GNUTLS_PK_GOST_12_512:
		describe_curve(facts);
		facts->work *= 2;
		return true;
	default:
		return false;
	}
}

/* OpenSSL takes compressed points, and curves that GnuTLS lacks. The point shows their size. */
static bool describe_foreign_curve(struct key_facts *facts, dance_bytes spki)
{
	enum {
		UNCOMPRESSED = 4
	};
	struct der algorithm, oid;
	dance_bytes fields, point;

	if (!der_open(spki, DER_SEQUENCE, &fields) || !der_next(&fields, &algorithm) ||
	    !der_next(&algorithm.content, &oid) ||
	    !bytes_equal(oid.content, BYTES("\x2a\x86\x48\xce\x3d\x02\x01")) ||
	    !der_open(fields, DER_BIT_STRING, &point) || point.size < 3)
		return false;
	facts->algorithm = GNUTLS_PK_ECDSA;
	facts->bits = (unsigned)(point.size - 2) * (point.data[1] >= UNCOMPRESSED ? 4 : 8);
	describe_curve(facts);
	return true;
}

bool key_examine(struct key_facts *facts, dance_bytes spki)
{
	gnutls_pubkey_t key = key_import(spki);
	const bool known = key != NULL ? describe(facts, key) : describe_foreign_curve(facts, spki);

	gnutls_pubkey_deinit(key);
	return known;
}

unsigned key_work_in_gnutls(dance_bytes der)
{
	const gnutls_datum_t datum = {(uint8_t *)der.data, (unsigned)der.size};
	gnutls_pubkey_t key = key_import(der);
	struct key_facts facts = {0};

	if (key != NULL ||
	    (gnutls_pubkey_init(&key) == 0 &&
	     gnutls_pubkey_import_x509_raw(key, &datum, GNUTLS_X509_FMT_DER, 0) == 0))
		describe(&facts, key);
	gnutls_pubkey_deinit(key);
	return facts.work;
}
