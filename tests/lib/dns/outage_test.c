/* DNS misbehaves, then comes back. Nobody is wrongly admitted, and no restart is needed. */
#include "support/world.h"

#include <unistd.h>

#define OK DANCE_AUTHENTICATED

/* Far more than recovery takes, and far less than the minute for which libunbound would sulk. */
enum {
	PATIENCE = 20
};

static const struct outage {
	enum relay_mode mode;
	bool killed, warm;
} outages[] = {
	{.killed = true, .warm = true},
	{.mode = HANG, .warm = true},
	{.mode = GARBLE, .warm = true},
	{.killed = true},
	{.mode = GARBLE},
	{.mode = STRIP_DNSSEC},
};

static void assert_refuses_for_now(const char *name)
{
	dance_result *result;

	dance_verify(&result, world.verifier, name, &world.sensor->der, 1);
	ck_assert_msg(dance_result_is_temporary(result), "%s: %s", name,
		      dance_result_message(result));
	dance_result_free(result);
}

START_TEST(service_resumes_after_an_outage)
{
	const struct outage outage = outages[_i];

	if (outage.killed)
		world.port = lab_port();
	VERIFIER(.timeout_ms = 500);
	ck_assert(!outage.warm || recovers_within("warm.ee.example.com", PATIENCE));
	if (outage.killed)
		lab_do("stop");
	dns_relay.mode = outage.mode;
	ck_assert(!outage.warm || ask("warm.ee.example.com", world.sensor) == OK);
	assert_refuses_for_now(SENSOR);
	assert_refuses_for_now("a.keyed.example.com");
	time_passes(3);
	assert_refuses_for_now("x.ee.example.com");
	if (outage.killed)
		lab_do("start");
	dns_relay.mode = PASS;
	ck_assert(recovers_within(SENSOR, PATIENCE) &&
		  recovers_within("a.keyed.example.com", PATIENCE));
	ck_assert_int_ne(ask(SENSOR, world.impostor), OK);
}
END_TEST

START_TEST(an_outage_does_not_stretch_a_ttl)
{
	VERIFIER(.timeout_ms = 1000);
	ck_assert(recovers_within(SENSOR, PATIENCE));
	dns_relay.mode = HANG;
	time_passes(280);
	ck_assert_int_eq(ask(SENSOR, world.sensor), OK);
	time_passes(21);
	assert_refuses_for_now(SENSOR);
}
END_TEST

START_TEST(a_truncated_answer_is_fetched_over_tcp)
{
	dns_relay.mode = TRUNCATE;
	VERIFIER(.optional = false);
	ck_assert_int_eq(ask(SENSOR, world.sensor), OK);
	ck_assert_int_eq(ask(SENSOR, world.impostor), DANCE_NO_MATCH);
	ck_assert_uint_gt(dns_relay.tcp_queries, 0);
}
END_TEST

START_TEST(a_slow_resolver_is_waited_for)
{
	dns_relay.slow_ms = 1500;
	VERIFIER(.optional = false);
	ck_assert_int_eq(ask(SENSOR, world.sensor), OK);
	ck_assert_int_eq(ask("a.slow.example.com", world.sensor), OK);
}
END_TEST

START_TEST(a_zones_key_may_roll_without_warning)
{
	VERIFIER(.optional = false);
	ck_assert_int_eq(ask("a.keyed.example.com", world.sensor), OK);
	lab_do("roll");
	time_passes(3);
	ck_assert(recovers_within("alias.example.com", PATIENCE));
	ck_assert_int_eq(ask("a.bogus.example.com", world.sensor), DANCE_DNS_BOGUS);
}
END_TEST

static const int64_t steps[] = {-400 * 86400L, 400 * 86400L};

START_TEST(service_resumes_after_the_clock_steps)
{
	VERIFIER(.optional = false);
	ck_assert_int_eq(ask(SENSOR, world.sensor), OK);
	wall_clock_steps(steps[_i]);
	ck_assert_int_eq(ask(SENSOR, world.sensor), OK);
	assert_refuses_for_now("a.keyed.example.com");
	time_passes(301);
	assert_refuses_for_now(SENSOR);
	wall_clock_steps(-steps[_i]);
	ck_assert(recovers_within(SENSOR, PATIENCE) &&
		  recovers_within("a.keyed.example.com", PATIENCE));
}
END_TEST

static void count_call(void *calls)
{
	++*(int *)calls;
}

START_TEST(a_dead_zone_holds_up_nobody_else)
{
	static dance_result *results[10000];
	const int descriptors = open_descriptors();
	dance_loop *loop;
	int calls = 0;

	VERIFIER(.timeout_ms = 100000, .max_lookups = 64);
	dance_loop_new(&loop);
	ck_assert_int_eq(ask(SENSOR, world.sensor), OK);
	for (size_t i = 0; i < COUNT(results); i++)
		dance_verify_start(&results[i], world.verifier, loop,
				   text_kept("x.n%zu.dead.example.com", i), &world.sensor->der, 1,
				   count_call, &calls);
	for (int i = 0; i < 50; i++, usleep(20000))
		ck_assert_int_eq(ask(text_kept("n%d.ee.example.com", i), world.sensor), OK);
	ck_assert_int_le(open_descriptors() - descriptors, 64);
	assert_reason(results[COUNT(results) - 1], DANCE_PENDING);
	time_passes(101);
	ck_assert_int_eq(ask("a.keyed.example.com", world.sensor), OK);
	while (calls < (int)COUNT(results))
		loop_turn(loop);
	for (size_t i = 0; i < COUNT(results); i++) {
		ck_assert(dance_result_is_temporary(results[i]));
		dance_result_free(results[i]);
	}
	dance_loop_free(loop);
}
END_TEST

SUITE(outage)
{
	tcase_add_unchecked_fixture(tests, world_create, NULL);
	tcase_add_checked_fixture(tests, world_enter, world_leave);
	ADD_EACH(service_resumes_after_an_outage, outages);
	ADD(an_outage_does_not_stretch_a_ttl);
	ADD(a_truncated_answer_is_fetched_over_tcp);
	ADD(a_slow_resolver_is_waited_for);
	ADD(a_zones_key_may_roll_without_warning);
	ADD_EACH(service_resumes_after_the_clock_steps, steps);
	ADD(a_dead_zone_holds_up_nobody_else);
}
