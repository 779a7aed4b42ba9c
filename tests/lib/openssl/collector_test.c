#include "support/forge.h"
#include "support/openssl_identity.h"
#include "support/world.h"

#include <dance/openssl.h>
#include <openssl/err.h>

static SSL_CTX *server_context;
static SSL *server, *client;
static SSL_SESSION *stored;
static dance_result *result;

static int go_on(int verified, X509_STORE_CTX *store)
{
	(void)verified, (void)store;
	return 1;
}

/* A cache outside OpenSSL, as nginx and Postfix have: the session is stored as bytes. */
static int store_session(SSL *ssl, SSL_SESSION *session)
{
	unsigned char *bytes = NULL;
	const int size = i2d_SSL_SESSION(session, &bytes);
	const unsigned char *rest = bytes;

	(void)ssl;
	SSL_SESSION_free(stored);
	stored = d2i_SSL_SESSION(NULL, &rest, size);
	OPENSSL_free(bytes);
	return 0;
}

static SSL_SESSION *find_session(SSL *ssl, const unsigned char *id, int size, int *copy)
{
	(void)ssl, (void)id, (void)size;
	*copy = 1;
	return stored;
}

static void set_up(void)
{
	server_context = SSL_CTX_new(TLS_server_method());
	use_identity(server_context, (const struct pki *[]){PKI(.ca = false), NULL}, NULL);
	SSL_CTX_set_verify(server_context, SSL_VERIFY_PEER, go_on);
	SSL_CTX_set_session_id_context(server_context, (const unsigned char *)"a", 1);
	SSL_CTX_set_session_cache_mode(server_context,
				       SSL_SESS_CACHE_SERVER | SSL_SESS_CACHE_NO_INTERNAL);
	SSL_CTX_sess_set_new_cb(server_context, store_session);
	SSL_CTX_sess_set_get_cb(server_context, find_session);
	ck_assert_int_eq(dance_openssl_collector_prepare(server_context), DANCE_OK);
}

static void hang_up(void)
{
	if (client != NULL) {
		SSL_set_shutdown(client, SSL_SENT_SHUTDOWN);
		SSL_set_shutdown(server, SSL_SENT_SHUTDOWN);
	}
	SSL_free(server);
	SSL_free(client);
}

static void tear_down(void)
{
	hang_up();
	dance_result_free(result);
	SSL_SESSION_free(stored);
	SSL_CTX_free(server_context);
}

struct call {
	const struct pki *chain[2], *signs_with;
	const char *name;
	int max_version;
	SSL_SESSION *session;
};

#define SHAKE(...) shake(&(struct call){__VA_ARGS__})

static void shake(const struct call *call)
{
	SSL_CTX *const context = SSL_CTX_new(TLS_client_method());
	BIO *ends[2];
	char byte;

	hang_up();
	if (call->chain[0] != NULL)
		use_identity(context, call->chain, call->signs_with);
	SSL_CTX_set_max_proto_version(context, call->max_version);
	ck_assert_int_eq(dance_openssl_client_set_name(context, "unused.example.com"), DANCE_OK);
	client = SSL_new(context);
	SSL_CTX_free(context);
	server = SSL_new(server_context);
	ck_assert_int_eq(dance_openssl_client_set_connection_name(client, call->name), DANCE_OK);
	ck_assert(BIO_new_bio_pair(&ends[0], 0, &ends[1], 0) &&
		  SSL_set_session(client, call->session));
	SSL_set_bio(client, ends[0], ends[0]);
	SSL_set_bio(server, ends[1], ends[1]);
	SSL_set_connect_state(client);
	SSL_set_accept_state(server);
	for (int flight = 0; flight < 12; flight++) {
		SSL_read(client, &byte, 1);
		SSL_read(server, &byte, 1);
	}
	ERR_clear_error();
}

static const dance_result *judged(void)
{
	dance_result_free(result);
	ck_assert_int_eq(
		dance_openssl_collector_verify(&result, server, world.verifier, NULL, NULL, NULL),
		DANCE_OK);
	return result;
}

#define assert_judged(reason)                                                                      \
	do {                                                                                       \
		judged();                                                                          \
		assert_reason(result, reason);                                                     \
	} while (0)

START_TEST(judges_after_the_handshake_and_leaves_the_hosts_result)
{
	VERIFIER(.optional = false);
	SHAKE(.chain = {world.pump, world.ca}, .name = PUMP);
	ck_assert_uint_eq(dns_relay.queries, 0);
	ck_assert_pstr_eq(dance_result_name(judged()), PUMP);
	ck_assert_int_eq(SSL_get_verify_result(server), X509_V_ERR_SELF_SIGNED_CERT_IN_CHAIN);
	SHAKE(.chain = {world.sensor}, .name = "");
	ck_assert_pstr_eq(dance_result_name(judged()), SENSOR);
	SHAKE(.chain = {world.impostor}, .name = SENSOR);
	assert_judged(DANCE_NO_MATCH);
	SHAKE(.chain = {world.sensor});
	assert_judged(DANCE_NO_EXTENSION);
	SHAKE(.name = SENSOR);
	assert_judged(DANCE_NO_CERTIFICATE);
	SHAKE(.chain = {world.sensor}, .name = SENSOR, .max_version = TLS1_2_VERSION);
	assert_judged(DANCE_OLD_PROTOCOL);
}
END_TEST

static const struct {
	int version;
	uint64_t options;
} ways[] = {{TLS1_3_VERSION, 0},
	    {TLS1_3_VERSION, SSL_OP_NO_TICKET},
	    {TLS1_2_VERSION, 0},
	    {TLS1_2_VERSION, SSL_OP_NO_TICKET}};

START_TEST(no_query_is_sent_for_a_client_that_has_not_signed)
{
	VERIFIER(.unsignalled = true);
	SHAKE(.chain = {world.sensor}, .signs_with = world.impostor, .name = SENSOR,
	      .max_version = ways[_i].version);
	ck_assert_ptr_null(dance_result_name(judged()));
	ck_assert_uint_eq(dns_relay.queries, 0);
}
END_TEST

START_TEST(a_session_keeps_the_claim_and_the_chain_but_no_verdict)
{
	VERIFIER(.unsignalled = true);
	SSL_CTX_set_options(server_context, ways[_i].options);
	SHAKE(.chain = {world.pump, world.ca}, .name = PUMP, .max_version = ways[_i].version);

	SSL_SESSION *const session = SSL_get1_session(client);

	SHAKE(.name = SENSOR, .max_version = ways[_i].version, .session = session);
	SSL_SESSION_free(session);
	ck_assert(SSL_session_reused(server));
	ck_assert_pstr_eq(dance_result_name(judged()), PUMP);
	VERIFIER(.unsignalled = true, .allow = SENSOR);
	assert_judged(DANCE_NOT_ALLOWED);
}
END_TEST

static const struct pki *padded(size_t size)
{
	return FORGE(.extensions = forge_extension(100, false, forge_repeat(BYTES("x"), size)));
}

START_TEST(a_chain_too_big_for_a_ticket_does_not_fail_the_handshake)
{
	const struct pki *const issuer = padded(12000);

	SSL_CTX_set_options(server_context, ways[_i].options);
	for (size_t size = 40000; size <= 60000;
	     size += size < 52000 || size >= 54000 ? 2000 : 50) {
		SSL_SESSION_free(stored);
		stored = NULL;
		SHAKE(.chain = {padded(size), issuer}, .name = PUMP,
		      .max_version = ways[_i].version);
		ck_assert(SSL_is_init_finished(server));

		SSL_SESSION *const session = SSL_get1_session(client);

		SHAKE(.name = PUMP, .max_version = ways[_i].version, .session = session);
		SSL_SESSION_free(session);
		ck_assert(SSL_is_init_finished(server));
	}
}
END_TEST

START_TEST(issuers_never_make_a_ticket_longer_than_java_takes)
{
	const struct pki *const issuer = padded(12000);

	for (size_t size = 16000; size <= 24000; size += 100) {
		size_t length;

		SHAKE(.chain = {padded(size), issuer}, .name = PUMP);
		SSL_SESSION_get0_ticket(SSL_get0_session(client), NULL, &length);
		ck_assert_uint_gt(length, size);
		ck_assert_uint_lt(length, 32 * 1024 - 64);
	}
}
END_TEST

static bool asks_by_mode(SSL *ssl)
{
	return SSL_get_verify_mode(ssl) != SSL_VERIFY_NONE;
}

/* With a handshake that asks or does not, and then with each again. */
START_TEST(a_session_is_resumed_unless_only_the_new_handshake_would_ask)
{
	VERIFIER(.unsignalled = true);
	SSL_CTX_set_options(server_context, ways[_i].options);
	ck_assert_int_eq(dance_openssl_collector_set_will_ask(server_context, asks_by_mode),
			 DANCE_OK);
	for (int bits = 0; bits < 8; bits++) {
		const bool asked = bits & 1, asks = bits & 2, is_guest = bits & 4;
		struct call call = {.chain = {is_guest ? NULL : world.sensor},
				    .name = SENSOR,
				    .max_version = ways[_i].version};

		SSL_CTX_set_verify(server_context, asked ? SSL_VERIFY_PEER : SSL_VERIFY_NONE,
				   go_on);
		shake(&call);
		call.session = SSL_get1_session(client);
		SSL_CTX_set_verify(server_context, asks ? SSL_VERIFY_PEER : SSL_VERIFY_NONE, go_on);
		shake(&call);
		SSL_SESSION_free(call.session);
		ck_assert_int_eq(SSL_session_reused(server), asked || !asks);
		ck_assert_pstr_eq(dance_result_name(judged()),
				  !is_guest && (asked || asks) ? SENSOR : NULL);
	}
}
END_TEST

/* The bytes are those that version 1.1.0 kept, whether it had asked the client or not. */
START_TEST(a_stored_session_of_version_1_is_resumed_only_with_its_certificate)
{
	VERIFIER(.unsignalled = true);
	SSL_CTX_set_options(server_context, SSL_OP_NO_TICKET);
	ck_assert_int_eq(dance_openssl_collector_set_will_ask(server_context, asks_by_mode),
			 DANCE_OK);
	for (int is_guest = 0; is_guest < 2; is_guest++) {
		SHAKE(.chain = {is_guest ? NULL : world.sensor});

		SSL_SESSION *const session = SSL_get1_session(client);

		ck_assert(SSL_SESSION_set1_ticket_appdata(stored, "\x80\1\0\0", 4));
		SHAKE(.chain = {world.sensor}, .session = session);
		SSL_SESSION_free(session);
		ck_assert_int_eq(SSL_session_reused(server), !is_guest);
		ck_assert_pstr_eq(dance_result_name(judged()), SENSOR);
	}
}
END_TEST

static void count_call(void *calls)
{
	++*(int *)calls;
}

START_TEST(a_verdict_comes_through_a_loop_and_outlives_the_connection)
{
	dance_loop *loop;
	int calls = 0;

	VERIFIER(.optional = false);
	SHAKE(.chain = {world.sensor}, .name = SENSOR);
	ck_assert_int_eq(dance_loop_new(&loop), DANCE_OK);
	ck_assert_int_eq(
		dance_openssl_collector_verify(&result, server, world.verifier, loop, NULL, NULL),
		DANCE_E_INVALID);
	ck_assert_int_eq(dance_openssl_collector_verify(&result, server, world.verifier, loop,
							count_call, &calls),
			 DANCE_OK);
	assert_reason(result, DANCE_PENDING);
	SHAKE(.name = NULL);
	while (calls == 0)
		loop_turn(loop);
	ck_assert_pstr_eq(dance_result_name(result), SENSOR);
	dance_loop_free(loop);
}
END_TEST

START_TEST(misuse_is_an_error)
{
	SSL_CTX *const context = SSL_CTX_new(TLS_client_method());
	SSL *ssl = SSL_new(context);

	ck_assert_int_eq(dance_openssl_collector_prepare(server_context), DANCE_E_INVALID);
	ck_assert_int_eq(dance_openssl_collector_set_will_ask(context, asks_by_mode),
			 DANCE_E_INVALID);
	ck_assert_int_eq(dance_openssl_collector_set_will_ask(server_context, NULL),
			 DANCE_E_INVALID);
	ck_assert_int_eq(dance_openssl_client_set_connection_name(ssl, SENSOR), DANCE_E_INVALID);
	SSL_free(ssl);
	ck_assert_int_eq(dance_openssl_client_prepare(context), DANCE_OK);
	ssl = SSL_new(context);
	ck_assert_int_eq(dance_openssl_client_set_connection_name(ssl, "a b"), DANCE_E_INVALID);
	ck_assert_int_eq(dance_openssl_client_set_connection_name(ssl, SENSOR), DANCE_OK);
	SSL_free(ssl);
	SSL_CTX_free(context);
}
END_TEST

SUITE(collector)
{
	tcase_add_unchecked_fixture(tests, world_create, NULL);
	tcase_add_checked_fixture(tests, world_enter, world_leave);
	tcase_add_checked_fixture(tests, set_up, tear_down);
	ADD(judges_after_the_handshake_and_leaves_the_hosts_result);
	ADD_EACH(no_query_is_sent_for_a_client_that_has_not_signed, ways);
	ADD_EACH(a_session_keeps_the_claim_and_the_chain_but_no_verdict, ways);
	ADD_EACH(a_chain_too_big_for_a_ticket_does_not_fail_the_handshake, ways);
	ADD(issuers_never_make_a_ticket_longer_than_java_takes);
	ADD_EACH(a_session_is_resumed_unless_only_the_new_handshake_would_ask, ways);
	ADD(a_stored_session_of_version_1_is_resumed_only_with_its_certificate);
	ADD(a_verdict_comes_through_a_loop_and_outlives_the_connection);
	ADD(misuse_is_an_error);
}
