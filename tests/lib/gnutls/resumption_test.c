#include "support/world.h"

#define OK DANCE_AUTHENTICATED

static const char *const versions[] = {"NORMAL", TLS12};

struct visit {
	dance_reason reason;
	bool admitted, resumed;
	gnutls_datum_t ticket;
};

static struct visit visit(struct pair *pair)
{
	struct visit made = {.admitted = pair_shake(pair)};

	made.reason = dance_result_reason(pair_result(pair));
	made.resumed = gnutls_session_is_resumed(pair->server.session);
	if (made.admitted &&
	    (gnutls_session_get_flags(pair->client.session) & GNUTLS_SFLAGS_SESSION_TICKET))
		made.ticket = pair_ticket(pair);
	pair_close(pair);
	return made;
}

#define VISIT(...) visit(PAIR(world.verifier, __VA_ARGS__))
#define SENSOR_VISIT(version, kept)                                                                \
	VISIT(.chain = {world.sensor}, .priority = (version), .ticket = (kept))

START_TEST(a_ticket_keeps_the_name_and_needs_no_lookup)
{
	const struct client_order orders[] = {
		{.chain = {world.sensor}, .name = "x.ee.example.com"},
		{.chain = {world.sensor}, .name = "y.ee.example.com", .raw_key = true},
		{.chain = {world.pump, world.ca}, .name = PUMP},
	};

	for (size_t i = 0; i < COUNT(orders); i++) {
		gnutls_datum_t ticket =
			visit(pair_open(VERIFIER(.optional = false), &orders[i])).ticket;

		VERIFIER(.optional = false);
		dns_relay.queries = 0;
		for (int generation = 0; generation < 2; generation++) {
			struct pair *const pair = PAIR(world.verifier, .ticket = ticket);

			ck_assert(pair_shake(pair) &&
				  gnutls_session_is_resumed(pair->server.session));
			ck_assert_pstr_eq(dance_result_name(pair_result(pair)), orders[i].name);
			ticket = pair_ticket(pair);
			pair_close(pair);
		}
		ck_assert_uint_eq(dns_relay.queries, 0);
	}
}
END_TEST

START_TEST(resuming_again_and_again_never_passes_the_ttl)
{
	VERIFIER(.unsignalled = true);

	const gnutls_datum_t ticket = SENSOR_VISIT(versions[_i], (gnutls_datum_t){0}).ticket;

	world_publish(false);
	time_passes(200);

	const struct visit second = SENSOR_VISIT(versions[_i], ticket);

	ck_assert(second.resumed && second.reason == OK);
	time_passes(101);
	wall_clock_steps(-90);

	const struct visit third =
		SENSOR_VISIT(versions[_i], second.ticket.data != NULL ? second.ticket : ticket);

	ck_assert(!third.resumed && !third.admitted && third.reason == DANCE_DNS_ABSENT);
}
END_TEST

START_TEST(an_old_ticket_resumes_once_the_name_is_checked_again)
{
	VERIFIER(.unsignalled = true);

	const gnutls_datum_t ticket = SENSOR_VISIT(versions[_i], (gnutls_datum_t){0}).ticket;

	time_passes(301);

	const struct visit full = SENSOR_VISIT(versions[_i], ticket),
			   again = SENSOR_VISIT(versions[_i], ticket);

	ck_assert(!full.resumed && full.reason == OK);
	ck_assert(again.resumed && again.reason == OK);
}
END_TEST

START_TEST(a_ticket_is_held_to_the_present_allow_list)
{
	VERIFIER(.unsignalled = true);

	const gnutls_datum_t ticket = SENSOR_VISIT(versions[_i], (gnutls_datum_t){0}).ticket;

	VERIFIER(.unsignalled = true, .allow = PUMP);

	const struct visit later = SENSOR_VISIT(versions[_i], ticket);

	ck_assert(!later.resumed && !later.admitted && later.reason == DANCE_NOT_ALLOWED);
}
END_TEST

START_TEST(a_ticket_with_no_verdict_never_authenticates)
{
	struct pair *const plain = PAIR(NULL, .chain = {world.impostor}, .priority = versions[_i]);

	gnutls_certificate_server_set_request(plain->server.session, GNUTLS_CERT_REQUEST);

	const gnutls_datum_t ticket = visit(plain).ticket;

	VERIFIER(.unsignalled = true);

	const struct visit later =
		VISIT(.chain = {world.impostor}, .priority = versions[_i], .ticket = ticket);

	ck_assert(!later.admitted);
	ck_assert_int_eq(later.reason, dance_gnutls_is_patched() ? DANCE_NO_MATCH : DANCE_NO_PROOF);
}
END_TEST

START_TEST(a_guest_resumes_as_a_guest_unless_its_claim_failed)
{
	VERIFIER(.optional = true);

	const gnutls_datum_t silent = VISIT(.name = NULL).ticket,
			     failed = VISIT(.chain = {world.impostor}, .name = SENSOR).ticket;
	struct pair *const pair = PAIR(world.verifier, .ticket = silent);

	ck_assert(pair_shake(pair) && gnutls_session_is_resumed(pair->server.session));
	ck_assert_int_eq(dance_gnutls_verify(pair->server.session), 0);
	assert_reason(pair_result(pair), DANCE_NO_CERTIFICATE);
	pair_close(pair);
	ck_assert_int_eq(VISIT(.chain = {world.sensor}, .name = SENSOR, .ticket = failed).reason,
			 OK);
	VERIFIER(.optional = false);
	ck_assert(!VISIT(.ticket = silent).admitted);
}
END_TEST

/* The client's copy has the lifetime, and then the mask for the ticket's age. */
static void falsify_age(gnutls_datum_t ticket)
{
	uint8_t *at = ticket.data + ticket.size - 9;

	while (at > ticket.data && (memcmp(at, "\0\0\x0e\x10", 4) != 0 || at[8] != 4))
		at--;
	ck_assert(at > ticket.data);
	at[4] ^= 0x40;
}

/* The server unpacks the ticket, with its chain, then finds it too old and starts afresh. */
static struct pair *with_a_passed_over_ticket(const char *version)
{
	const bool is_tls12 = strcmp(version, TLS12) == 0;
	struct pair *const victim =
		PAIR(world.verifier, .chain = {world.sensor}, .priority = version);

	gnutls_db_set_cache_expiration(victim->server.session, 3600);

	const gnutls_datum_t ticket = visit(victim).ticket;

	if (!is_tls12)
		falsify_age(ticket);

	struct pair *const thief = PAIR(world.verifier, .priority = version, .ticket = ticket);

	gnutls_db_set_cache_expiration(thief->server.session, 3600);
	if (is_tls12) {
		ck_assert_int_eq(gnutls_handshake(thief->client.session), GNUTLS_E_AGAIN);
		wall_clock_steps(3601);
	}
	return thief;
}

START_TEST(a_passed_over_ticket_leaves_no_identity_behind)
{
	for (int optional = 0; optional <= 1; optional++) {
		VERIFIER(.unsignalled = true, .optional = optional);

		struct pair *const thief = with_a_passed_over_ticket(versions[_i]);
		const bool admitted = pair_shake(thief);
		unsigned count = 0;

		ck_assert(!gnutls_session_is_resumed(thief->server.session) &&
			  (optional || !admitted));
		/*
		 * In TLS 1.3 the trap is seen to be there: GnuTLS still shows the victim's
		 * certificate.
		 */
		ck_assert(_i == 1 ||
			  gnutls_certificate_get_peers(thief->server.session, &count) != NULL);
		dance_gnutls_verify(thief->server.session);
		ck_assert_pstr_eq(dance_result_name(pair_result(thief)), NULL);
		pair_close(thief);
	}
}
END_TEST

START_TEST(a_resumed_client_has_no_name_until_it_finishes)
{
	VERIFIER(.optional = false);

	struct pair *const pair = PAIR(
		world.verifier, .ticket = VISIT(.chain = {world.sensor}, .name = SENSOR).ticket);

	/* This is all that a replayed ClientHello, with any early data, gets. */
	gnutls_handshake(pair->client.session);
	ck_assert_int_eq(gnutls_handshake(pair->server.session), GNUTLS_E_AGAIN);
	ck_assert(gnutls_session_is_resumed(pair->server.session));
	assert_reason(pair_result(pair), DANCE_UNVERIFIED);
	ck_assert_int_eq(visit(pair).reason, OK);
}
END_TEST

START_TEST(a_tls12_ticket_proves_nothing_in_tls13)
{
	VERIFIER(.unsignalled = true, .optional = true);

	struct pair *const thief =
		PAIR(world.verifier, .ticket = SENSOR_VISIT(TLS12, (gnutls_datum_t){0}).ticket);

	gnutls_certificate_server_set_request(thief->server.session, GNUTLS_CERT_IGNORE);
	ck_assert(pair_shake(thief) &&
		  gnutls_protocol_get_version(thief->server.session) == GNUTLS_TLS1_3);
	ck_assert(!gnutls_session_is_resumed(thief->server.session));
	ck_assert_pstr_eq(dance_result_name(pair_result(thief)), NULL);
	pair_close(thief);
}
END_TEST

static int spoil_second_ticket(gnutls_session_t session, unsigned type, unsigned when,
			       unsigned incoming, const gnutls_datum_t *message)
{
	int *const hellos = gnutls_session_get_ptr(session);

	(void)type, (void)when, (void)incoming;
	if (++*hellos == 2)
		message->data[message->size - 100] ^= 1;
	return 0;
}

START_TEST(a_ticket_before_a_hello_retry_request_proves_nothing)
{
	VERIFIER(.optional = false);

	struct pair *const thief = PAIR(
		world.verifier, .ticket = VISIT(.chain = {world.sensor}, .name = SENSOR).ticket);
	int hellos = 0;

	gnutls_priority_set_direct(thief->server.session, "NORMAL:-GROUP-ALL:+GROUP-SECP384R1",
				   NULL);
	gnutls_certificate_server_set_request(thief->server.session, GNUTLS_CERT_IGNORE);
	gnutls_session_set_ptr(thief->server.session, &hellos);
	gnutls_handshake_set_hook_function(thief->server.session, GNUTLS_HANDSHAKE_CLIENT_HELLO,
					   GNUTLS_HOOK_PRE, spoil_second_ticket);
	pair_shake(thief);
	ck_assert(hellos == 2 && !gnutls_session_is_resumed(thief->server.session));
	ck_assert_pstr_eq(dance_result_untrusted_claim(pair_result(thief)), NULL);
	pair_close(thief);
}
END_TEST

SUITE(resumption)
{
	tcase_add_unchecked_fixture(tests, world_create, NULL);
	tcase_add_checked_fixture(tests, world_enter, world_leave);
	ADD_IF_PATCHED(ADD(a_ticket_keeps_the_name_and_needs_no_lookup));
	ADD_IF_PATCHED(ADD_EACH(resuming_again_and_again_never_passes_the_ttl, versions));
	ADD_IF_PATCHED(ADD_EACH(an_old_ticket_resumes_once_the_name_is_checked_again, versions));
	ADD_IF_PATCHED(ADD_EACH(a_ticket_is_held_to_the_present_allow_list, versions));
	ADD_EACH(a_ticket_with_no_verdict_never_authenticates, versions);
	ADD_IF_PATCHED(ADD(a_guest_resumes_as_a_guest_unless_its_claim_failed));
	ADD_EACH(a_passed_over_ticket_leaves_no_identity_behind, versions);
	ADD_IF_PATCHED(ADD(a_resumed_client_has_no_name_until_it_finishes));
	ADD_IF_PATCHED(ADD(a_tls12_ticket_proves_nothing_in_tls13));
	ADD_IF_PATCHED(ADD(a_ticket_before_a_hello_retry_request_proves_nothing));
}
