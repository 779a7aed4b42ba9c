/*
 * On an OpenSSL with no QUIC interface, nginx learns what TLS wants to send through the message
 * callback, and so displaces the screen. OpenSSL can't chain that callback, or say whose it is. So
 * once the server's Finished has gone, and before the client's Certificate can come, we take it
 * over. All that TLS sends after that is tickets and alerts, and we hand those to QUIC ourselves.
 */
#include "quic.h"

#if NGX_QUIC && NGX_QUIC_OPENSSL_COMPAT

#include "worker.h"

#include <ngx_event_quic_connection.h>

/* OpenSSL logs this secret when it has written the server's Finished. */
#define AFTER_FINISHED "SERVER_TRAFFIC_SECRET_0 "

static SSL_CTX_keylog_cb_func nginx_takes_secret;

static bool queue_ticket(ngx_connection_t *connection, ngx_quic_connection_t *quic,
			 const void *message, size_t size)
{
	ngx_chain_t *const copy = ngx_quic_copy_buffer(connection, (u_char *)message, size);
	ngx_quic_frame_t *const frame =
		copy == NGX_CHAIN_ERROR ? NULL : ngx_quic_alloc_frame(connection);

	if (frame == NULL)
		return false;

	ngx_quic_send_ctx_t *const sending =
		ngx_quic_get_send_ctx(quic, ssl_encryption_application);

	frame->type = NGX_QUIC_FT_CRYPTO;
	frame->level = sending->level;
	frame->data = copy;
	frame->u.crypto = (ngx_quic_crypto_frame_t){.offset = sending->crypto_sent, .length = size};
	sending->crypto_sent += size;
	ngx_quic_queue_frame(quic, frame);
	return true;
}

static void screen_or_send(int writing, int version, int content_type, const void *message,
			   size_t size, SSL *ssl, void *unused)
{
	ngx_connection_t *const connection = ngx_ssl_get_connection(ssl);
	ngx_quic_connection_t *const quic = ngx_quic_get_connection(connection);

	dance_openssl_screen(writing, version, content_type, message, size, ssl, unused);
	if (!writing || quic == NULL)
		return;
	if (content_type == SSL3_RT_HANDSHAKE && !queue_ticket(connection, quic, message, size))
		event_post(&quic->close);
	if (content_type == SSL3_RT_ALERT && size == 2) { /* RFC 9001 section 4.8 */
		quic->error = NGX_QUIC_ERR_CRYPTO((ngx_uint_t)((const u_char *)message)[1]);
		quic->error_reason = "handshake failed";
	}
}

static void on_secret(const SSL *ssl, const char *line)
{
	const ngx_connection_t *const connection = ngx_ssl_get_connection(ssl);

	nginx_takes_secret(ssl, line);
	if (connection->type == SOCK_DGRAM && SSL_get_verify_mode(ssl) != SSL_VERIFY_NONE &&
	    strncmp(line, AFTER_FINISHED, strlen(AFTER_FINISHED)) == 0)
		SSL_set_msg_callback(connection->ssl->connection, screen_or_send);
}

/* nginx has given its key log callback to each server of an address that has QUIC. */
bool quic_keep_screen(SSL_CTX *context)
{
	const SSL_CTX_keylog_cb_func present = SSL_CTX_get_keylog_callback(context);

	if (present == NULL)
		return true;
	if (nginx_takes_secret != NULL && nginx_takes_secret != present)
		return false;
	nginx_takes_secret = present;
	SSL_CTX_set_keylog_callback(context, on_secret);
	return true;
}

#else

bool quic_keep_screen(SSL_CTX *context)
{
	return context != NULL;
}

#endif
