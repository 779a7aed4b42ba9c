#include "support/world.h"

static dance_loop *loop;
static dance_watch *watch;
static int revocations;

static void tear_down(void)
{
	dance_watch_free(watch);
	dance_loop_free(loop);
}

static void on_revoked(void *unused)
{
	(void)unused;
	revocations++;
}

static void watch_sensor(const char *name, unsigned grace_ms)
{
	dance_result *result;

	ck_assert(recovers_within(name, 20) && dance_loop_new(&loop) == DANCE_OK);
	dance_verify(&result, world.verifier, name, &world.impostor->der, 1);
	ck_assert_int_eq(dance_watch_new(&watch, loop, result, grace_ms, on_revoked, NULL),
			 DANCE_E_INVALID);
	dance_result_free(result);
	dance_verify(&result, world.verifier, name, &world.sensor->der, 1);
	ck_assert_int_eq(dance_watch_new(&watch, loop, result, grace_ms, on_revoked, NULL),
			 DANCE_OK);
	dance_result_free(result);
}

static dance_reason after(int64_t seconds)
{
	time_passes(seconds);
	dance_loop_process(loop);
	while (dance_result_reason(dance_watch_result(watch)) == DANCE_PENDING)
		loop_turn(loop);
	return dance_result_reason(dance_watch_result(watch));
}

START_TEST(a_connection_lasts_until_its_record_is_withdrawn)
{
	VERIFIER(.optional = true);
	watch_sensor(SENSOR, 3600000);
	ck_assert_int_eq(after(140), DANCE_UNVERIFIED);
	ck_assert_int_eq(after(161), DANCE_AUTHENTICATED);
	world_publish(false);
	ck_assert(after(250) == DANCE_AUTHENTICATED && revocations == 0);
	ck_assert(after(51) == DANCE_DNS_ABSENT && revocations == 1);
	after(1000);
	ck_assert_int_eq(revocations, 1);
}
END_TEST

START_TEST(an_outage_gets_the_grace_period_each_time)
{
	VERIFIER(.timeout_ms = 300);
	watch_sensor(SENSOR, 200000);
	dns_relay.mode = HANG;
	ck_assert(after(450) == DANCE_DNS_TIMEOUT && revocations == 0);
	dns_relay.mode = PASS;
	ck_assert(recovers_within(SENSOR, 20) && after(6) == DANCE_AUTHENTICATED);
	dns_relay.mode = HANG;
	ck_assert(after(450) == DANCE_DNS_TIMEOUT && revocations == 0);
	after(60);
	ck_assert_int_eq(revocations, 1);
}
END_TEST

START_TEST(the_descriptor_says_when_and_the_present_allow_list_counts)
{
	dance_config *const config = CONFIG(.allow = PUMP);

	VERIFIER(.optional = false);
	watch_sensor("fleeting.example.com", 3600000);
	dance_verifier_reconfigure(world.verifier, config);
	while (revocations == 0)
		loop_turn(loop);
	assert_reason(dance_watch_result(watch), DANCE_NOT_ALLOWED);
	dance_config_free(config);
}
END_TEST

START_TEST(new_rules_need_not_wait_for_the_record_to_expire)
{
	dance_config *const config = CONFIG(.allow = PUMP);
	dance_result *late;

	VERIFIER(.optional = false);
	watch_sensor(SENSOR, 3600000);
	dance_watch_recheck(watch);
	ck_assert_int_eq(after(0), DANCE_AUTHENTICATED);
	dance_verify(&late, world.verifier, SENSOR, &world.sensor->der, 1);
	dance_verifier_reconfigure(world.verifier, config);
	ck_assert_uint_eq(dance_verifier_count(world.verifier, DANCE_COUNT_ALLOW_PATTERNS), 1);
	for (int twice = 0; twice < 2; twice++) {
		dance_watch_recheck(watch);
		ck_assert(after(0) == DANCE_NOT_ALLOWED && revocations == 1);
	}
	dance_watch_free(watch);
	dance_watch_new(&watch, loop, late, 0, on_revoked, NULL);
	ck_assert(after(0) == DANCE_NOT_ALLOWED && revocations == 2);
	dance_result_free(late);
	dance_config_free(config);
}
END_TEST

START_TEST(counts_hits_and_the_time_that_lookups_take)
{
	dance_result *first, *second;

	VERIFIER(.optional = false);
	dance_verify(&first, world.verifier, "a.slow.example.com", &world.sensor->der, 1);
	dance_verify(&second, world.verifier, "a.slow.example.com", &world.sensor->der, 1);
	ck_assert(dance_result_lookup_microseconds(first) >= 300000 &&
		  dance_result_lookup_microseconds(second) == 0);
	for (dance_count count = DANCE_COUNT_CACHE_HITS; count <= DANCE_COUNT_CACHE_NAMES; count++)
		ck_assert_uint_eq(dance_verifier_count(world.verifier, count), 1);
	ck_assert_uint_le(dance_verifier_count(world.verifier, DANCE_COUNT_CACHE_BYTES), 256);
	dance_result_free(first);
	dance_result_free(second);
}
END_TEST

SUITE(watch)
{
	tcase_add_unchecked_fixture(tests, world_create, NULL);
	tcase_add_checked_fixture(tests, world_enter, world_leave);
	tcase_add_checked_fixture(tests, NULL, tear_down);
	ADD(a_connection_lasts_until_its_record_is_withdrawn);
	ADD(an_outage_gets_the_grace_period_each_time);
	ADD(the_descriptor_says_when_and_the_present_allow_list_counts);
	ADD(new_rules_need_not_wait_for_the_record_to_expire);
	ADD(counts_hits_and_the_time_that_lookups_take);
}
