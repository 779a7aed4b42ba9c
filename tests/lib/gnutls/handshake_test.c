#include "base/cursor.h"
#include "gnutls/patched.h"
#include "support/world.h"

#define OK DANCE_AUTHENTICATED

/* Shakes hands, checks what each side saw, and closes. */
#define assert_handshake(opened, reason, want_alert)                                               \
	do {                                                                                       \
		struct pair *const shaken = (opened);                                              \
		ck_assert(pair_shake(shaken) == ((want_alert) == 0));                              \
		assert_reason(pair_result(shaken), reason);                                        \
		ck_assert_int_eq(shaken->client.alert, want_alert);                                \
		pair_close(shaken);                                                                \
	} while (0)

START_TEST(authenticates_certificates_chains_and_raw_keys)
{
	struct pair *const pair =
		PAIR(VERIFIER(.draft = 13), .chain = {world.sensor}, .name = "Sensor.Example.COM.");
	const dance_result *const result = pair_result(pair);

	ck_assert(pair_shake(pair));
	ck_assert_pstr_eq(dance_result_name(result), SENSOR);
	pair_close(pair);
	assert_handshake(
		PAIR(world.verifier, .chain = {world.sensor}, .name = SENSOR, .raw_key = true), OK,
		0);
	assert_handshake(PAIR(world.verifier, .chain = {world.pump, world.ca}, .name = PUMP), OK,
			 0);
}
END_TEST

START_TEST(refusals_and_aborts_have_their_alerts)
{
	for (int optional = 0; optional <= 1; optional++) {
		dance_verifier *const verifier = VERIFIER(.optional = optional);
		const int refusal = optional ? 0 : 40;

		assert_handshake(PAIR(verifier, .chain = {world.sensor}, .name = ""), OK, 0);
		assert_handshake(PAIR(verifier, .name = SENSOR), DANCE_NO_CERTIFICATE, refusal);
		assert_handshake(PAIR(verifier, .chain = {world.sensor}), DANCE_NO_EXTENSION,
				 refusal);
		assert_handshake(PAIR(verifier, .chain = {world.impostor}, .name = SENSOR),
				 DANCE_NO_MATCH, refusal);
		assert_handshake(
			PAIR(verifier, .chain = {world.impostor}, .name = SENSOR, .raw_key = true),
			DANCE_NO_MATCH, refusal);
		assert_handshake(
			PAIR(verifier, .chain = {world.sensor}, .name = "a.bogus.example.com"),
			DANCE_DNS_BOGUS, refusal);
		assert_handshake(
			PAIR(verifier, .chain = {world.sensor}, .name = "", .raw_key = true),
			DANCE_NO_NAME, 42);
		assert_handshake(PAIR(verifier, .chain = {world.pump, world.ca},
				      .name = "valve.fleet.example.com"),
				 DANCE_NAME_MISMATCH, 42);
		assert_handshake(PAIR(verifier, .chain = {world.sensor}, .priority = TLS12),
				 optional ? DANCE_NO_EXTENSION : DANCE_OLD_PROTOCOL, refusal);
	}
}
END_TEST

static const char *const versions[] = {"NORMAL", TLS12};

START_TEST(serves_unsignalled_clients)
{
	dance_verifier *const verifier = VERIFIER(.unsignalled = true);

	assert_handshake(PAIR(verifier, .chain = {world.sensor}, .priority = versions[_i]), OK, 0);
	assert_handshake(PAIR(verifier, .chain = {world.pump, world.ca}, .priority = versions[_i]),
			 OK, 0);
	assert_handshake(PAIR(verifier, .chain = {world.impostor}, .priority = versions[_i]),
			 DANCE_NO_MATCH, 40);
	assert_handshake(PAIR(verifier, .priority = versions[_i]), DANCE_NO_CERTIFICATE, 40);
	assert_handshake(PAIR(verifier, .chain = {world.sensor},
			      .priority = "NORMAL:-VERS-ALL:+VERS-TLS1.1"),
			 DANCE_OLD_PROTOCOL, 40);
}
END_TEST

START_TEST(a_certificate_without_its_key_gets_no_name)
{
	struct pair *const pair = PAIR(VERIFIER(.unsignalled = true), .chain = {world.sensor},
				       .signs_with = world.impostor, .priority = versions[_i]);

	ck_assert(!pair_shake(pair));
	ck_assert(_i == 1 || dns_relay.queries == 0);
	ck_assert_int_eq(dance_result_alert(pair_result(pair)), 40);
	ck_assert_pstr_eq(dance_result_name(pair_result(pair)), NULL);
	dance_gnutls_verify(pair->server.session);
	ck_assert_pstr_eq(dance_result_name(pair_result(pair)), NULL);
	pair_close(pair);
}
END_TEST

static dance_bytes sent, requested;

static int send_bytes(gnutls_session_t session, gnutls_buffer_t extension)
{
	(void)session;
	return sent.size == 0 ? GNUTLS_E_INT_RET_0
			      : gnutls_buffer_append_data(extension, sent.data, sent.size);
}

static int note_request(gnutls_session_t session, const unsigned char *data, size_t size)
{
	(void)session;
	requested = bytes_kept(data, size);
	return 0;
}

static struct pair *sending(dance_bytes bytes, unsigned messages)
{
	struct pair *const pair = PAIR(world.verifier, .chain = {world.sensor});

	sent = bytes;
	ck_assert_int_eq(gnutls_session_ext_register(pair->client.session, "raw", 63,
						     GNUTLS_EXT_TLS, note_request, send_bytes, NULL,
						     NULL, NULL, messages),
			 0);
	return pair;
}

START_TEST(judges_the_bytes_of_the_extension)
{
	const unsigned messages = PATCH_IN_CERTIFICATE_REQUEST | PATCH_IN_CERTIFICATE;

	VERIFIER(.optional = true);
	assert_handshake(sending(BYTES("\x13" SENSOR), messages), DANCE_BAD_EXTENSION, 50);
	assert_handshake(sending(BYTES("\x11" SENSOR), messages), DANCE_BAD_EXTENSION, 50);
	assert_handshake(sending(BYTES("\x13" SENSOR "."), messages), DANCE_BAD_NAME, 40);
	assert_handshake(sending(BYTES("\x14" SENSOR "\0x"), messages), DANCE_BAD_NAME, 40);
	ck_assert_uint_eq(dns_relay.queries, 0);
	assert_handshake(sending(BYTES("\x12" SENSOR), messages), OK, 0);
	assert_handshake(sending(BYTES(""), messages), OK, 0);
	ck_assert(bytes_equal(requested, BYTES("\0")));
}
END_TEST

START_TEST(the_extension_in_a_client_hello_is_illegal)
{
	VERIFIER(.optional = true, .unsignalled = true);
	assert_handshake(sending(BYTES("\0"), GNUTLS_EXT_FLAG_CLIENT_HELLO), DANCE_BAD_EXTENSION,
			 47);
}
END_TEST

START_TEST(a_client_sends_its_name_only_if_asked)
{
	struct pair *const pair = PAIR(NULL, .chain = {world.sensor}, .name = SENSOR);

	gnutls_certificate_server_set_request(pair->server.session, GNUTLS_CERT_REQUIRE);
	ck_assert(pair_shake(pair));
	ck_assert(dance_gnutls_result(pair->client.session) == NULL && pair_result(pair) == NULL);
	ck_assert_int_eq(dance_gnutls_client_set_name(pair->client.session, SENSOR),
			 DANCE_E_INVALID);
	pair_close(pair);
}
END_TEST

START_TEST(the_extension_is_an_error_only_on_stock_gnutls)
{
	const dance_error want = dance_gnutls_is_patched() ? DANCE_OK : DANCE_E_UNPATCHED;
	struct pair *const pair = PAIR(NULL, .chain = {world.sensor});

	ck_assert_int_eq(dance_gnutls_client_set_name(pair->client.session, "a b"),
			 DANCE_E_INVALID);
	ck_assert_int_eq(
		dance_gnutls_server_attach(pair->server.session, VERIFIER(.optional = false)),
		want);
	ck_assert_int_eq(dance_gnutls_client_set_name(pair->client.session, SENSOR), want);
	/* A host that ignores the error lets nobody in. */
	ck_assert(pair_shake(pair) == (want == DANCE_OK));
	assert_contains(dance_strerror(DANCE_E_UNPATCHED), "./run build");
	pair_close(pair);
}
END_TEST

static int give_psk(gnutls_session_t session, const char *user, gnutls_datum_t *key)
{
	(void)session, (void)user;
	*key = (gnutls_datum_t){(uint8_t *)gnutls_strdup("0123456789abcdef"), 16};
	return 0;
}

START_TEST(a_shared_key_is_no_proof)
{
	gnutls_psk_server_credentials_t server;
	gnutls_psk_client_credentials_t client;

	gnutls_psk_allocate_server_credentials(&server);
	gnutls_psk_set_server_credentials_function(server, give_psk);
	gnutls_psk_allocate_client_credentials(&client);
	gnutls_psk_set_client_credentials(client, SENSOR,
					  &(gnutls_datum_t){(uint8_t *)"0123456789abcdef", 16},
					  GNUTLS_PSK_KEY_RAW);
	for (int optional = 0; optional <= 1; optional++) {
		struct pair *const pair =
			PAIR(VERIFIER(.unsignalled = true, .optional = optional),
			     .priority = text_kept("%s:-KX-ALL:+ECDHE-PSK", versions[_i]));

		gnutls_credentials_set(pair->server.session, GNUTLS_CRD_PSK, server);
		gnutls_credentials_set(pair->client.session, GNUTLS_CRD_PSK, client);
		assert_handshake(pair, DANCE_NO_PROOF, optional ? 0 : 40);
	}
	gnutls_psk_free_server_credentials(server);
	gnutls_psk_free_client_credentials(client);
}
END_TEST

static void note_ready(void *ready)
{
	*(bool *)ready = true;
}

START_TEST(a_lookup_suspends_only_its_own_handshake)
{
	struct pair *const pair =
		PAIR(VERIFIER(.unsignalled = true),
		     .chain = {PKI(.key = world.sensor, .names = {"a.slow.example.com"})},
		     .priority = versions[_i]);
	bool ready = false;
	dance_loop *loop;

	dance_loop_new(&loop);
	ck_assert_int_eq(
		dance_gnutls_server_set_loop(pair->server.session, loop, note_ready, &ready),
		DANCE_OK);
	ck_assert(!pair_shake(pair) && pair->server.code == GNUTLS_E_AGAIN && !ready);
	assert_reason(pair_result(pair), DANCE_PENDING);
	assert_handshake(PAIR(world.verifier, .chain = {world.sensor}), OK, 0);
	while (!ready)
		loop_turn(loop);
	assert_reason(pair_result(pair), DANCE_UNVERIFIED);
	assert_handshake(pair, OK, 0);
	dance_loop_free(loop);
}
END_TEST

static int hosts_hook(gnutls_session_t session, unsigned type, unsigned when, unsigned incoming,
		      const gnutls_datum_t *message)
{
	(void)type, (void)when, (void)incoming, (void)message;
	++*(int *)gnutls_session_get_ptr(session);
	return 0;
}

static int hosts_verify(gnutls_session_t session)
{
	const int code = dance_gnutls_verify(session);

	*(int *)gnutls_session_get_ptr(session) += 100;
	ck_assert_pstr_eq(dance_result_name(dance_gnutls_result(session)), NULL);
	return code;
}

START_TEST(the_host_keeps_its_pointer_hook_and_verify_function)
{
	struct pair *const pair = PAIR(VERIFIER(.unsignalled = true), .chain = {world.sensor},
				       .priority = versions[_i]);
	int calls = 0;

	gnutls_session_set_ptr(pair->server.session, &calls);
	gnutls_handshake_set_hook_function(pair->server.session, GNUTLS_HANDSHAKE_CLIENT_HELLO,
					   GNUTLS_HOOK_POST, hosts_hook);
	gnutls_session_set_verify_function(pair->server.session, hosts_verify);
	assert_handshake(pair, OK, 0);
	ck_assert_int_eq(calls, 101);
}
END_TEST

START_TEST(the_host_may_decide_after_the_handshake)
{
	VERIFIER(.unsignalled = true);
	for (int honest = 0; honest <= 1; honest++) {
		struct pair *const pair =
			PAIR(world.verifier, .chain = {honest ? world.sensor : world.impostor},
			     .priority = versions[_i]);

		gnutls_session_set_verify_function(pair->server.session, NULL);
		ck_assert(pair_shake(pair));
		assert_reason(pair_result(pair), DANCE_UNVERIFIED);
		ck_assert_int_eq(dance_gnutls_verify(pair->server.session),
				 honest ? 0 : GNUTLS_E_INSUFFICIENT_CREDENTIALS);
		assert_reason(pair_result(pair), honest ? OK : DANCE_NO_MATCH);
		pair_close(pair);
	}
}
END_TEST

static int reauthenticate(struct pair *pair)
{
	int code;

	for (int i = 0;
	     (code = dance_gnutls_reauth(pair->server.session)) == GNUTLS_E_AGAIN && i < 8; i++) {
		pair_client_reads(pair);
		while (dance_result_reason(pair_result(pair)) == DANCE_PENDING)
			loop_turn(pair->loop);
	}
	return code;
}

START_TEST(authenticates_after_the_handshake)
{
	VERIFIER(.unsignalled = !dance_gnutls_is_patched());
	for (int honest = 0; honest <= 1; honest++) {
		struct pair *const pair =
			PAIR(world.verifier, .chain = {honest ? world.sensor : world.impostor},
			     .name = dance_gnutls_is_patched() ? SENSOR : NULL);

		gnutls_certificate_server_set_request(pair->server.session, GNUTLS_CERT_IGNORE);
		ck_assert(pair_shake(pair));
		assert_reason(pair_result(pair), DANCE_UNVERIFIED);
		ck_assert_int_eq(reauthenticate(pair),
				 honest ? 0 : GNUTLS_E_INSUFFICIENT_CREDENTIALS);
		assert_reason(pair_result(pair), honest ? OK : DANCE_NO_MATCH);
		pair_close(pair);
	}
}
END_TEST

START_TEST(a_resumed_session_can_be_authenticated_again)
{
	struct pair *const first =
		PAIR(VERIFIER(.optional = false), .chain = {world.sensor}, .name = SENSOR);

	ck_assert(pair_shake(first));
	for (int honest = 0; honest <= 1; honest++) {
		struct pair *const pair = PAIR(
			world.verifier, .chain = {honest ? world.pump : world.impostor, world.ca},
			.name = "", .ticket = pair_ticket(first));

		dance_loop_new(&pair->loop);
		dance_gnutls_server_set_loop(pair->server.session, pair->loop, note_ready,
					     &(bool){false});
		ck_assert(pair_shake(pair) && gnutls_session_is_resumed(pair->server.session));

		const char *const kept = dance_result_name(pair_result(pair));

		ck_assert_pstr_eq(kept, SENSOR);
		ck_assert_int_eq(reauthenticate(pair),
				 honest ? 0 : GNUTLS_E_INSUFFICIENT_CREDENTIALS);
		ck_assert_pstr_eq(dance_result_name(pair_result(pair)), honest ? PUMP : NULL);
		ck_assert_str_eq(kept, honest ? PUMP : "");
		dance_loop_free(pair->loop);
		pair_close(pair);
	}
	pair_close(first);
}
END_TEST

SUITE(handshake)
{
	tcase_add_unchecked_fixture(tests, world_create, NULL);
	tcase_add_checked_fixture(tests, world_enter, world_leave);
	ADD_IF_PATCHED(ADD(authenticates_certificates_chains_and_raw_keys));
	ADD_IF_PATCHED(ADD(refusals_and_aborts_have_their_alerts));
	ADD_EACH(serves_unsignalled_clients, versions);
	ADD_EACH(a_certificate_without_its_key_gets_no_name, versions);
	ADD_IF_PATCHED(ADD(judges_the_bytes_of_the_extension));
	ADD(the_extension_in_a_client_hello_is_illegal);
	ADD_IF_PATCHED(ADD(a_client_sends_its_name_only_if_asked));
	ADD(the_extension_is_an_error_only_on_stock_gnutls);
	ADD_EACH(a_shared_key_is_no_proof, versions);
	ADD_EACH(a_lookup_suspends_only_its_own_handshake, versions);
	ADD_EACH(the_host_keeps_its_pointer_hook_and_verify_function, versions);
	ADD_EACH(the_host_may_decide_after_the_handshake, versions);
	ADD(authenticates_after_the_handshake);
	ADD_IF_PATCHED(ADD(a_resumed_session_can_be_authenticated_again));
}
