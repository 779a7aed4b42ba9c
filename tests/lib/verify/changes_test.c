#include "support/world.h"

#include <poll.h>

#define OK DANCE_AUTHENTICATED

static dance_loop *loop;
static dance_watch *watch;
static dance_result *result;
static int calls;

static void set_up(void)
{
	VERIFIER(.optional = false);
	ck_assert_int_eq(dance_loop_new(&loop), DANCE_OK);
}

static void tear_down(void)
{
	dance_result_free(result);
	dance_watch_free(watch);
	dance_loop_free(loop);
}

static void count_call(void *unused)
{
	(void)unused;
	calls++;
}

static void judge(const char *name)
{
	dance_result_free(result);
	ck_assert_int_eq(dance_verify(&result, world.verifier, name, &world.sensor->der, 1),
			 DANCE_OK);
}

static void watch_sensor(void)
{
	judge(SENSOR);
	ck_assert_int_eq(dance_watch_new(&watch, loop, result, 0, count_call, NULL), DANCE_OK);
}

static void wait_for_call(void)
{
	for (calls = 0; calls == 0;)
		loop_turn(loop);
}

static uint64_t lookups(void)
{
	return dance_verifier_count(world.verifier, DANCE_COUNT_LOOKUPS);
}

static const struct {
	const char *asked, *changed;
	bool bears;
} hints[] = {
	{SENSOR, "Sensor.Example.COM.", true},
	{SENSOR, ".example.com", true},
	{SENSOR, ".", true},
	{SENSOR, "other.example.com", false},
	{SENSOR, "*.example.com", false},
	{SENSOR, "a." SENSOR, false},
	{SENSOR, ".fleet.test", false},
	{"a.b.ee.example.com", "*.ee.example.com", true},
	{"a.b.ee.example.com", "a.b.ee.example.com", true},
	{"a.b.ee.example.com", "sibling.b.ee.example.com", true},
	{"a.b.ee.example.com", "c.ee.example.com", false},
	{"alias.example.com", "a.keyed.example.com", true},
	{"alias.example.com", ".keyed.example.com", true},
	{"a.old.example.com", ".old.example.com", true},
	{"a.old.example.com", "a.new.example.com", true},
	{"none.example.com", "none.example.com", true},
	{"none.example.com", "*.example.com", true},
};

START_TEST(a_hint_ends_the_answers_that_it_bears_on)
{
	judge(hints[_i].asked);
	ck_assert(dance_result_is_current(result));
	ck_assert_int_eq(dance_verifier_name_changed(world.verifier, hints[_i].changed), DANCE_OK);
	ck_assert(dance_result_is_current(result) != hints[_i].bears);

	const dance_reason reason = dance_result_reason(result);
	const uint64_t before = lookups();

	judge(hints[_i].asked);
	assert_reason(result, reason);
	ck_assert_uint_eq(lookups() - before, hints[_i].bears);
}
END_TEST

START_TEST(a_hint_revokes_and_enrols_without_waiting_for_the_ttl)
{
	watch_sensor();
	world_publish(false);
	ck_assert_int_eq(ask(SENSOR, world.sensor), OK);
	dance_verifier_name_changed(world.verifier, SENSOR);
	wait_for_call();
	assert_reason(dance_watch_result(watch), DANCE_DNS_ABSENT);
	world_publish(true);
	ck_assert_int_eq(ask(SENSOR, world.sensor), DANCE_DNS_ABSENT);
	dance_verifier_name_changed(world.verifier, SENSOR);
	ck_assert_int_eq(ask(SENSOR, world.sensor), OK);
	ck_assert_int_eq(ask(SENSOR, world.impostor), DANCE_NO_MATCH);
	ck_assert_int_eq(dance_verifier_name_changed(world.verifier, ""), DANCE_E_INVALID);
}
END_TEST

static void hint_meanwhile(uint8_t *packet, ssize_t *size)
{
	(void)packet, (void)size;
	dance_verifier_name_changed(world.verifier, "a.ee.example.com");
	dns_relay.alter = NULL;
}

START_TEST(an_answer_that_was_on_its_way_is_not_kept)
{
	judge(SENSOR);
	dns_relay.alter = hint_meanwhile;
	dns_relay.tlsa_queries = 0;
	judge("a.ee.example.com");
	judge("a.ee.example.com");
	assert_reason(result, OK);
	ck_assert_uint_ge(dns_relay.tlsa_queries, 2);
}
END_TEST

START_TEST(a_ticket_dies_with_a_hint)
{
	struct pair *pair = PAIR(world.verifier, .chain = {world.sensor}, .name = SENSOR);

	ck_assert(pair_shake(pair));

	const gnutls_datum_t ticket = pair_ticket(pair);

	pair_close(pair);
	world_publish(false);
	VERIFIER(.optional = false);
	dance_verifier_name_changed(world.verifier, SENSOR);
	pair = PAIR(world.verifier, .ticket = ticket);
	ck_assert(!pair_shake(pair));
	pair_close(pair);
}
END_TEST

START_TEST(a_result_is_current_until_its_record_or_the_rules_end)
{
	dance_config *const config = CONFIG(.allow = SENSOR);

	judge(SENSOR);
	ck_assert_int_eq(dance_verifier_reconfigure(world.verifier, config), DANCE_OK);
	dance_config_free(config);
	ck_assert(!dance_result_is_current(result));
	judge(SENSOR);
	time_passes(290);
	ck_assert(dance_result_is_current(result));
	time_passes(11);
	ck_assert(!dance_result_is_current(result) && !dance_result_is_current(NULL));
}
END_TEST

START_TEST(a_remembered_path_is_not_valid_before_its_start)
{
	ck_assert_int_eq(ask(PUMP, world.pump), OK);
	wall_clock_steps(-2 * 86400L);
	ck_assert_int_eq(ask(PUMP, world.pump), DANCE_BAD_PATH);
}
END_TEST

static void reload(const char *anchor, uint16_t port)
{
	dance_config *const config = dance_config_new();

	dance_config_allow_any(config);
	dance_config_add_trust_anchor(config, scratch_path(anchor));
	dance_config_add_resolver(config, text_kept("127.0.0.1:%u", port));
	ck_assert_int_eq(dance_verifier_reload(world.verifier, config), DANCE_OK);
	dance_config_free(config);
}

START_TEST(a_reload_doubts_only_what_an_old_anchor_vouched_for)
{
	watch_sensor();
	reload("anchor", lab_port());
	dns_relay.queries = 0;
	ck_assert(ask(SENSOR, world.sensor) == OK && lookups() == 1);
	ck_assert(ask("a.fleet.test", world.sensor) == OK && dns_relay.queries == 0);
	reload("fleet.test.ds", lab_port());
	wait_for_call();
	assert_reason(dance_watch_result(watch), DANCE_DNS_UNSIGNED);
	ck_assert_int_eq(ask(SENSOR, world.sensor), DANCE_DNS_UNSIGNED);
	ck_assert_int_eq(ask("a.fleet.test", world.sensor), OK);
}
END_TEST

START_TEST(an_answer_under_an_old_anchor_admits_nobody_after_the_reload)
{
	struct pollfd answered = {dance_loop_fd(loop), POLLIN, 0};

	dance_verify_start(&result, world.verifier, loop, SENSOR, &world.sensor->der, 1, count_call,
			   NULL);
	ck_assert_int_eq(poll(&answered, 1, 60000), 1);
	reload("fleet.test.ds", lab_port());
	wait_for_call();
	ck_assert_ptr_null(dance_result_name(result));
}
END_TEST

START_TEST(each_label_is_tried_through_a_loop_too)
{
	const struct pki *const host = PKI(.names = {"keyed.example.com"}, .key = world.sensor);
	dance_config *const config = CONFIG(.optional = false);

	dance_config_add_service(config, "_none");
	dance_config_add_service(config, "a");
	dance_verify_start(&result, world_verifier(config), loop, "", &host->der, 1, count_call,
			   NULL);
	wait_for_call();
	ck_assert_pstr_eq(dance_result_name(result), "a.keyed.example.com");
}
END_TEST

static const char *probe_failure(void)
{
	dance_probe *probe;

	ck_assert_int_eq(dance_probe_start(&probe, world.verifier, loop, count_call, NULL),
			 DANCE_OK);
	ck_assert_ptr_nonnull(dance_probe_failure(probe));
	wait_for_call();

	const char *const failure = dance_probe_failure(probe);
	const char *const kept = failure == NULL ? NULL : text_kept("%s", failure);

	dance_probe_free(probe);
	return kept;
}

START_TEST(a_probe_needs_a_validated_answer_each_time)
{
	ck_assert_ptr_null(probe_failure());
	dns_relay.mode = STRIP_DNSSEC;

	const char *const failure = probe_failure();

	assert_contains(failure, "the zone ");
}
END_TEST

SUITE(changes)
{
	tcase_add_unchecked_fixture(tests, world_create, NULL);
	tcase_add_checked_fixture(tests, world_enter, world_leave);
	tcase_add_checked_fixture(tests, set_up, tear_down);
	ADD_EACH(a_hint_ends_the_answers_that_it_bears_on, hints);
	ADD(a_hint_revokes_and_enrols_without_waiting_for_the_ttl);
	ADD(an_answer_that_was_on_its_way_is_not_kept);
	ADD_IF_PATCHED(ADD(a_ticket_dies_with_a_hint));
	ADD(a_result_is_current_until_its_record_or_the_rules_end);
	ADD(a_reload_doubts_only_what_an_old_anchor_vouched_for);
	ADD(a_remembered_path_is_not_valid_before_its_start);
	ADD(an_answer_under_an_old_anchor_admits_nobody_after_the_reload);
	ADD(each_label_is_tried_through_a_loop_too);
	ADD(a_probe_needs_a_validated_answer_each_time);
}
