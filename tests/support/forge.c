#include "support/forge.h"

#include <stdio.h>

#define ECDSA_WITH_SHA256 BYTES("\x30\x0a\x06\x08\x2a\x86\x48\xce\x3d\x04\x03\x02")

static dance_bytes keep(struct buffer *buffer)
{
	const dance_bytes kept = bytes_kept(buffer->data, buffer->size);

	MUST(!buffer->failed);
	buffer_free(buffer);
	return kept;
}

dance_bytes forge_join(const dance_bytes *parts, size_t count)
{
	struct buffer whole = {0};

	for (size_t i = 0; i < count; i++)
		buffer_add(&whole, parts[i].data, parts[i].size);
	return keep(&whole);
}

dance_bytes forge_element(uint8_t tag, dance_bytes content)
{
	struct buffer whole = {0};

	der_add(&whole, tag, content);
	return keep(&whole);
}

dance_bytes forge_repeat(dance_bytes part, size_t times)
{
	struct buffer whole = {0};

	while (times-- > 0)
		buffer_add(&whole, part.data, part.size);
	return keep(&whole);
}

dance_bytes forge_dn(const char *common_name)
{
	return SEQUENCE(
		TLV(DER_SET, SEQUENCE(BYTES("\6\3\x55\4\3"), TLV(0x0c, bytes_of(common_name)))));
}

dance_bytes forge_extension(unsigned arc, bool critical, dance_bytes value)
{
	const uint8_t last = (uint8_t)(arc % 100);

	/* The enterprise number is the one that RFC 5612 keeps for examples. */
	return SEQUENCE(TLV(DER_OID,
			    arc < 100 ? BYTES("\x55\x1d") : BYTES("\x2b\6\1\4\1\x81\xfd\x59"),
			    (dance_bytes){&last, 1}),
			critical ? BYTES("\1\1\xff") : NOTHING, TLV(DER_OCTET_STRING, value));
}

void forge_sign(struct buffer *der, dance_bytes tbs, const struct pki *signer)
{
	struct buffer fields = {0}, bits = {0};
	gnutls_datum_t signature;
	gnutls_privkey_t key;

	MUST(gnutls_privkey_init(&key) == 0 &&
	     gnutls_privkey_import_x509(key, signer->key, 0) == 0);
	MUST(gnutls_privkey_sign_data(key, GNUTLS_DIG_SHA256, 0,
				      &(gnutls_datum_t){(uint8_t *)tbs.data, (unsigned)tbs.size},
				      &signature) == 0);
	buffer_add_number(&bits, 1, 0);
	buffer_add(&bits, signature.data, signature.size);
	buffer_add(&fields, tbs.data, tbs.size);
	buffer_add(&fields, ECDSA_WITH_SHA256.data, ECDSA_WITH_SHA256.size);
	der_add(&fields, DER_BIT_STRING, buffer_bytes(&bits));
	der_add(der, DER_SEQUENCE, buffer_bytes(&fields));
	buffer_free(&fields);
	buffer_free(&bits);
	gnutls_free(signature.data);
	gnutls_privkey_deinit(key);
}

static dance_bytes or_else(dance_bytes given, dance_bytes usual)
{
	return given.data != NULL ? given : usual;
}

static dance_bytes fields_up_to_key(const struct forgery *order, const struct pki *made)
{
	return JOIN(
		or_else(order->serial, BYTES("\2\1\1")), ECDSA_WITH_SHA256,
		(order->issuer != NULL ? order->issuer : made)->subject,
		SEQUENCE(TLV(0x17, BYTES("200101000000Z")), TLV(0x18, BYTES("99990101000000Z"))),
		made->subject);
}

static dance_bytes with_second_key(const struct forgery *order, const struct pki *made)
{
	const dance_bytes second = JOIN(fields_up_to_key(order, made), order->second_key,
					TLV(0xa3, SEQUENCE(order->extensions)));
	const dance_bytes whole =
		JOIN(BYTES("\2\1\2"), fields_up_to_key(order, made), made->spki,
		     TLV(0xa3, SEQUENCE(order->extensions, forge_extension(199, false, second))));

	return JOIN(TLV(0xa0, (dance_bytes){whole.data, whole.size - second.size}), second);
}

const struct pki *forge(const struct forgery *order)
{
	static unsigned count;
	struct pki *const made = (struct pki *)bytes_kept(NULL, sizeof(*made)).data;
	const struct pki *const holder = order->key != NULL ? order->key : PKI(.ca = false);
	const struct pki *const issuer = order->issuer != NULL ? order->issuer : made;
	struct buffer der = {0};

	made->key = holder->key;
	made->spki = or_else(order->shown, holder->spki);
	made->subject = or_else(order->subject, forge_dn(text_kept("f%u", ++count)));
	forge_sign(&der,
		   order->second_key.data != NULL
			   ? SEQUENCE(with_second_key(order, made))
			   : SEQUENCE(or_else(order->version, BYTES("\xa0\3\2\1\2")),
				      fields_up_to_key(order, made), made->spki,
				      order->extensions.data != NULL
					      ? TLV(0xa3, SEQUENCE(order->extensions))
					      : NOTHING),
		   order->signer != NULL ? order->signer : issuer);
	made->der = keep(&der);
	return made;
}

dance_bytes forge_rsa_key(size_t bits, dance_bytes exponent)
{
	const uint8_t first = (uint8_t)(0xff >> (-bits & 7));
	const dance_bytes modulus = JOIN(BYTES("\0"), (dance_bytes){&first, 1},
					 forge_repeat(BYTES("\xab"), (bits - 1) / 8));

	return SEQUENCE(SEQUENCE(BYTES("\6\x09\x2a\x86\x48\x86\xf7\x0d\1\1\1\5\0")),
			TLV(DER_BIT_STRING, BYTES("\0"),
			    SEQUENCE(TLV(DER_INTEGER, modulus), TLV(DER_INTEGER, exponent))));
}
