/*
 * The second way to attach: it only collects what the client sent, and judges after the handshake.
 * It takes extension 63 and the ticket callbacks, and goes before the host's session cache.
 */
#include "openssl/peer.h"

#include <stdlib.h>

typedef int store_fn(SSL *ssl, SSL_SESSION *session);
typedef SSL_SESSION *find_fn(SSL *ssl, const unsigned char *id, int size, int *copy);

/* The host's callbacks. */
struct collector {
	store_fn *store_session;
	find_fn *find_session;
	dance_openssl_will_ask_fn *will_ask;
};

/* For a connection that SNI has moved to a context with no such callback. */
static store_fn *_Atomic last_store_session;
static find_fn *_Atomic last_find_session;

static struct collector *collector_of(const SSL_CTX *context)
{
	return SSL_CTX_get_ex_data(context, globals()->collector_index);
}

static int send_request(SSL *ssl, unsigned type, unsigned message, const unsigned char **data,
			size_t *size, X509 *cert, size_t entry, int *alert, void *unused)
{
	(void)type, (void)cert, (void)entry, (void)unused;
	if (message != SSL_EXT_TLS1_3_CERTIFICATE_REQUEST)
		return 0;

	struct clientid *const id = globals_id_of(ssl);

	if (id == NULL) {
		*alert = SSL_AD_INTERNAL_ERROR;
		return -1;
	}
	id->present = false;
	*data = (const unsigned char *)""; /* draft section 7 */
	*size = 1;
	return 1;
}

static int receive_name(SSL *ssl, unsigned type, unsigned message, const unsigned char *data,
			size_t size, X509 *cert, size_t entry, int *alert, void *unused)
{
	struct clientid *const id = SSL_get_ex_data(ssl, globals()->id_index);

	(void)type, (void)cert, (void)unused;
	*alert = !(message & IN_CERTIFICATE) ? SSL_AD_ILLEGAL_PARAMETER
		 : id == NULL                ? SSL_AD_UNSUPPORTED_EXTENSION
					     : SSL_AD_DECODE_ERROR;
	return (message & IN_CERTIFICATE) && id != NULL &&
	       (entry > 0 || globals()->calls->parse_id(id, (dance_bytes){data, size}));
}

static dance_bytes data_in(SSL_SESSION *session)
{
	void *data;
	size_t size;

	SSL_SESSION_get0_ticket_appdata(session, &data, &size);
	return (dance_bytes){data, size};
}

/* A resumed session has the name and the chain in our data, unless the client was asked again. */
static bool was_asked_now(const SSL *ssl)
{
	return !SSL_session_reused(ssl) || SSL_get_ex_data(ssl, globals()->id_index) != NULL;
}

static bool take_from_handshake(struct peer *peer, const SSL *ssl)
{
	const struct clientid *const id = SSL_get_ex_data(ssl, globals()->id_index);
	const bool encoded = peer_encode(peer, credential_in_session(SSL_get_session(ssl)),
					 SSL_get_peer_cert_chain(ssl));

	if (id != NULL && SSL_version(ssl) == TLS1_3_VERSION)
		peer->sent.id = *id;
	return encoded;
}

static bool asks_in_handshake(const SSL *ssl)
{
	return (SSL_get_verify_mode(ssl) & (SSL_VERIFY_PEER | SSL_VERIFY_POST_HANDSHAKE)) ==
	       SSL_VERIFY_PEER;
}

static int save_in_session(SSL *ssl, void *unused)
{
	struct buffer data = {0};
	struct peer peer;

	(void)unused;
	if (!was_asked_now(ssl))
		return 1;
	if (take_from_handshake(&peer, ssl)) {
		peer.sent.withheld = peer.sent.count == 0 && asks_in_handshake(ssl);
		globals()->calls->write_collected(&data, &peer.sent);
	}
	peer_free(&peer);

	const bool saved = session_keep(SSL_get_session(ssl), &data);

	globals()->calls->free_buffer(&data);
	return saved;
}

static bool has_our_data(SSL_SESSION *session)
{
	struct collected collected = {.count = 1};

	return globals()->calls->parse_collected(&collected, data_in(session));
}

static bool shows_an_answer(SSL_SESSION *session)
{
	struct collected collected = {.count = 1};

	return globals()->calls->parse_collected(&collected, data_in(session)) &&
	       (collected.withheld || credential_address(credential_in_session(session)) != NULL);
}

/* A resumed handshake asks for nothing, so the client would be judged on what it never sent. */
static bool would_strand_client(SSL *ssl, SSL_SESSION *session)
{
	const struct collector *const collector = collector_of(SSL_get_SSL_CTX(ssl));

	return collector != NULL && collector->will_ask != NULL && !shows_an_answer(session) &&
	       collector->will_ask(ssl);
}

static SSL_TICKET_RETURN check_ticket(SSL *ssl, SSL_SESSION *session, const unsigned char *key_name,
				      size_t key_name_size, SSL_TICKET_STATUS status, void *unused)
{
	(void)key_name, (void)key_name_size, (void)unused;
	if ((status != SSL_TICKET_SUCCESS && status != SSL_TICKET_SUCCESS_RENEW) ||
	    !has_our_data(session) || would_strand_client(ssl, session))
		return SSL_TICKET_RETURN_IGNORE_RENEW;
	return status == SSL_TICKET_SUCCESS ? SSL_TICKET_RETURN_USE : SSL_TICKET_RETURN_USE_RENEW;
}

/*
 * TLS 1.2 caches a session without making a ticket. OpenSSL calls this for the context that the
 * connection began with, but shows only the one that SNI chose. Hosts give all the same callback.
 */
static int store_session(SSL *ssl, SSL_SESSION *session)
{
	const struct collector *const collector = collector_of(SSL_get_SSL_CTX(ssl));
	store_fn *const store = collector != NULL && collector->store_session != NULL
					? collector->store_session
					: last_store_session;

	if (!has_our_data(session))
		save_in_session(ssl, NULL);
	return has_our_data(session) ? store(ssl, session) : 0;
}

static SSL_SESSION *find_session(SSL *ssl, const unsigned char *id, int size, int *copy)
{
	const struct collector *const collector = collector_of(SSL_get_SSL_CTX(ssl));
	find_fn *const find = collector != NULL && collector->find_session != NULL
				      ? collector->find_session
				      : last_find_session;
	SSL_SESSION *const session = find(ssl, id, size, copy);

	if (session == NULL || !would_strand_client(ssl, session))
		return session;
	if (*copy == 0) /* the reference is ours */
		SSL_SESSION_free(session);
	return NULL;
}

dance_error dance_openssl_collector_prepare(SSL_CTX *context)
{
	const unsigned messages =
		SSL_EXT_CLIENT_HELLO | SSL_EXT_TLS1_3_CERTIFICATE_REQUEST | IN_CERTIFICATE;

	if (globals() == NULL)
		return DANCE_E_SYSTEM;
	if (context == NULL || SSL_CTX_has_client_custom_ext(context, CLIENTID_TYPE))
		return DANCE_E_INVALID;

	struct collector *const collector = calloc(1, sizeof(*collector));

	if (collector == NULL ||
	    !SSL_CTX_set_ex_data(context, globals()->collector_index, collector)) {
		free(collector);
		return DANCE_E_MEMORY;
	}
	if ((collector->store_session = SSL_CTX_sess_get_new_cb(context)) != NULL) {
		last_store_session = collector->store_session;
		SSL_CTX_sess_set_new_cb(context, store_session);
	}
	return SSL_CTX_set_session_ticket_cb(context, save_in_session, check_ticket, NULL) &&
			       SSL_CTX_add_custom_ext(context, CLIENTID_TYPE, messages,
						      send_request, NULL, NULL, receive_name, NULL)
		       ? DANCE_OK
		       : DANCE_E_MEMORY;
}

dance_error dance_openssl_collector_set_will_ask(SSL_CTX *context,
						 dance_openssl_will_ask_fn *will_ask)
{
	if (globals() == NULL)
		return DANCE_E_SYSTEM;

	struct collector *const collector = context == NULL ? NULL : collector_of(context);

	if (collector == NULL || collector->will_ask != NULL || will_ask == NULL)
		return DANCE_E_INVALID;
	collector->will_ask = will_ask;
	SSL_CTX_set_session_cache_mode(context, SSL_CTX_get_session_cache_mode(context) |
							SSL_SESS_CACHE_NO_INTERNAL_LOOKUP);
	if ((collector->find_session = SSL_CTX_sess_get_get_cb(context)) != NULL) {
		last_find_session = collector->find_session;
		SSL_CTX_sess_set_get_cb(context, find_session);
	}
	return DANCE_OK;
}

/*
 * Under TLS 1.2 there may be nothing of ours: no name was sent, and OpenSSL's cache keeps the
 * chain.
 */
static bool take_from_session(struct peer *peer, SSL_SESSION *session)
{
	if (peer->sent.count == 0)
		return true;
	if (!has_our_data(session))
		return false;
	peer_keep_leaf(peer);
	return globals()->calls->parse_collected(&peer->sent, data_in(session));
}

static enum collected_state state_of(const SSL *ssl)
{
	const int version = SSL_version(ssl);

	if (!SSL_is_init_finished(ssl))
		return COLLECTED_UNPROVED;
	return version == TLS1_3_VERSION                                 ? COLLECTED_IN_TLS13
	       : version == TLS1_2_VERSION || version == DTLS1_2_VERSION ? COLLECTED_IN_TLS12
									 : COLLECTED_BEFORE_TLS12;
}

dance_error dance_openssl_collector_verify(dance_result **result, SSL *ssl,
					   dance_verifier *verifier, dance_loop *loop,
					   dance_ready_fn *ready, void *context)
{
	struct peer peer;

	if (result == NULL)
		return DANCE_E_INVALID;
	*result = NULL;
	if (globals() == NULL)
		return DANCE_E_SYSTEM;
	if (ssl == NULL || !SSL_is_server(ssl) || verifier == NULL ||
	    (loop != NULL && ready == NULL))
		return DANCE_E_INVALID;

	enum collected_state state = state_of(ssl);
	dance_error error = DANCE_E_MEMORY;

	if (take_from_handshake(&peer, ssl)) {
		if (!was_asked_now(ssl) && !take_from_session(&peer, SSL_get_session(ssl)) &&
		    state == COLLECTED_IN_TLS13)
			state = COLLECTED_UNPROVED;
		error = globals()->calls->verify_collected(
			result, verifier, &peer.sent, state, peer.key,
			&(struct ready_callback){loop, ready, context});
	}
	peer_free(&peer);
	return error;
}
