/* libdance for stock OpenSSL 3, in libdance-openssl. See dance_openssl_server_attach(3). */
#ifndef DANCE_OPENSSL_H
#define DANCE_OPENSSL_H

#include <dance/dance.h>
#include <openssl/ssl.h>

#ifdef __cplusplus
extern "C" {
#endif

/*
 * Once for a server's context, before SSL_new. It takes extension 63, the certificate verification
 * callback and the session ticket callbacks, and turns the session cache off.
 */
dance_error dance_openssl_server_prepare(SSL_CTX *context);
/*
 * For each connection of a prepared context. It takes the verify mode. SSL_free undoes it. After a
 * pass, SSL_get_verify_result says X509_V_OK for a subject that the client chose: don't trust that.
 */
dance_error dance_openssl_server_attach(SSL *ssl, dance_verifier *verifier);

/* With a loop the handshake yields SSL_ERROR_WANT_ASYNC, and `ready` says when to call again. */
dance_error dance_openssl_server_set_loop(SSL *ssl, dance_loop *loop, dance_ready_fn *ready,
					  void *context);
/* Fails a handshake that is waiting. SSL_free can't, and would leak its stack: call this first. */
void dance_openssl_server_abandon(SSL *ssl);

/* For a host's own SSL_CTX_set_cert_verify_callback to call; it returns what that should. */
int dance_openssl_verify(X509_STORE_CTX *store);

/*
 * For SSL_set_msg_callback, or for the host's own such callback to call. It ends the handshake if
 * the client's certificates would be slow for OpenSSL to read, which no later callback can prevent.
 */
void dance_openssl_screen(int writing, int version, int content_type, const void *message,
			  size_t size, SSL *ssl, void *unused);

/* Lives as long as the connection. It has no name until the client has finished its handshake. */
const dance_result *dance_openssl_result(SSL *ssl);

/*
 * The second way, for a host that can't pause a handshake or that keeps its own CA check. It takes
 * extension 63 and the session ticket callbacks, and keeps the client's name and chain, in sessions
 * too. The host asks for a certificate and verifies it as it likes. Call this once the context's
 * session cache is set up, and for each context that SNI can choose.
 */
dance_error dance_openssl_collector_prepare(SSL_CTX *context);
/*
 * Once, after that. `will_ask` says whether a full handshake for this ClientHello would ask for a
 * certificate. If it would, a session in which the client was not asked is not resumed. Nor is any
 * from OpenSSL's internal cache, which would resume it unseen. Tickets and the host's cache work.
 */
typedef bool dance_openssl_will_ask_fn(SSL *ssl);
dance_error dance_openssl_collector_set_will_ask(SSL_CTX *context,
						 dance_openssl_will_ask_fn *will_ask);
/*
 * Judges such a connection once its handshake has finished, as often as the host likes. With no
 * loop it blocks; with one it is like dance_verify_start. The result is the caller's, and outlives
 * `ssl`.
 */
dance_error dance_openssl_collector_verify(dance_result **result, SSL *ssl,
					   dance_verifier *verifier, dance_loop *loop,
					   dance_ready_fn *ready, void *context);

/* Before SSL_new. "" tells the server to use the certificate's one dNSName. */
dance_error dance_openssl_client_set_name(SSL_CTX *context, const char *name);
/* Before SSL_new, for a context whose connections have no name in common. */
dance_error dance_openssl_client_prepare(SSL_CTX *context);
/* After either of those. NULL sends no name. A session keeps the name that it was made under. */
dance_error dance_openssl_client_set_connection_name(SSL *ssl, const char *name);

#ifdef __cplusplus
}
#endif

#endif
