/*
 * The server's side. It takes extension 63, the certificate verification callback, the session
 * ticket callbacks and the verify mode. The host keeps its application data and every other hook.
 */
#include "base/cursor.h"
#include "openssl/connection.h"

#include <openssl/err.h>

static int send_request(SSL *ssl, unsigned type, unsigned message, const unsigned char **data,
			size_t *size, X509 *cert, size_t entry, int *alert, void *unused)
{
	struct connection *const connection = connection_of(ssl);

	(void)type, (void)cert, (void)entry, (void)alert, (void)unused;
	if (connection == NULL || message != SSL_EXT_TLS1_3_CERTIFICATE_REQUEST)
		return 0;
	globals()->calls->forget(&connection->handshake);
	*data = (const unsigned char *)""; /* draft section 7 */
	*size = 1;
	return 1;
}

static int receive_extension(SSL *ssl, unsigned type, unsigned message, const unsigned char *data,
			     size_t size, X509 *cert, size_t entry, int *alert, void *unused)
{
	struct connection *const connection = connection_of(ssl);

	(void)type, (void)cert, (void)unused;
	if (connection == NULL)
		*alert = SSL_AD_UNSUPPORTED_EXTENSION;
	else if (!(message & IN_CERTIFICATE))
		*alert = globals()->calls->misplaced(&connection->handshake);
	else
		*alert = entry == 0 ? globals()->calls->receive(&connection->handshake,
								(dance_bytes){data, size})
				    : ALERT_NONE;
	return *alert == ALERT_NONE;
}

static int judge_chain(struct connection *connection, void *store)
{
	const struct adapter *const calls = globals()->calls;
	struct peer peer;
	const int alert =
		peer_encode(&peer, credential_in_store(store), X509_STORE_CTX_get0_untrusted(store))
			? calls->verify(&connection->handshake,
					&(struct client){.chain = peer.sent.chain,
							 .count = peer.sent.count,
							 .signing_key = peer.key})
			: calls->refuse(&connection->handshake, DANCE_INTERNAL_ERROR,
					"out of memory");

	peer_free(&peer);
	return alert;
}

static int judge(struct connection *connection, X509_STORE_CTX *store)
{
	const struct adapter *const calls = globals()->calls;
	const int version = SSL_version(connection->ssl);

	connection->finished = false;
	connection_note_random(connection);
	if (version != TLS1_3_VERSION && version != TLS1_2_VERSION && version != DTLS1_2_VERSION)
		return calls->refuse(&connection->handshake, DANCE_OLD_PROTOCOL,
				     "the protocol is older than TLS 1.2");

	const int alert = version == TLS1_3_VERSION
				  ? ALERT_NONE
				  : calls->negotiated(&connection->handshake, false, false, true);

	return alert != ALERT_NONE ? alert : connection_run(connection, judge_chain, store);
}

int dance_openssl_verify(X509_STORE_CTX *store)
{
	struct connection *const connection = connection_of(
		X509_STORE_CTX_get_ex_data(store, SSL_get_ex_data_X509_STORE_CTX_idx()));
	const int alert = connection == NULL ? ALERT_HANDSHAKE_FAILURE : judge(connection, store);

	/*
	 * These are the errors that OpenSSL turns into alerts 42 and 40. One is set even when the
	 * handshake goes on, so that SSL_get_verify_result never vouches for a refused client.
	 */
	if (alert == ALERT_BAD_CERTIFICATE)
		X509_STORE_CTX_set_error(store, X509_V_ERR_CERT_REJECTED);
	else if (alert != ALERT_NONE || connection->handshake.result.reason != DANCE_AUTHENTICATED)
		X509_STORE_CTX_set_error(store, X509_V_ERR_APPLICATION_VERIFICATION);
	return alert == ALERT_NONE;
}

static int verify_callback(X509_STORE_CTX *store, void *unused)
{
	(void)unused;
	return dance_openssl_verify(store);
}

/* The state is read as text, because its numbers differ between releases with one soname. */
static bool has_failed_for(const SSL *ssl, int reason)
{
	const unsigned long error = ERR_peek_last_error();

	return strcmp(SSL_state_string(ssl), "SSLERR") == 0 && ERR_GET_LIB(error) == ERR_LIB_SSL &&
	       ERR_GET_REASON(error) == reason;
}

/* OpenSSL calls nobody about a client that has no certificate, or a ticket that it passed over. */
static void settle(struct connection *connection, bool finished)
{
	struct handshake *const handshake = &connection->handshake;
	const bool lacks_certificate =
		finished ? credential_address(
				   credential_in_session(SSL_get_session(connection->ssl))) == NULL
			 : has_failed_for(connection->ssl, SSL_R_PEER_DID_NOT_RETURN_A_CERTIFICATE);

	if (connection_is_stale(connection) ||
	    (finished && handshake->from_ticket && !SSL_session_reused(connection->ssl)))
		globals()->calls->forget(handshake);
	if (finished || connection->knows_random)
		connection_note_random(connection);
	if (handshake->result.reason != DANCE_UNVERIFIED)
		return;
	if (finished && SSL_session_reused(connection->ssl))
		globals()->calls->negotiated(handshake, true, true, false);
	else if (lacks_certificate)
		globals()->calls->verify(handshake, &(struct client){0});
	else if (connection->hosts_min_version >= 0 &&
		 has_failed_for(connection->ssl, SSL_R_UNSUPPORTED_PROTOCOL))
		globals()->calls->negotiated(handshake, false, false, true);
}

const dance_result *dance_openssl_result(SSL *ssl)
{
	struct connection *const connection = connection_of(ssl);

	if (connection == NULL)
		return NULL;
	settle(connection, SSL_is_init_finished(ssl));
	return &connection->handshake.result;
}

static int update(struct connection *connection, void *unused)
{
	(void)unused;
	return globals()->calls->update(&connection->handshake);
}

/* A ticket is made only for a client that holds its session's secret, so the verdict may go in. */
static int save_ticket(SSL *ssl, void *unused)
{
	struct connection *const connection = connection_of(ssl);
	struct buffer data = {0};

	(void)unused;
	if (connection != NULL) {
		settle(connection, true);
		if (!SSL_is_init_finished(ssl) && !connection->finished &&
		    globals()->calls->is_outdated(&connection->handshake) &&
		    connection_run(connection, update, NULL) != ALERT_NONE)
			return 0;
		if (connection_verdict_is_for_session(connection))
			globals()->calls->save(&connection->handshake, &data);
	}

	const bool saved = session_keep(SSL_get_session(ssl), &data);

	globals()->calls->free_buffer(&data);
	return saved;
}

static int judge_ticket(struct connection *connection, void *session)
{
	struct peer peer;
	void *data;
	size_t size;

	SSL_SESSION_get0_ticket_appdata(session, &data, &size);
	/* The random is chosen only after this. */
	connection->finished = connection->knows_random = false;
	connection_hold_ticket(connection, credential_in_session(session));
	/* A guest's ticket has no key, and then none that is in our data may pass for it. */
	peer_encode(&peer, connection->of_ticket, NULL);

	const bool restored = globals()->calls->restore(&connection->handshake,
							(dance_bytes){data, size}, peer.key);

	peer_free(&peer);
	return restored ? ALERT_NONE : ALERT_HANDSHAKE_FAILURE;
}

static SSL_TICKET_RETURN restore_ticket(SSL *ssl, SSL_SESSION *session,
					const unsigned char *key_name, size_t key_name_size,
					SSL_TICKET_STATUS status, void *unused)
{
	struct connection *const connection = connection_of(ssl);

	(void)key_name, (void)key_name_size, (void)unused;
	if ((status != SSL_TICKET_SUCCESS && status != SSL_TICKET_SUCCESS_RENEW) ||
	    connection == NULL || connection_run(connection, judge_ticket, session) != ALERT_NONE)
		return connection != NULL && connection->abandoned ? SSL_TICKET_RETURN_ABORT
								   : SSL_TICKET_RETURN_IGNORE_RENEW;
	return SSL_TICKET_RETURN_USE_RENEW;
}

dance_error dance_openssl_server_prepare(SSL_CTX *context)
{
	static const unsigned char session_context[] = "libdance";
	const unsigned messages =
		SSL_EXT_CLIENT_HELLO | SSL_EXT_TLS1_3_CERTIFICATE_REQUEST | IN_CERTIFICATE;

	if (globals() == NULL)
		return DANCE_E_SYSTEM;
	if (context == NULL)
		return DANCE_E_INVALID;
	/* Until a connection is attached, these refuse everyone. */
	SSL_CTX_set_verify(context, SSL_VERIFY_PEER | SSL_VERIFY_FAIL_IF_NO_PEER_CERT, NULL);
	SSL_CTX_set_cert_verify_callback(context, verify_callback, NULL);
	/* A session from the cache would resume with no callback to judge it. */
	SSL_CTX_set_session_cache_mode(context, SSL_SESS_CACHE_OFF);
	return SSL_CTX_set_session_id_context(context, session_context,
					      sizeof(session_context) - 1) &&
			       SSL_CTX_set_session_ticket_cb(context, save_ticket, restore_ticket,
							     NULL) &&
			       SSL_CTX_add_custom_ext(context, CLIENTID_TYPE, messages,
						      send_request, NULL, NULL, receive_extension,
						      NULL)
		       ? DANCE_OK
		       : DANCE_E_INVALID;
}
