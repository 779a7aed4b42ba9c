/*
 * OpenSSL decodes the key of every certificate that a client sends, before any callback can refuse
 * it. A key on a curve of the client's own making can take 0.15 s, and a chain of them ten seconds.
 */
#include "base/bounds.h"
#include "match/der.h"
#include "openssl/connection.h"

/* From OpenSSL 3.2, which has the soname of 3.0. The bit means nothing before that. */
#ifndef SSL_OP_NO_RX_CERTIFICATE_COMPRESSION
#define SSL_OP_NO_RX_CERTIFICATE_COMPRESSION SSL_OP_BIT(33)
#endif

enum {
	HEADER_SIZE = 4,
	/* A few more than the limit are left for the verdict, which has the proper alert. */
	MOST_DECODED = MAX_CHAIN + 16
};

/* Expanding a point takes a square root, which is quick if the prime is 3 modulo 4. */
static bool has_slow_curve(dance_bytes rest)
{
	const dance_bytes prime_field = BYTES("\x2a\x86\x48\xce\x3d\1\1");
	dance_bytes skipped;
	struct der prime;

	for (const uint8_t *at;
	     (at = memmem(rest.data, rest.size, prime_field.data, prime_field.size)) != NULL;) {
		cursor_take(&rest, (size_t)(at - rest.data) + prime_field.size, &skipped);
		if (!der_take(&rest, DER_INTEGER, &prime) || prime.content.size == 0 ||
		    prime.content.data[prime.content.size - 1] % 4 != 3)
			return true;
	}
	return false;
}

/* RFC 8446 section 4.4.2, and RFC 5246 section 7.4.2 */
static size_t count_certificates(dance_bytes body, bool tls13)
{
	dance_bytes list, skipped;
	size_t count = 0;

	if ((tls13 && !cursor_vector(&body, 1, &skipped)) || !cursor_vector(&body, 3, &list))
		return 0;
	while (cursor_vector(&list, 3, &skipped) && (!tls13 || cursor_vector(&list, 2, &skipped)))
		count++;
	return count;
}

static bool is_ours(const SSL *ssl)
{
	return connection_of(ssl) != NULL ||
	       (globals() != NULL &&
		SSL_CTX_get_ex_data(SSL_get_SSL_CTX(ssl), globals()->collector_index) != NULL);
}

void dance_openssl_screen(int writing, int version, int content_type, const void *message,
			  size_t size, SSL *ssl, void *unused)
{
	uint8_t *const bytes = (uint8_t *)message;
	const char *flaw;

	(void)version, (void)unused;
	if (writing || content_type != SSL3_RT_HANDSHAKE || size <= HEADER_SIZE + 4 ||
	    SSL_is_dtls(ssl) || !is_ours(ssl))
		return;
	/* Compressed certificates could not be screened, so they are not asked for. */
	if (bytes[0] == SSL3_MT_CLIENT_HELLO)
		SSL_set_options(ssl, SSL_OP_NO_RX_CERTIFICATE_COMPRESSION);
	if (bytes[0] != SSL3_MT_CERTIFICATE)
		return;

	const dance_bytes body = {bytes + HEADER_SIZE, size - HEADER_SIZE};

	if (count_certificates(body, SSL_version(ssl) == TLS1_3_VERSION) > MOST_DECODED)
		flaw = "the chain has more than " QUOTED(MAX_CHAIN) " certificates";
	else if (has_slow_curve(body))
		flaw = "a key has explicit parameters for a curve that is slow to read";
	else
		return;
	if (connection_of(ssl) != NULL)
		globals()->calls->refuse(&connection_of(ssl)->handshake, DANCE_OVER_LIMIT, flaw);
	/*
	 * This callback can't fail, so it spoils the message's first length, and OpenSSL stops
	 * there.
	 */
	memset(bytes + HEADER_SIZE, 0xff, 4);
}
