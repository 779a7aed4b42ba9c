/*
 * A non-blocking handshake pauses by switching stacks, and OpenSSL's is 32 KiB with no guard page.
 * Validating a stranger's chain there could overrun it. So the callbacks only hand their work to
 * the loop, which runs on the host's own stack, and wait.
 */
#include "openssl/connection.h"

#include <openssl/async.h>
#include <openssl/err.h>
#include <stdlib.h>
#include <string.h>

struct connection *connection_of(const SSL *ssl)
{
	return ssl == NULL || globals() == NULL ? NULL
						: SSL_get_ex_data(ssl, globals()->connection_index);
}

void connection_hold_ticket(struct connection *connection, struct credential credential)
{
	if (credential.leaf != NULL)
		X509_up_ref(credential.leaf);
	if (credential.raw_key != NULL)
		EVP_PKEY_up_ref(credential.raw_key);
	X509_free(connection->of_ticket.leaf);
	EVP_PKEY_free(connection->of_ticket.raw_key);
	connection->of_ticket = credential;
}

void connection_note_random(struct connection *connection)
{
	SSL_get_server_random(connection->ssl, connection->server_random,
			      sizeof(connection->server_random));
	connection->knows_random = true;
}

bool connection_is_stale(const struct connection *connection)
{
	uint8_t present[sizeof(connection->server_random)];

	SSL_get_server_random(connection->ssl, present, sizeof(present));
	return connection->knows_random &&
	       memcmp(present, connection->server_random, sizeof(present)) != 0;
}

static void continue_work(void *context)
{
	struct connection *const connection = context;

	if ((connection->outcome = connection->work(connection, connection->input)) !=
	    HANDSHAKE_PENDING)
		connection->host.ready(connection->host.context);
}

static void start_work(struct task *task)
{
	continue_work(CONTAINER(task, struct connection, task));
}

int connection_run(struct connection *connection, work_fn *work, void *input)
{
	const struct adapter *const calls = globals()->calls;

	if (connection->host.loop == NULL)
		return work(connection, input);
	connection->work = work;
	connection->input = input;
	connection->outcome = HANDSHAKE_PENDING;
	calls->post(connection->host.loop, &connection->task);
	while (connection->outcome == HANDSHAKE_PENDING && !connection->abandoned &&
	       ASYNC_get_current_job() != NULL && ASYNC_pause_job())
		continue;
	if (connection->outcome != HANDSHAKE_PENDING && !connection->abandoned)
		return connection->outcome;
	calls->withdraw(connection->host.loop, &connection->task);
	calls->refuse(&connection->handshake, DANCE_INTERNAL_ERROR,
		      "the handshake could not wait for its verdict");
	return ALERT_HANDSHAKE_FAILURE;
}

static bool is_prepared(const SSL_CTX *context)
{
	return SSL_CTX_has_client_custom_ext(context, CLIENTID_TYPE) &&
	       SSL_CTX_get_ex_data(context, globals()->name_index) == NULL &&
	       SSL_CTX_get_ex_data(context, globals()->collector_index) == NULL;
}

bool connection_verdict_is_for_session(const struct connection *connection)
{
	return !connection_is_stale(connection) &&
	       (!connection->handshake.from_ticket ||
		(SSL_session_reused(connection->ssl) &&
		 credential_address(credential_in_session(SSL_get_session(connection->ssl))) ==
			 credential_address(connection->of_ticket)));
}

/* The verify callback runs before CertificateVerify, so only the end of the handshake is proof. */
static bool is_proved(void *context)
{
	struct connection *const connection = context;

	if (!connection_verdict_is_for_session(connection))
		return false;
	if (SSL_is_init_finished(connection->ssl)) {
		connection->finished = true;
		connection_note_random(connection);
		globals()->calls->conclude(&connection->handshake);
	}
	return connection->finished;
}

/*
 * Only OpenSSL's own verifier calls this. It must admit nobody if SNI chose an unprepared context.
 */
static int guard_context(int verified, X509_STORE_CTX *store)
{
	const SSL *const ssl =
		X509_STORE_CTX_get_ex_data(store, SSL_get_ex_data_X509_STORE_CTX_idx());

	if (is_prepared(SSL_get_SSL_CTX(ssl)))
		return verified;
	X509_STORE_CTX_set_error(store, X509_V_ERR_APPLICATION_VERIFICATION);
	return 0;
}

/* Otherwise a TLS 1.2 client would send its certificate in clear, only to be refused. */
static void set_min_version(struct connection *connection, const struct rules *rules)
{
	connection->hosts_min_version = -1;
	if (rules->optional || rules->unsignalled || SSL_is_dtls(connection->ssl))
		return;
	connection->hosts_min_version = (int)SSL_get_min_proto_version(connection->ssl);
	SSL_set_min_proto_version(connection->ssl, TLS1_3_VERSION);
}

dance_error dance_openssl_server_attach(SSL *ssl, dance_verifier *verifier)
{
	struct connection *const earlier = connection_of(ssl);

	if (globals() == NULL)
		return DANCE_E_SYSTEM;
	if (ssl == NULL || verifier == NULL || !is_prepared(SSL_get_SSL_CTX(ssl)) ||
	    (earlier != NULL && (!SSL_in_before(ssl) || SSL_waiting_for_async(ssl))))
		return DANCE_E_INVALID;

	struct connection *const connection = calloc(1, sizeof(*connection));

	if (connection == NULL || !SSL_set_ex_data(ssl, globals()->connection_index, connection)) {
		free(connection);
		return DANCE_E_MEMORY;
	}
	if (earlier != NULL && earlier->hosts_min_version >= 0)
		SSL_set_min_proto_version(ssl, earlier->hosts_min_version);
	if (earlier != NULL)
		connection_free(earlier);
	connection->ssl = ssl;
	task_init(&connection->task, start_work);
	globals()->calls->init(&connection->handshake, verifier,
			       (struct proof){is_proved, connection});

	const bool optional = connection->handshake.result.policy->rules.optional;

	set_min_version(connection, &connection->handshake.result.policy->rules);
	SSL_set_verify(ssl, SSL_VERIFY_PEER | (optional ? 0 : SSL_VERIFY_FAIL_IF_NO_PEER_CERT),
		       guard_context);
	/* No hook of ours would see a handshake that used a shared key. */
	if (!optional) {
		SSL_set_psk_server_callback(ssl, NULL);
		SSL_set_psk_find_session_callback(ssl, NULL);
	}
	return DANCE_OK;
}

dance_error dance_openssl_server_set_loop(SSL *ssl, dance_loop *loop, dance_ready_fn *ready,
					  void *context)
{
	struct connection *const connection = connection_of(ssl);

	if (connection == NULL || SSL_waiting_for_async(ssl) || (loop != NULL && ready == NULL))
		return DANCE_E_INVALID;
	if (loop != NULL && !ASYNC_is_capable())
		return DANCE_E_NO_ASYNC;
	connection->host = (struct ready_callback){loop, ready, context};
	if (loop != NULL)
		SSL_set_mode(ssl, SSL_MODE_ASYNC);
	return globals()->calls->set_loop(&connection->handshake, loop, continue_work, connection);
}

void dance_openssl_server_abandon(SSL *ssl)
{
	struct connection *const connection = connection_of(ssl);

	if (connection == NULL || !SSL_waiting_for_async(ssl))
		return;
	connection->abandoned = true;
	SSL_do_handshake(ssl);
	ERR_clear_error();
}

void connection_free(void *context)
{
	struct connection *const connection = context;

	if (connection->host.loop != NULL)
		globals()->calls->withdraw(connection->host.loop, &connection->task);
	globals()->calls->destroy(&connection->handshake);
	connection_hold_ticket(connection, (struct credential){0});
	free(connection);
}
