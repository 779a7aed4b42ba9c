/* One connection on OpenSSL. */
#include "tls/openssl_context.h"

#include <errno.h>
#include <openssl/err.h>
#include <stdlib.h>
#include <string.h>

struct connection {
	struct tls base;
	SSL *ssl;
};

static SSL *ssl_of(struct tls *tls)
{
	return ((struct connection *)tls)->ssl;
}

static void close_connection(struct tls *tls)
{
	dance_openssl_server_abandon(ssl_of(tls));
	SSL_free(ssl_of(tls));
	wire_clear(&tls->wire);
	free(tls);
}

static int pull(BIO *bio, char *data, int size)
{
	const ssize_t got = wire_read(BIO_get_data(bio), data, (size_t)size);

	BIO_clear_retry_flags(bio);
	if (got < 0 && (errno == EAGAIN || errno == EINTR))
		BIO_set_retry_read(bio);
	return (int)got;
}

static int push(BIO *bio, const char *data, int size)
{
	BIO_clear_retry_flags(bio);
	return (int)wire_write(BIO_get_data(bio), data, (size_t)size);
}

static long control(BIO *bio, int command, long number, void *pointer)
{
	const struct wire *const wire = BIO_get_data(bio);

	(void)number, (void)pointer;
	return command == BIO_CTRL_FLUSH || (command == BIO_CTRL_EOF && wire->ended);
}

static BIO_METHOD *wire_method;

static void make_wire_method(void)
{
	if ((wire_method = BIO_meth_new(BIO_TYPE_SOURCE_SINK, "wire")) == NULL)
		return;
	BIO_meth_set_read(wire_method, pull);
	BIO_meth_set_write(wire_method, push);
	BIO_meth_set_ctrl(wire_method, control);
}

static bool set_wire(struct connection *connection)
{
	static CRYPTO_ONCE once = CRYPTO_ONCE_STATIC_INIT;
	BIO *const bio = CRYPTO_THREAD_run_once(&once, make_wire_method) && wire_method != NULL
				 ? BIO_new(wire_method)
				 : NULL;

	if (bio == NULL)
		return false;
	BIO_set_data(bio, &connection->base.wire);
	BIO_set_init(bio, 1);
	SSL_set_bio(connection->ssl, bio, bio);
	return true;
}

static bool set_role(SSL *ssl, const struct tls_settings *settings, const struct tls_waker *waker)
{
	if (waker == NULL) {
		SSL_set_connect_state(ssl);
		return !settings->send_sni || SSL_set_tlsext_host_name(ssl, settings->server_name);
	}
	SSL_set_accept_state(ssl);
	return dance_openssl_server_attach(ssl, settings->verifier) == DANCE_OK &&
	       dance_openssl_server_set_loop(ssl, waker->loop, waker->ready, waker->context) ==
		       DANCE_OK;
}

static struct tls *open_connection(struct tls_context *base, const struct tls_waker *waker)
{
	const struct openssl_context *const context = (struct openssl_context *)base;
	struct connection *const connection = calloc(1, sizeof(*connection));

	if (connection == NULL)
		return NULL;
	if ((connection->ssl = SSL_new(context->ssl_context)) != NULL && set_wire(connection) &&
	    set_role(connection->ssl, &context->settings, waker))
		return &connection->base;
	close_connection(&connection->base);
	return NULL;
}

static const dance_result *result(struct tls *tls)
{
	return dance_openssl_result(ssl_of(tls));
}

static ssize_t describe(struct tls *tls)
{
	const int reason = ERR_GET_REASON(ERR_peek_error()), alert = reason - SSL_AD_REASON_OFFSET;

	result(tls); /* it learns of a missing certificate from the errors, which are about to go */
	if (ERR_peek_error() == 0)
		snprintf(tls->error, sizeof(tls->error), "%s", strerror(errno));
	else if (alert >= 0 && alert <= UINT8_MAX)
		snprintf(tls->error, sizeof(tls->error), "the peer sent alert %d (%s)", alert,
			 openssl_error());
	else if (reason == SSL_R_UNEXPECTED_EOF_WHILE_READING)
		snprintf(tls->error, sizeof(tls->error), CUT_OFF_MESSAGE);
	else if (reason == SSL_R_CERTIFICATE_VERIFY_FAILED && !SSL_is_server(ssl_of(tls)))
		snprintf(tls->error, sizeof(tls->error),
			 "the server's certificate is not accepted: %s",
			 X509_verify_cert_error_string(SSL_get_verify_result(ssl_of(tls))));
	else
		snprintf(tls->error, sizeof(tls->error), "%s", openssl_error());
	ERR_clear_error();
	return reason == SSL_R_UNEXPECTED_EOF_WHILE_READING ? TLS_CUT_OFF : TLS_FAILED;
}

static ssize_t translate(struct tls *tls, int code)
{
	switch (SSL_get_error(ssl_of(tls), code)) {
	case SSL_ERROR_NONE:
		return code;
	case SSL_ERROR_WANT_READ:
		return TLS_WANT_READ;
	case SSL_ERROR_WANT_ASYNC:
		return TLS_WANT_LOOKUP;
	default:
		return describe(tls);
	}
}

static ssize_t handshake(struct tls *tls)
{
	const int code = SSL_do_handshake(ssl_of(tls));

	if (code != 1)
		return translate(tls, code);
	/* Nothing pauses from here on, and switching stacks for each read would cost. */
	SSL_clear_mode(ssl_of(tls), SSL_MODE_ASYNC);
	return 0;
}

static ssize_t read_data(struct tls *tls, void *data, size_t size)
{
	const int code = SSL_read(ssl_of(tls), data, (int)size);

	/* After user_canceled, as from Java, OpenSSL 3.5 gives no SSL_ERROR_ZERO_RETURN. */
	if (code <= 0 && ERR_peek_error() == 0 &&
	    (SSL_get_shutdown(ssl_of(tls)) & SSL_RECEIVED_SHUTDOWN))
		return 0;
	return translate(tls, code);
}

static ssize_t write_data(struct tls *tls, const void *data, size_t size)
{
	return translate(tls, SSL_write(ssl_of(tls), data, (int)size));
}

static ssize_t end_writing(struct tls *tls)
{
	const int code = SSL_shutdown(ssl_of(tls));

	return code >= 0 ? 0 : translate(tls, code);
}

static bool resumed(struct tls *tls)
{
	return SSL_session_reused(ssl_of(tls)) != 0;
}

static const char *version(struct tls *tls)
{
	return SSL_get_version(ssl_of(tls));
}

static dance_bytes protocol(struct tls *tls)
{
	const unsigned char *chosen;
	unsigned size;

	SSL_get0_alpn_selected(ssl_of(tls), &chosen, &size);
	return (dance_bytes){chosen, size};
}

const struct tls_stack openssl_stack = {
	.name = "openssl",
	.new_context = openssl_context_new,
	.free_context = openssl_context_free,
	.open = open_connection,
	.close = close_connection,
	.handshake = handshake,
	.read = read_data,
	.write = write_data,
	.end_writing = end_writing,
	.result = result,
	.resumed = resumed,
	.version = version,
	.protocol = protocol,
};
