#include "input/private_key.h"

#include "match/curves.h"
#include "match/der.h"

#include <gnutls/abstract.h>
#include <gnutls/x509.h>
#include <nettle/bignum.h>
#include <nettle/ecc-curve.h>
#include <nettle/ecc.h>

#define OID_RSA BYTES("\x2a\x86\x48\x86\xf7\x0d\x01\x01\x01")
#define OID_RSA_PSS BYTES("\x2a\x86\x48\x86\xf7\x0d\x01\x01\x0a")
#define RSA_ALGORITHM BYTES("\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x01\x01\x05\x00")
#define MALFORMED "is malformed, or of an unsupported kind"

enum {
	TAG_PARAMETERS = 0xa0,
	TAG_PUBLIC_KEY = 0xa1,
	MOST_POINT_SIZE = 2 + 2 * 66
};

/* Makes `buffer` one element, whose content is what it held. */
static void wrap(struct buffer *buffer, uint8_t tag)
{
	struct buffer content = *buffer;

	*buffer = (struct buffer){.failed = content.failed};
	der_add(buffer, tag, buffer_bytes(&content));
	buffer_free(&content);
}

/* `algorithm` is the content of an AlgorithmIdentifier. */
static void write_pkcs8(struct private_key *key, dance_bytes algorithm, dance_bytes secret)
{
	der_add(&key->pkcs8, DER_INTEGER, BYTES("\0"));
	der_add(&key->pkcs8, DER_SEQUENCE, algorithm);
	der_add(&key->pkcs8, DER_OCTET_STRING, secret);
	wrap(&key->pkcs8, DER_SEQUENCE);
}

static void write_spki(struct private_key *key, dance_bytes algorithm, dance_bytes bit_string)
{
	der_add(&key->spki, DER_SEQUENCE, algorithm);
	der_add(&key->spki, DER_BIT_STRING, bit_string);
	wrap(&key->spki, DER_SEQUENCE);
}

static const char *take_rsa(struct private_key *key, dance_bytes algorithm, dance_bytes der)
{
	struct buffer numbers = {0}, bits = {0};
	struct der version, modulus, exponent;
	dance_bytes fields;

	if (!der_open(der, DER_SEQUENCE, &fields) || der_count(fields) < 9 ||
	    !der_take(&fields, DER_INTEGER, &version) ||
	    !der_take(&fields, DER_INTEGER, &modulus) || !der_take(&fields, DER_INTEGER, &exponent))
		return MALFORMED;
	der_add(&numbers, DER_INTEGER, modulus.content);
	der_add(&numbers, DER_INTEGER, exponent.content);
	buffer_add_number(&bits, 1, 0);
	der_add(&bits, DER_SEQUENCE, buffer_bytes(&numbers));
	write_pkcs8(key, algorithm, der);
	write_spki(key, algorithm, buffer_bytes(&bits));
	key->spki.failed |= numbers.failed || bits.failed;
	buffer_free(&numbers);
	buffer_free(&bits);
	return NULL;
}

static const struct ecc_curve *named_curve(dance_bytes parameters)
{
	dance_bytes oid;

	if (!der_open(parameters, DER_OID, &oid))
		return NULL;
	return bytes_equal(oid, OID_P256)   ? nettle_get_secp_256r1()
	       : bytes_equal(oid, OID_P384) ? nettle_get_secp_384r1()
	       : bytes_equal(oid, OID_P521) ? nettle_get_secp_521r1()
					    : NULL;
}

/* As the content of a BIT STRING, uncompressed. Empty if the secret is out of range. */
static dance_bytes public_point(uint8_t bits[MOST_POINT_SIZE], const struct ecc_curve *curve,
				dance_bytes secret)
{
	const size_t width = (ecc_bit_size(curve) + 7) / 8;
	struct ecc_scalar scalar;
	struct ecc_point point;
	mpz_t x, y;

	ecc_scalar_init(&scalar, curve);
	ecc_point_init(&point, curve);
	nettle_mpz_init_set_str_256_u(x, secret.size, secret.data);
	mpz_init(y);

	const bool in_range = ecc_scalar_set(&scalar, x);

	if (in_range) {
		ecc_point_mul_g(&point, &scalar);
		ecc_point_get(&point, x, y);
		bits[0] = 0;
		bits[1] = 4;
		nettle_mpz_get_str_256(width, bits + 2, x);
		nettle_mpz_get_str_256(width, bits + 2 + width, y);
	}
	mpz_clear(x);
	mpz_clear(y);
	ecc_point_clear(&point);
	ecc_scalar_clear(&scalar);
	return (dance_bytes){bits, in_range ? 2 + 2 * width : 0};
}

/* SEC 1 section 2.3.3: every form has x after its first byte, which may give y's last bit. */
static bool is_same_point(dance_bytes stored, dance_bytes whole)
{
	const size_t width = (whole.size - 2) / 2;
	const uint8_t odd = whole.data[whole.size - 1] & 1;

	if (stored.size == 2 + width)
		return stored.data[1] == 2 + odd &&
		       memcmp(stored.data + 2, whole.data + 2, width) == 0;
	return stored.size == whole.size && memcmp(stored.data + 2, whole.data + 2, 2 * width) == 0;
}

static void write_ec(struct private_key *key, dance_bytes parameters, dance_bytes secret,
		     dance_bytes point, dance_bytes published)
{
	struct buffer algorithm = {0}, inner = {0}, bits = {0};

	der_add(&algorithm, DER_OID, OID_EC_KEY);
	buffer_add(&algorithm, parameters.data, parameters.size);
	der_add(&bits, DER_BIT_STRING, point);
	der_add(&inner, DER_INTEGER, BYTES("\1"));
	der_add(&inner, DER_OCTET_STRING, secret);
	der_add(&inner, TAG_PUBLIC_KEY, buffer_bytes(&bits));
	wrap(&inner, DER_SEQUENCE);
	write_pkcs8(key, buffer_bytes(&algorithm), buffer_bytes(&inner));
	write_spki(key, buffer_bytes(&algorithm), published);
	key->spki.failed |= algorithm.failed || inner.failed || bits.failed;
	buffer_free(&algorithm);
	buffer_free(&inner);
	buffer_free(&bits);
}

/* RFC 5915. `parameters` are PKCS #8's, or empty. */
static const char *take_ec(struct private_key *key, dance_bytes parameters, dance_bytes der)
{
	struct der version, secret, tagged;
	dance_bytes fields, stored = {0}, point = {0};
	uint8_t computed[MOST_POINT_SIZE];

	if (!der_open(der, DER_SEQUENCE, &fields) || !der_take(&fields, DER_INTEGER, &version) ||
	    !der_take(&fields, DER_OCTET_STRING, &secret))
		return MALFORMED;
	if (der_take(&fields, TAG_PARAMETERS, &tagged) && parameters.size == 0)
		parameters = tagged.content;
	if (parameters.size == 0)
		return "does not name its curve";
	if (der_take(&fields, TAG_PUBLIC_KEY, &tagged) &&
	    !der_open(tagged.content, DER_BIT_STRING, &stored))
		return MALFORMED;

	const struct ecc_curve *const curve = named_curve(parameters);

	if (curve == NULL && stored.size < 2)
		return "has no public point, and has explicit parameters or an unsupported curve";
	if (curve != NULL && (point = public_point(computed, curve, secret.content)).size == 0)
		return MALFORMED;
	if (curve != NULL && stored.size >= 2 && !is_same_point(stored, point))
		return "has a public point that is not its own";
	write_ec(key, parameters, secret.content, curve != NULL ? point : stored,
		 stored.size >= 2 ? stored : point);
	return NULL;
}

static void keep(struct buffer *buffer, const gnutls_datum_t *datum)
{
	buffer_add(buffer, datum->data, datum->size);
	explicit_bzero(datum->data, datum->size);
	gnutls_free(datum->data);
}

/* Ed25519 and the rest have one encoding, so GnuTLS's will do. */
static const char *take_other(struct private_key *key, dance_bytes der)
{
	const gnutls_datum_t datum = {(uint8_t *)der.data, (unsigned)der.size};
	gnutls_x509_privkey_t parsed = NULL;
	gnutls_privkey_t secret = NULL;
	gnutls_pubkey_t public = NULL;
	gnutls_datum_t out;
	bool done = gnutls_x509_privkey_init(&parsed) == 0 &&
		    gnutls_x509_privkey_import(parsed, &datum, GNUTLS_X509_FMT_DER) == 0 &&
		    gnutls_x509_privkey_export2_pkcs8(parsed, GNUTLS_X509_FMT_DER, NULL,
						      GNUTLS_PKCS_PLAIN, &out) == 0;

	if (done)
		keep(&key->pkcs8, &out);
	done = done && gnutls_privkey_init(&secret) == 0 && gnutls_pubkey_init(&public) == 0 &&
	       gnutls_privkey_import_x509(secret, parsed, 0) == 0 &&
	       gnutls_pubkey_import_privkey(public, secret, 0, 0) == 0 &&
	       gnutls_pubkey_export2(public, GNUTLS_X509_FMT_DER, &out) == 0;
	if (done)
		keep(&key->spki, &out);
	gnutls_pubkey_deinit(public);
	gnutls_privkey_deinit(secret);
	gnutls_x509_privkey_deinit(parsed);
	return done ? NULL : MALFORMED;
}

/* RFC 5958. The attributes and the public key that may follow are not needed. */
static const char *take_pkcs8(struct private_key *key, dance_bytes algorithm, dance_bytes secret)
{
	struct private_key plain = {0};
	dance_bytes parameters = algorithm;
	struct der oid;

	if (!der_take(&parameters, DER_OID, &oid))
		return MALFORMED;
	if (bytes_equal(oid.content, OID_RSA) || bytes_equal(oid.content, OID_RSA_PSS))
		return take_rsa(key, bytes_equal(oid.content, OID_RSA) ? RSA_ALGORITHM : algorithm,
				secret);
	if (bytes_equal(oid.content, OID_EC_KEY))
		return take_ec(key, parameters, secret);
	write_pkcs8(&plain, algorithm, secret);

	const char *const flaw = take_other(key, buffer_bytes(&plain.pkcs8));

	private_key_free(&plain);
	return flaw;
}

const char *private_key_parse(struct private_key *key, dance_bytes der)
{
	struct der first, second, third;
	dance_bytes fields;

	*key = (struct private_key){0};
	if (!der_open(der, DER_SEQUENCE, &fields) || !der_next(&fields, &first) ||
	    !der_next(&fields, &second))
		return MALFORMED;
	if (first.tag == DER_SEQUENCE && second.tag == DER_OCTET_STRING)
		return "is encrypted";
	if (first.tag != DER_INTEGER)
		return MALFORMED;
	if (second.tag == DER_OCTET_STRING)
		return take_ec(key, (dance_bytes){0}, der);
	if (second.tag == DER_SEQUENCE)
		return der_take(&fields, DER_OCTET_STRING, &third)
			       ? take_pkcs8(key, second.content, third.content)
			       : MALFORMED;
	return der_count(fields) >= 7 ? take_rsa(key, RSA_ALGORITHM, der) : take_other(key, der);
}

void private_key_free(struct private_key *key)
{
	buffer_free(&key->pkcs8);
	buffer_free(&key->spki);
}

bool rsa_public_key_parse(struct buffer *spki, dance_bytes der)
{
	struct private_key key = {0};
	struct buffer bits = {0};
	struct der number;
	dance_bytes fields;

	if (!der_open(der, DER_SEQUENCE, &fields) || !der_take(&fields, DER_INTEGER, &number) ||
	    !der_open(fields, DER_INTEGER, &fields))
		return false;
	buffer_add_number(&bits, 1, 0);
	buffer_add(&bits, der.data, der.size);
	write_spki(&key, RSA_ALGORITHM, buffer_bytes(&bits));
	buffer_add(spki, key.spki.data, key.spki.size);
	spki->failed |= bits.failed || key.spki.failed;
	buffer_free(&bits);
	private_key_free(&key);
	return true;
}
