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

struct state *state_of(const SSL *ssl)
{
	return ssl == NULL || shared() == NULL ? NULL : SSL_get_ex_data(ssl, shared()->state_index);
}

void state_stamp(struct state *state)
{
	SSL_get_server_random(state->ssl, state->stamp, sizeof(state->stamp));
	state->stamped = true;
}

bool state_is_stale(const struct state *state)
{
	uint8_t present[sizeof(state->stamp)];

	SSL_get_server_random(state->ssl, present, sizeof(present));
	return state->stamped && memcmp(present, state->stamp, sizeof(present)) != 0;
}

static void continue_work(void *context)
{
	struct state *const state = context;

	if ((state->outcome = state->work(state, state->input)) != HANDSHAKE_PENDING)
		state->host.ready(state->host.context);
}

static void start_work(struct task *task)
{
	continue_work(CONTAINER(task, struct state, task));
}

int state_run(struct state *state, work_fn *work, void *input)
{
	const struct adapter *const calls = shared()->calls;

	if (state->host.loop == NULL)
		return work(state, input);
	state->work = work;
	state->input = input;
	state->outcome = HANDSHAKE_PENDING;
	calls->post(state->host.loop, &state->task);
	while (state->outcome == HANDSHAKE_PENDING && !state->abandoned &&
	       ASYNC_get_current_job() != NULL && ASYNC_pause_job())
		continue;
	if (state->outcome != HANDSHAKE_PENDING && !state->abandoned)
		return state->outcome;
	calls->withdraw(state->host.loop, &state->task);
	calls->refuse(&state->handshake, DANCE_INTERNAL_ERROR,
		      "the handshake could not wait for its verdict");
	return ALERT_HANDSHAKE_FAILURE;
}

static bool is_prepared(const SSL_CTX *context)
{
	return SSL_CTX_has_client_custom_ext(context, CLIENTID_TYPE) &&
	       SSL_CTX_get_ex_data(context, shared()->name_index) == NULL;
}

bool state_verdict_is_for_session(const struct state *state)
{
	return !state_is_stale(state) &&
	       (!state->handshake.from_ticket ||
		(SSL_session_reused(state->ssl) &&
		 SSL_get0_peer_certificate(state->ssl) == state->ticket_leaf));
}

/* The verify callback runs before CertificateVerify, so only the end of the handshake is proof. */
static bool is_proved(void *context)
{
	struct state *const state = context;

	if (!state_verdict_is_for_session(state))
		return false;
	if (SSL_is_init_finished(state->ssl)) {
		state->finished = true;
		state_stamp(state);
		shared()->calls->conclude(&state->handshake);
	}
	return state->finished;
}

/* Only OpenSSL's own verifier calls this. It must admit nobody if SNI chose an unprepared context.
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

dance_error dance_openssl_server_attach(SSL *ssl, dance_verifier *verifier)
{
	struct state *const earlier = state_of(ssl);

	if (shared() == NULL)
		return DANCE_E_SYSTEM;
	if (ssl == NULL || verifier == NULL || !is_prepared(SSL_get_SSL_CTX(ssl)) ||
	    (earlier != NULL && (!SSL_in_before(ssl) || SSL_waiting_for_async(ssl))))
		return DANCE_E_INVALID;

	struct state *const state = calloc(1, sizeof(*state));

	if (state == NULL || !SSL_set_ex_data(ssl, shared()->state_index, state)) {
		free(state);
		return DANCE_E_MEMORY;
	}
	if (earlier != NULL)
		openssl_free_state(earlier);
	state->ssl = ssl;
	task_init(&state->task, start_work);
	shared()->calls->init(&state->handshake, verifier, (struct proof){is_proved, state});

	const bool optional = state->handshake.result.policy->rules.optional;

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
	struct state *const state = state_of(ssl);

	if (state == NULL || SSL_waiting_for_async(ssl) || (loop != NULL && ready == NULL))
		return DANCE_E_INVALID;
	state->host = (struct notify){loop, ready, context};
	if (loop != NULL)
		SSL_set_mode(ssl, SSL_MODE_ASYNC);
	return shared()->calls->set_loop(&state->handshake, loop, continue_work, state);
}

void dance_openssl_server_abandon(SSL *ssl)
{
	struct state *const state = state_of(ssl);

	if (state == NULL || !SSL_waiting_for_async(ssl))
		return;
	state->abandoned = true;
	SSL_do_handshake(ssl);
	ERR_clear_error();
}

void openssl_free_state(void *context)
{
	struct state *const state = context;

	if (state->host.loop != NULL)
		shared()->calls->withdraw(state->host.loop, &state->task);
	shared()->calls->destroy(&state->handshake);
	X509_free(state->ticket_leaf);
	free(state);
}
