#include "support/forge.h"
#include "support/openssl_identity.h"
#include "support/world.h"

#include <dance/openssl.h>
#include <openssl/err.h>

#define OK DANCE_AUTHENTICATED

struct call {
	const struct pki *chain[2], *signs_with;
	const char *name;
	int max_version;
	SSL_SESSION *session;
	bool nonblocking;
	SSL *used_server;
};

static SSL_CTX *server_context;
static SSL *server, *client;
static dance_loop *loop;
static int alert;

static void set_up(void)
{
	server_context = SSL_CTX_new(TLS_server_method());
	use_identity(server_context, (const struct pki *[]){PKI(.ca = false), NULL}, NULL);
	ck_assert_int_eq(dance_openssl_server_prepare(server_context), DANCE_OK);
}

static void hang_up(void)
{
	if (client != NULL)
		SSL_set_shutdown(client, SSL_SENT_SHUTDOWN);
	dance_openssl_server_abandon(server);
	SSL_free(server);
	SSL_free(client);
	dance_loop_free(loop);
	loop = NULL;
}

static void tear_down(void)
{
	hang_up();
	SSL_CTX_free(server_context);
}

static void note_alert(const SSL *ssl, int where, int value)
{
	(void)ssl;
	if ((where & SSL_CB_READ_ALERT) == SSL_CB_READ_ALERT)
		alert = value & 0xff;
}

static void note_ready(void *unused)
{
	(void)unused;
}

#define DIAL(...) dial(&(struct call){__VA_ARGS__})

static void dial(const struct call *call)
{
	SSL_CTX *const context = SSL_CTX_new(TLS_client_method());
	BIO *ends[2];

	hang_up();
	alert = 0;
	if (call->chain[0] != NULL)
		use_identity(context, call->chain, call->signs_with);
	SSL_CTX_set_max_proto_version(context, call->max_version);
	SSL_CTX_set_info_callback(context, note_alert);
	ck_assert(call->name == NULL ||
		  dance_openssl_client_set_name(context, call->name) == DANCE_OK);
	client = SSL_new(context);
	SSL_CTX_free(context);
	server = call->used_server != NULL ? call->used_server : SSL_new(server_context);
	ck_assert(BIO_new_bio_pair(&ends[0], 0, &ends[1], 0) &&
		  SSL_set_session(client, call->session));
	SSL_set_bio(client, ends[0], ends[0]);
	SSL_set_bio(server, ends[1], ends[1]);
	SSL_set_post_handshake_auth(client, 1);
	SSL_set_connect_state(client);
	SSL_set_accept_state(server);
	ck_assert(call->used_server != NULL ||
		  dance_openssl_server_attach(server, world.verifier) == DANCE_OK);
	if (call->nonblocking)
		ck_assert(dance_loop_new(&loop) == DANCE_OK &&
			  dance_openssl_server_set_loop(server, loop, note_ready, NULL) ==
				  DANCE_OK);
}

static void exchange(void)
{
	char byte;

	for (int flight = 0; flight < 5; flight++) {
		SSL_read(client, &byte, 1);
		ERR_clear_error();
		while (SSL_get_error(server, SSL_read(server, &byte, 1)) == SSL_ERROR_WANT_ASYNC)
			loop_turn(loop);
		dance_openssl_result(server);
	}
}

#define assert_call(reason, want_alert, ...)                                                       \
	do {                                                                                       \
		DIAL(__VA_ARGS__);                                                                 \
		exchange();                                                                        \
		assert_reason(dance_openssl_result(server), reason);                               \
		ck_assert_int_eq(alert, want_alert);                                               \
		ck_assert(SSL_is_init_finished(server) == ((want_alert) == 0));                    \
	} while (0)

static const bool modes[] = {false, true};

START_TEST(gives_the_same_verdicts_and_alerts)
{
	for (int optional = 0; optional <= 1; optional++) {
		const int refusal = optional ? 0 : 40;

		VERIFIER(.optional = optional);
		assert_call(OK, 0, .chain = {world.sensor}, .name = "", .nonblocking = modes[_i]);
		ck_assert_pstr_eq(dance_result_name(dance_openssl_result(server)), SENSOR);
		assert_call(OK, 0, .chain = {world.pump, world.ca}, .name = PUMP,
			    .nonblocking = _i);
		assert_call(DANCE_NO_MATCH, refusal, .chain = {world.impostor}, .name = SENSOR,
			    .nonblocking = _i);
		ck_assert_int_ne(SSL_get_verify_result(server), X509_V_OK);
		assert_call(DANCE_NO_EXTENSION, refusal, .chain = {world.sensor},
			    .nonblocking = _i);
		assert_call(DANCE_NO_CERTIFICATE, optional ? 0 : 116, .name = SENSOR,
			    .nonblocking = _i);
		assert_call(DANCE_NAME_MISMATCH, 42, .chain = {world.pump, world.ca},
			    .name = "valve.fleet.example.com", .nonblocking = _i);
		assert_call(optional ? DANCE_NO_EXTENSION : DANCE_OLD_PROTOCOL, optional ? 0 : 70,
			    .chain = {world.sensor}, .max_version = TLS1_2_VERSION,
			    .nonblocking = _i);
	}
}
END_TEST

static const int versions[] = {TLS1_3_VERSION, TLS1_2_VERSION};

START_TEST(there_is_no_name_before_the_client_has_signed)
{
	VERIFIER(.unsignalled = true);
	assert_call(DANCE_UNVERIFIED, 51, .chain = {world.sensor}, .signs_with = world.impostor,
		    .max_version = versions[_i]);
}
END_TEST

START_TEST(a_ticket_keeps_the_name_until_the_record_expires)
{
	VERIFIER(.unsignalled = true);
	assert_call(OK, 0, .chain = {world.sensor}, .max_version = versions[_i]);

	SSL_SESSION *const sensor = SSL_SESSION_dup(SSL_get_session(client));

	assert_call(OK, 0, .chain = {world.pump, world.ca}, .max_version = versions[_i]);

	SSL_SESSION *const pump = SSL_get1_session(client);

	VERIFIER(.unsignalled = true, .optional = true);
	dns_relay.queries = 0;
	assert_call(OK, 0, .session = pump, .max_version = versions[_i], .nonblocking = true);
	ck_assert(SSL_session_reused(server) && dns_relay.queries == 0);
	ck_assert_pstr_eq(dance_result_name(dance_openssl_result(server)), PUMP);
	time_passes(301);
	assert_call(DANCE_NO_CERTIFICATE, 0, .session = sensor, .max_version = versions[_i]);
	ck_assert(!SSL_session_reused(server));
	SSL_SESSION_free(pump);
	SSL_SESSION_free(sensor);
}
END_TEST

START_TEST(a_passed_over_ticket_leaves_no_identity_behind)
{
	VERIFIER(.unsignalled = true, .optional = true);
	assert_call(OK, 0, .chain = {world.sensor}, .max_version = versions[_i]);

	SSL_SESSION *const session = SSL_get1_session(client);

	/* OpenSSL compares this only after our callback has accepted the ticket. */
	SSL_CTX_set_session_id_context(server_context, (const unsigned char *)"other", 5);
	assert_call(DANCE_NO_CERTIFICATE, 0, .session = session, .max_version = versions[_i]);
	SSL_SESSION_free(session);
}
END_TEST

START_TEST(authenticates_after_the_handshake)
{
	VERIFIER(.optional = false);
	DIAL(.chain = {world.sensor}, .name = SENSOR);
	SSL_set_verify(server, SSL_VERIFY_PEER | SSL_VERIFY_POST_HANDSHAKE, NULL);
	exchange();
	ck_assert_pstr_eq(dance_result_name(dance_openssl_result(server)), NULL);
	ck_assert(SSL_verify_client_post_handshake(server) && SSL_do_handshake(server));
	exchange();
	ck_assert_pstr_eq(dance_result_name(dance_openssl_result(server)), SENSOR);
}
END_TEST

START_TEST(a_waiting_handshake_can_be_abandoned)
{
	VERIFIER(.optional = true);
	DIAL(.chain = {world.sensor}, .name = "a.dead.example.com", .nonblocking = true);
	for (int flight = 0; flight < 2; flight++) {
		SSL_do_handshake(client);
		SSL_do_handshake(server);
	}
	loop_turn(loop);
	ck_assert_int_eq(SSL_get_error(server, SSL_do_handshake(server)), SSL_ERROR_WANT_ASYNC);
	assert_reason(dance_openssl_result(server), DANCE_PENDING);
	dance_openssl_server_abandon(server);
	ck_assert(!SSL_waiting_for_async(server) && !SSL_is_init_finished(server));
}
END_TEST

START_TEST(a_connection_that_is_not_attached_is_refused)
{
	SSL_CTX *const unprepared = SSL_CTX_new(TLS_server_method());
	SSL *const stray = SSL_new(unprepared);

	ck_assert_int_eq(dance_openssl_server_attach(stray, VERIFIER(.optional = true)),
			 DANCE_E_INVALID);
	ck_assert_int_eq(dance_openssl_client_set_name(unprepared, "a b"), DANCE_E_INVALID);
	SSL_free(stray);
	SSL_CTX_free(unprepared);
	DIAL(.chain = {world.sensor}, .name = SENSOR);

	BIO *const end = SSL_get_rbio(server);

	BIO_up_ref(end);
	SSL_free(server);
	server = SSL_new(server_context);
	SSL_set_bio(server, end, end);
	SSL_set_accept_state(server);
	exchange();
	ck_assert(alert == 40 && dance_openssl_result(server) == NULL);
}
END_TEST

static SSL *cleared_server(void)
{
	SSL *const used = server;

	server = NULL;
	ck_assert(SSL_clear(used));
	return used;
}

START_TEST(a_verdict_does_not_outlive_ssl_clear)
{
	VERIFIER(.unsignalled = true, .optional = true);
	assert_call(OK, 0, .chain = {world.sensor}, .max_version = versions[_i]);

	SSL_SESSION *const session = SSL_SESSION_dup(SSL_get_session(client));
	const dance_result *const result = dance_openssl_result(server);

	ck_assert_int_eq(dance_openssl_server_attach(server, world.verifier), DANCE_E_INVALID);
	DIAL(.used_server = cleared_server(), .max_version = TLS1_2_VERSION);
	ck_assert_pstr_eq(dance_result_name(result), NULL);
	exchange();
	assert_reason(result, DANCE_NO_CERTIFICATE);
	assert_call(OK, 0, .used_server = cleared_server(), .session = session,
		    .max_version = versions[_i]);
	ck_assert(SSL_session_reused(server));
	assert_call(DANCE_NO_CERTIFICATE, 0, .used_server = cleared_server(),
		    .max_version = TLS1_2_VERSION);
	DIAL(.used_server = cleared_server(), .chain = {world.sensor});
	ck_assert_int_eq(
		dance_openssl_server_attach(server, VERIFIER(.allow = PUMP, .unsignalled = true)),
		DANCE_OK);
	exchange();
	assert_reason(dance_openssl_result(server), DANCE_NOT_ALLOWED);
	SSL_SESSION_free(session);
}
END_TEST

static void reload_at_finished(int writing, int version, int type, const void *message, size_t size,
			       SSL *ssl, void *config)
{
	(void)version, (void)size, (void)ssl;
	if (!writing && type == SSL3_RT_HANDSHAKE && *(const uint8_t *)message == SSL3_MT_FINISHED)
		ck_assert_int_eq(dance_verifier_reconfigure(world.verifier, config), DANCE_OK);
}

START_TEST(a_reload_during_a_handshake_applies_to_it)
{
	dance_config *const config = CONFIG(.unsignalled = true, .allow = PUMP);

	for (int i = 0; i < 4; i++) {
		VERIFIER(.unsignalled = true);
		DIAL(.chain = {world.sensor}, .max_version = versions[_i], .nonblocking = i & 1);
		if (i & 2)
			ck_assert(SSL_set_options(server, SSL_OP_NO_TICKET) &&
				  SSL_set_num_tickets(server, 0));
		SSL_set_msg_callback(server, reload_at_finished);
		SSL_set_msg_callback_arg(server, config);
		exchange();
		assert_reason(dance_openssl_result(server), DANCE_NOT_ALLOWED);
		ck_assert_int_eq(dance_result_alert(dance_openssl_result(server)), 40);
		ck_assert(SSL_is_init_finished(server) == (i >= 2));
	}
	dance_config_free(config);
}
END_TEST

static dance_bytes with_prime(dance_bytes prime)
{
	return forge_extension(100, false, SEQUENCE(BYTES("\6\7\x2a\x86\x48\xce\x3d\1\1"), prime));
}

START_TEST(the_screen_stops_what_would_be_slow_to_read)
{
	const struct pki *const quick = FORGE(.extensions = with_prime(BYTES("\2\1\x17")));
	const struct pki *const slow = FORGE(.extensions = with_prime(BYTES("\2\1\x11")));

	SSL_CTX_set_msg_callback(server_context, dance_openssl_screen);
	VERIFIER(.unsignalled = true);
	assert_call(OK, 0, .chain = {world.sensor, quick}, .max_version = versions[_i]);
	assert_call(DANCE_OVER_LIMIT, 50, .chain = {world.sensor, slow},
		    .max_version = versions[_i]);
	DIAL(.chain = {world.sensor}, .max_version = versions[_i]);
	for (int i = 0; i < 80; i++)
		ck_assert(SSL_add1_chain_cert(client, SSL_get_certificate(client)));
	exchange();
	assert_reason(dance_openssl_result(server), DANCE_OVER_LIMIT);
	ck_assert_int_eq(alert, 50);
}
END_TEST

static int switch_context(SSL *ssl, int *unused, void *other)
{
	(void)unused;
	SSL_set_SSL_CTX(ssl, other);
	return SSL_TLSEXT_ERR_OK;
}

START_TEST(sni_does_not_get_around_it)
{
	SSL_CTX *const other = SSL_CTX_new(TLS_server_method());
	const unsigned char *bytes = world.ca->der.data;
	X509 *const ca = d2i_X509(NULL, &bytes, (long)world.ca->der.size);

	use_identity(other, (const struct pki *[]){PKI(.ca = false), NULL}, NULL);
	ck_assert(X509_STORE_add_cert(SSL_CTX_get_cert_store(other), ca));
	SSL_CTX_set_tlsext_servername_callback(server_context, switch_context);
	SSL_CTX_set_tlsext_servername_arg(server_context, other);
	VERIFIER(.optional = false);
	assert_call(DANCE_UNVERIFIED, 40, .chain = {world.pump, world.ca});
	ck_assert_int_eq(dance_openssl_server_prepare(other), DANCE_OK);
	assert_call(OK, 0, .chain = {world.pump, world.ca}, .name = PUMP);
	X509_free(ca);
	SSL_CTX_free(other);
}
END_TEST

SUITE(openssl)
{
	tcase_add_unchecked_fixture(tests, world_create, NULL);
	tcase_add_checked_fixture(tests, world_enter, world_leave);
	tcase_add_checked_fixture(tests, set_up, tear_down);
	ADD_EACH(gives_the_same_verdicts_and_alerts, modes);
	ADD_EACH(there_is_no_name_before_the_client_has_signed, versions);
	ADD_EACH(a_ticket_keeps_the_name_until_the_record_expires, versions);
	ADD_EACH(a_passed_over_ticket_leaves_no_identity_behind, versions);
	ADD_EACH(a_verdict_does_not_outlive_ssl_clear, versions);
	ADD_EACH(a_reload_during_a_handshake_applies_to_it, versions);
	ADD_EACH(the_screen_stops_what_would_be_slow_to_read, versions);
	ADD(sni_does_not_get_around_it);
	ADD(authenticates_after_the_handshake);
	ADD(a_waiting_handshake_can_be_abandoned);
	ADD(a_connection_that_is_not_attached_is_refused);
}
