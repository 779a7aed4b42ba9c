/* A handshake that fails late, or that outlasts the rules or records that it was judged by. */
#include "support/forge.h"
#include "support/world.h"

#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#define OK DANCE_AUTHENTICATED

static const char *const versions[] = {"NORMAL", TLS12};

static gnutls_datum_t sensor_ticket(const char *version)
{
	struct pair *const pair =
		PAIR(world.verifier, .chain = {world.sensor}, .priority = version);

	ck_assert(pair_shake(pair));

	const gnutls_datum_t ticket = pair_ticket(pair);

	pair_close(pair);
	return ticket;
}

static bool resumes(gnutls_datum_t ticket)
{
	struct pair *const pair = PAIR(world.verifier, .ticket = ticket);
	const bool resumed = pair_shake(pair) && dance_result_name(pair_result(pair)) != NULL;

	pair_close(pair);
	return resumed;
}

static void assert_no_name(const struct pair *pair)
{
	ck_assert_pstr_eq(dance_result_name(pair_result(pair)), NULL);
	ck_assert_ptr_null(dance_result_match(pair_result(pair)));
	ck_assert_int_ne(dance_result_alert(pair_result(pair)), 0);
}

START_TEST(a_replayed_hello_with_a_false_finished_gets_no_name)
{
	enum {
		HEADER = 5,
		FINISHED = 4 + 48
	};
	uint8_t record[8192] = {0};

	VERIFIER(.unsignalled = true);

	struct pair *const pair = PAIR(world.verifier, .ticket = sensor_ticket("NORMAL"));

	gnutls_handshake(pair->client.session);

	const size_t size = (size_t)recv(pair->server.fd, record, sizeof(record) - FINISHED, 0);

	memcpy(record + size, "\x14\0\0\x30", 4);
	record[3] = (uint8_t)((size - HEADER + FINISHED) >> 8);
	record[4] = (uint8_t)(size - HEADER + FINISHED);
	ck_assert(send(pair->client.fd, record, size + FINISHED, 0) > 0);
	ck_assert(gnutls_error_is_fatal(gnutls_handshake(pair->server.session)));
	assert_no_name(pair);
	dance_gnutls_verify(pair->server.session);
	assert_no_name(pair);
	pair_close(pair);
}
END_TEST

static int spoil_finished(gnutls_session_t session, unsigned type, unsigned when, unsigned incoming,
			  const gnutls_datum_t *message)
{
	(void)session, (void)type, (void)when;
	if (incoming)
		message->data[0] ^= 1;
	return 0;
}

static void spoil_next_finished(const struct pair *pair)
{
	gnutls_handshake_set_hook_function(pair->server.session, GNUTLS_HANDSHAKE_FINISHED,
					   GNUTLS_HOOK_PRE, spoil_finished);
}

START_TEST(a_wrong_finished_gets_no_name)
{
	VERIFIER(.unsignalled = true);
	for (int resumed = 0; resumed <= dance_gnutls_is_patched(); resumed++) {
		struct pair *const pair =
			PAIR(world.verifier, .chain = {world.sensor}, .priority = versions[_i],
			     .ticket = resumed ? sensor_ticket(versions[_i]) : (gnutls_datum_t){0});

		spoil_next_finished(pair);
		ck_assert(!pair_shake(pair));
		assert_no_name(pair);
		ck_assert_int_lt(dance_gnutls_verify(pair->server.session), 0);
		assert_no_name(pair);
		pair_close(pair);
	}
}
END_TEST

static int reauthenticate(struct pair *pair, bool by_libdance)
{
	int code = GNUTLS_E_AGAIN;

	for (int i = 0; code == GNUTLS_E_AGAIN && i < 8; i++) {
		code = by_libdance ? dance_gnutls_reauth(pair->server.session)
				   : gnutls_reauth(pair->server.session, 0);
		pair_client_reads(pair);
	}
	return code;
}

START_TEST(a_wrong_finished_after_the_handshake_gets_no_name)
{
	VERIFIER(.unsignalled = true);
	for (int by_libdance = !dance_gnutls_is_patched(); by_libdance <= 1; by_libdance++) {
		struct pair *const pair = PAIR(world.verifier, .chain = {world.sensor});

		ck_assert(pair_shake(pair));
		ck_assert_int_eq(reauthenticate(pair, by_libdance), 0);
		ck_assert_pstr_eq(dance_result_name(pair_result(pair)), SENSOR);
		gnutls_session_key_update(pair->client.session, 0);
		gnutls_record_recv(pair->server.session, pair->server.line, 1);
		ck_assert_pstr_eq(dance_result_name(pair_result(pair)), SENSOR);
		spoil_next_finished(pair);
		ck_assert(gnutls_error_is_fatal(reauthenticate(pair, by_libdance)));
		assert_no_name(pair);
		pair_close(pair);
	}
}
END_TEST

START_TEST(a_second_key_gets_no_name_in_a_handshake)
{
	const struct pki *const thief =
		FORGE(.extensions = ALT_NAMES(DNS_NAME(SENSOR)), .second_key = world.sensor->spki);

	VERIFIER(.unsignalled = true);
	for (int standing = 3; standing >= 0; standing--) {
		struct pair *const pair =
			PAIR(world.verifier, .chain = {thief}, .priority = versions[_i]);

		walls_stand(standing & 1, standing & 2);
		ck_assert(pair_shake(pair) == (standing == 0));
		assert_reason(pair_result(pair), standing == 0 ? OK : DANCE_BAD_CERTIFICATE);
		pair_close(pair);
	}
}
END_TEST

/* With no wall, it is given the ticket that 1.0.0 would have given it. */
START_TEST(a_ticket_that_a_second_key_earned_does_not_resume)
{
	struct pair *const pair =
		PAIR(VERIFIER(.optional = false),
		     .chain = {FORGE(.second_key = world.sensor->spki)}, .name = SENSOR);

	walls_stand(false, false);
	ck_assert(pair_shake(pair));
	for (int standing = 0; standing <= 3; standing++) {
		walls_stand(standing & 1, standing & 2);
		VERIFIER(.optional = false);
		ck_assert(resumes(pair_ticket(pair)) == (standing == 0));
	}
	pair_close(pair);
}
END_TEST

static int screen(gnutls_session_t session, unsigned type, unsigned when, unsigned incoming,
		  const gnutls_datum_t *message)
{
	(void)type, (void)when, (void)message;
	return incoming ? dance_gnutls_screen(session) : 0;
}

START_TEST(a_costly_certificate_is_refused_before_its_signature_is_read)
{
	const struct pki *const rsa = PKI(.algorithm = GNUTLS_PK_RSA);
	const struct pki *const clients[] = {
		FORGE(.key = world.sensor,
		      .extensions = ALT_NAMES(DNS_NAME(SENSOR),
					      TLV(0x86, forge_repeat(BYTES("a"), 2000)))),
		FORGE(.extensions = ALT_NAMES(forge_repeat(DNS_NAME("a"), 600))),
		FORGE(.key = rsa, .signer = world.ca,
		      .shown = forge_rsa_key(8192, forge_repeat(BYTES("\1"), 1000)))};

	for (int i = 0; i < 6; i++) {
		const bool optional = i >= 3, goes_on = i % 3 == 0 || i == 4;
		struct pair *const pair = PAIR(VERIFIER(.unsignalled = true, .optional = optional),
					       .chain = {clients[i % 3]});

		gnutls_handshake_set_hook_function(pair->server.session,
						   GNUTLS_HANDSHAKE_CERTIFICATE_VERIFY,
						   GNUTLS_HOOK_PRE, screen);
		ck_assert(pair_shake(pair) == goes_on);
		ck_assert((gnutls_sign_algorithm_get_client(pair->server.session) !=
			   GNUTLS_SIGN_UNKNOWN) == goes_on);
		assert_reason(pair_result(pair), i % 3 == 0 ? OK : DANCE_OVER_LIMIT);
		pair_close(pair);
	}
}
END_TEST

START_TEST(what_is_remembered_of_one_certificate_admits_no_other)
{
	VERIFIER(.optional = false);
	ck_assert_int_eq(ask(SENSOR, world.sensor), OK);
	walls_stand(false, true);
	ck_assert_int_eq(ask(SENSOR, FORGE(.second_key = world.sensor->spki)),
			 DANCE_BAD_CERTIFICATE);
	ck_assert_int_eq(ask(SENSOR, world.sensor), OK);

	dance_config *const config = CONFIG(.optional = false);

	dance_config_set_min_key_bits(config, 4096);
	dance_verifier_reconfigure(world.verifier, config);
	dance_config_free(config);
	ck_assert_int_eq(ask(SENSOR, world.sensor), DANCE_BAD_CERTIFICATE);
}
END_TEST

START_TEST(a_remembered_path_keeps_its_record_and_its_dates)
{
	const struct pki *const leaf = PKI(.names = {"two.example.com"}, .issuer = world.ca,
					   .from_day = -1, .until_day = 1);

	world_publish(false);
	lab_publish("two.example.com", 300, rdata_for(world.sensor, 2, 0, 1));
	lab_publish("two.example.com", 300, rdata_for(world.ca, 2, 1, 1));
	lab_do("start");
	VERIFIER(.optional = false);
	for (int i = 0; i < 2; i++) {
		dance_result *result;

		dance_verify(&result, world.verifier, "", (dance_bytes[]){leaf->der, world.ca->der},
			     2);
		ck_assert(dance_result_match(result) != NULL &&
			  dance_result_match(result)->selector == 1);
		dance_result_free(result);
	}
	wall_clock_steps(-2 * 86400);
	ck_assert_int_eq(ask("", leaf), DANCE_BAD_PATH);
	wall_clock_steps(4 * 86400);
	ck_assert_int_eq(ask("", leaf), DANCE_BAD_PATH);
}
END_TEST

static dance_config *next_rules;

static void reload(void)
{
	ck_assert_int_eq(dance_verifier_reconfigure(world.verifier, next_rules), DANCE_OK);
	dance_config_free(next_rules);
}

static void see_the_record_go(void)
{
	world_publish(false);
	time_passes(240);
	for (int i = 0; i < 3000 && ask(SENSOR, world.sensor) == OK; i++)
		usleep(10000);
	ck_assert_int_eq(ask(SENSOR, world.sensor), DANCE_DNS_ABSENT);
}

static int call_at_finished(gnutls_session_t session, unsigned type, unsigned when,
			    unsigned incoming, const gnutls_datum_t *message)
{
	(void)type, (void)when, (void)message;
	if (incoming)
		(*(void (**)(void))gnutls_session_get_ptr(session))();
	return 0;
}

/* The event comes after the verdict, just as the client's Finished arrives. */
static dance_reason shake_through(void (*event)(void), struct pair *pair, bool may_go_on)
{
	gnutls_session_set_ptr(pair->server.session, &event);
	gnutls_handshake_set_hook_function(pair->server.session, GNUTLS_HANDSHAKE_FINISHED,
					   GNUTLS_HOOK_PRE, call_at_finished);
	pair_shake(pair);

	const dance_reason reason = dance_result_reason(pair_result(pair));

	ck_assert((dance_result_alert(pair_result(pair)) == 0) == may_go_on);
	pair_close(pair);
	return reason;
}

START_TEST(a_reload_during_a_handshake_applies_to_it)
{
	const struct {
		struct rules_order after;
		const struct pki *client;
		dance_reason reason;
		bool may_go_on;
	} reloads[] = {
		{{.unsignalled = true}, world.sensor, OK, true},
		{{.unsignalled = true, .allow = PUMP}, world.sensor, DANCE_NOT_ALLOWED, false},
		{{.unsignalled = true, .allow = PUMP, .optional = true},
		 world.sensor,
		 DANCE_NOT_ALLOWED,
		 true},
		{{.unsignalled = true}, world.impostor, DANCE_NO_MATCH, false},
		{{.unsignalled = true}, NULL, DANCE_NO_CERTIFICATE, false},
	};

	for (size_t i = 0; i < COUNT(reloads) * (dance_gnutls_is_patched() ? 2 : 1); i++) {
		const size_t row = i % COUNT(reloads);

		VERIFIER(.unsignalled = true, .optional = true);

		const bool resumed = i >= COUNT(reloads) && reloads[row].client == world.sensor;
		struct pair *const pair = PAIR(
			world.verifier, .chain = {reloads[row].client}, .priority = versions[_i],
			.ticket = resumed ? sensor_ticket(versions[_i]) : (gnutls_datum_t){0});

		next_rules = world_config(&reloads[row].after);
		ck_assert_int_eq(shake_through(reload, pair, reloads[row].may_go_on),
				 reloads[row].reason);
	}
}
END_TEST

START_TEST(a_new_service_label_does_not_borrow_the_old_names_records)
{
	struct pair *const pair = PAIR(VERIFIER(.unsignalled = true), .chain = {world.sensor});

	next_rules = CONFIG(.unsignalled = true);
	dance_config_set_service(next_rules, "_smtp");
	ck_assert_int_eq(shake_through(reload, pair, false), DANCE_WRONG_SERVICE);
}
END_TEST

START_TEST(a_reload_after_the_handshake_leaves_its_verdict)
{
	struct pair *const pair = PAIR(VERIFIER(.unsignalled = true), .chain = {world.sensor});

	ck_assert(pair_shake(pair));
	assert_reason(pair_result(pair), OK);
	next_rules = CONFIG(.allow = PUMP);
	reload();
	assert_reason(pair_result(pair), OK);
	pair_close(pair);
}
END_TEST

static void do_nothing(void *unused)
{
	(void)unused;
}

START_TEST(a_reload_during_a_lookup_applies_to_it)
{
	dance_result *result;
	dance_loop *loop;

	dance_loop_new(&loop);
	dance_verify_start(&result, VERIFIER(.optional = false), loop, SENSOR, &world.sensor->der,
			   1, do_nothing, NULL);
	next_rules = CONFIG(.allow = PUMP);
	reload();
	loop_turn(loop);
	assert_reason(result, DANCE_NOT_ALLOWED);
	dance_result_free(result);
	dance_loop_free(loop);
}
END_TEST

START_TEST(a_record_that_goes_during_a_handshake_ends_it)
{
	ck_assert_int_eq(shake_through(see_the_record_go,
				       PAIR(VERIFIER(.unsignalled = true), .chain = {world.sensor}),
				       false),
			 DANCE_DNS_ABSENT);
}
END_TEST

static void ask_afresh(void)
{
	world_publish(false);
	ck_assert_int_eq(ask(SENSOR, world.sensor), DANCE_DNS_ABSENT);
}

START_TEST(a_record_that_goes_during_a_resumption_ends_it)
{
	VERIFIER(.unsignalled = true);

	const gnutls_datum_t ticket = sensor_ticket("NORMAL");

	ck_assert_int_eq(shake_through(ask_afresh,
				       PAIR(VERIFIER(.unsignalled = true), .ticket = ticket),
				       false),
			 DANCE_DNS_ABSENT);
}
END_TEST

/* Resuming gives a new ticket, which is no newer than the record that it holds. */
START_TEST(renewing_a_ticket_does_not_bring_it_back)
{
	VERIFIER(.unsignalled = true);

	const gnutls_datum_t ticket = sensor_ticket("NORMAL");
	dance_verifier *const elsewhere = verifier_from(CONFIG(.unsignalled = true));

	world_publish(false);
	lab_publish(SENSOR, 1, rdata_for(world.impostor, 3, 1, 1));
	lab_do("start");
	VERIFIER(.unsignalled = true);
	ck_assert_int_eq(ask(SENSOR, world.sensor), DANCE_NO_MATCH);
	time_passes(10);

	struct pair *const pair = PAIR(elsewhere, .ticket = ticket);

	ck_assert(pair_shake(pair) && !resumes(pair_ticket(pair)));
	pair_close(pair);
	dance_verifier_free(elsewhere);
}
END_TEST

/* The ticket has 300 s; what the server learns instead lasts for a second or two. */
START_TEST(a_ticket_stays_dead_once_its_record_was_seen_to_go)
{
	VERIFIER(.unsignalled = true);

	const gnutls_datum_t ticket = sensor_ticket("NORMAL");
	const bool in_child = _i == 2;
	int status;

	VERIFIER(.unsignalled = true);
	ck_assert(resumes(ticket));
	world_publish(false);
	if (_i == 1) {
		lab_publish(SENSOR, 1, rdata_for(world.impostor, 3, 1, 1));
		lab_do("start");
	}
	if (!in_child)
		ck_assert_int_ne(ask(SENSOR, world.sensor), OK);
	else if (fork() == 0)
		_exit(ask(SENSOR, world.sensor) == OK);
	ck_assert(!in_child || (wait(&status) > 0 && status == 0));
	time_passes(61);
	ask("absent.example.com", world.sensor); /* and the cache is swept */
	ck_assert(!resumes(ticket));
}
END_TEST

SUITE(stale)
{
	tcase_add_unchecked_fixture(tests, world_create, NULL);
	tcase_add_checked_fixture(tests, world_enter, world_leave);
	ADD_IF_PATCHED(ADD(a_replayed_hello_with_a_false_finished_gets_no_name));
	ADD_EACH(a_wrong_finished_gets_no_name, versions);
	ADD(a_wrong_finished_after_the_handshake_gets_no_name);
	ADD_EACH(a_second_key_gets_no_name_in_a_handshake, versions);
	ADD_IF_PATCHED(ADD(a_ticket_that_a_second_key_earned_does_not_resume));
	ADD(a_costly_certificate_is_refused_before_its_signature_is_read);
	ADD(a_remembered_path_keeps_its_record_and_its_dates);
	ADD(what_is_remembered_of_one_certificate_admits_no_other);
	ADD_EACH(a_reload_during_a_handshake_applies_to_it, versions);
	ADD(a_new_service_label_does_not_borrow_the_old_names_records);
	ADD(a_reload_after_the_handshake_leaves_its_verdict);
	ADD(a_reload_during_a_lookup_applies_to_it);
	ADD_IF_PATCHED(ADD(a_record_that_goes_during_a_resumption_ends_it));
	ADD_IF_PATCHED(ADD(renewing_a_ticket_does_not_bring_it_back));
	ADD(a_record_that_goes_during_a_handshake_ends_it);
	ADD_IF_PATCHED(tcase_add_loop_test(
		tests, a_ticket_stays_dead_once_its_record_was_seen_to_go, 0, 3));
}
