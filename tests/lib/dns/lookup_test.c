#include "support/world.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#define OK DANCE_AUTHENTICATED

static const struct {
	const char *name;
	dance_reason reason;
} names[] = {
	{SENSOR, OK},
	{"x.ee.example.com", OK},
	{"a.keyed.example.com", OK},
	{"a.fleet.test", OK},
	{"alias.example.com", OK},
	{"big.example.com", OK},
	{"absent.example.com", DANCE_DNS_ABSENT},
	{"host.example.com", DANCE_DNS_ABSENT},
	{"a.unsigned.example.com", DANCE_DNS_UNSIGNED},
	{"absent.unsigned.example.com", DANCE_DNS_UNSIGNED},
	{"to-unsigned.example.com", DANCE_DNS_UNSIGNED},
	{"alias.unsigned.example.com", DANCE_DNS_UNSIGNED},
	{"a.bogus.example.com", DANCE_DNS_BOGUS},
	{"to-bogus.example.com", DANCE_DNS_BOGUS},
	{"a.stale.example.com", DANCE_DNS_BOGUS},
	{"a.example.org", DANCE_DNS_FAILED},
};

START_TEST(only_a_secure_answer_counts)
{
	VERIFIER(.optional = false);
	ck_assert_str_eq(dance_reason_name(ask(names[_i].name, world.sensor)),
			 dance_reason_name(names[_i].reason));
	ck_assert_int_ne(ask(names[_i].name, world.impostor), OK);
}
END_TEST

START_TEST(a_zone_file_needs_no_packet)
{
	dance_config *const config = dance_config_new();
	const int descriptors = open_descriptors();

	dance_config_allow_any(config);
	dance_config_add_trust_anchor(config, scratch_path("anchor"));
	dance_config_add_zone_file(config, scratch_path("example.com.zone.signed"));
	dance_config_add_zone_file(config, scratch_path("keyed.example.com.zone.signed"));
	dance_config_add_zone_file(config, scratch_path("bogus.example.com.zone.signed"));
	world_verifier(config);
	ck_assert_int_eq(open_descriptors(), descriptors);
	ck_assert_int_eq(ask(SENSOR, world.sensor), OK);
	ck_assert_int_eq(ask("alias.example.com", world.sensor), OK);
	ck_assert_int_eq(ask("absent.example.com", world.sensor), DANCE_DNS_ABSENT);
	ck_assert_int_eq(ask("a.bogus.example.com", world.sensor), DANCE_DNS_BOGUS);
	ck_assert_int_eq(ask("a.stale.example.com", world.sensor), DANCE_DNS_FAILED);
	ck_assert_int_eq(ask("a.example.org", world.sensor), DANCE_DNS_FAILED);
}
END_TEST

START_TEST(stripped_signatures_are_bogus_and_nothing_is_printed)
{
	const int log = open(scratch_text("stderr", ""), O_WRONLY), saved = dup(STDERR_FILENO);
	struct stat printed;

	dup2(log, STDERR_FILENO);
	dns_relay.mode = STRIP_DNSSEC;
	VERIFIER(.optional = false);

	const dance_reason reason = ask(SENSOR, world.sensor);

	dup2(saved, STDERR_FILENO);
	ck_assert_int_eq(reason, DANCE_DNS_BOGUS);
	ck_assert(fstat(log, &printed) == 0 && printed.st_size == 0);
}
END_TEST

START_TEST(a_lookup_has_a_deadline)
{
	dance_result *result;

	dance_verify(&result, VERIFIER(.timeout_ms = 200), "a.dead.example.com", &world.sensor->der,
		     1);
	assert_reason(result, DANCE_DNS_TIMEOUT);
	ck_assert(dance_result_is_temporary(result));
	dance_result_free(result);
}
END_TEST

START_TEST(no_query_is_sent_for_a_name_that_is_refused_anyway)
{
	VERIFIER(.allow = ".ee.example.com");
	ck_assert_int_eq(ask(SENSOR, world.sensor), DANCE_NOT_ALLOWED);
	ck_assert_int_eq(ask("*.ee.example.com", world.sensor), DANCE_BAD_NAME);
	ck_assert_uint_eq(dns_relay.queries, 0);
}
END_TEST

static bool is_cached(const char *name)
{
	const unsigned before = dns_relay.tlsa_queries;

	ck_assert_int_ne(ask(name, world.impostor), OK);
	return dns_relay.tlsa_queries == before;
}

START_TEST(nothing_is_used_past_its_ttl)
{
	VERIFIER(.optional = false);
	dns_relay.mode = INFLATE_TTL;
	ck_assert(!is_cached(SENSOR) && !is_cached("alias.example.com") &&
		  !is_cached("fleeting.example.com"));
	ck_assert(is_cached(SENSOR) && is_cached("alias.example.com") &&
		  !is_cached("fleeting.example.com"));
	ck_assert_int_eq(ask("fleeting.example.com", world.sensor), OK);
	time_passes(101);
	ck_assert(is_cached(SENSOR) && !is_cached("alias.example.com"));
	world_publish(false);
	time_passes(200);
	ck_assert_int_eq(ask(SENSOR, world.sensor), DANCE_DNS_ABSENT);
}
END_TEST

START_TEST(a_name_in_use_is_refreshed_before_it_expires)
{
	dance_result *result = NULL;

	VERIFIER(.optional = false);
	ck_assert_int_eq(ask(SENSOR, world.sensor), OK);
	time_passes(240);
	for (int i = 0; i < 1000 && dance_result_expires(result) < time(NULL) + 200;
	     i++, usleep(10000)) {
		dance_result_free(result);
		dance_verify(&result, world.verifier, SENSOR, &world.sensor->der, 1);
	}
	dance_result_free(result);
	time_passes(100);
	ck_assert(is_cached(SENSOR));
}
END_TEST

static void count_call(void *calls)
{
	++*(int *)calls;
}

START_TEST(a_burst_for_one_name_shares_a_lookup)
{
	dance_result *results[100];
	dance_loop *loop;
	int calls = 0;

	VERIFIER(.optional = false);
	ck_assert_int_eq(dance_loop_new(&loop), DANCE_OK);
	for (size_t i = 0; i < COUNT(results); i++) {
		dance_verify_start(&results[i], world.verifier, loop, "a.slow.example.com",
				   i % 2 ? &world.sensor->der : &world.impostor->der, 1, count_call,
				   &calls);
		assert_reason(results[i], DANCE_PENDING);
	}
	ck_assert(dance_result_alert(results[1]) == 40 && dance_result_name(results[1]) == NULL);
	while (calls < 100)
		loop_turn(loop);
	for (size_t i = 0; i < COUNT(results); i++) {
		assert_reason(results[i], i % 2 ? OK : DANCE_NO_MATCH);
		dance_result_free(results[i]);
	}
	ck_assert_uint_le(dns_relay.tlsa_queries, 5); /* libunbound repeats a slow one */
	dance_loop_free(loop);
}
END_TEST

START_TEST(a_remembered_path_is_tied_to_the_name_chain_policy_and_dates)
{
	const struct pki *const forged = PKI(.names = {PUMP}, .key = world.pump, .issuer = world.ca,
					     .signer = world.impostor);
	dance_config *const config = CONFIG(.optional = false);

	VERIFIER(.optional = false);
	time_passes(86400 + 43200);
	for (int round = 0; round < 2; round++) {
		ck_assert_int_eq(ask(PUMP, world.pump), OK);
		ck_assert_int_eq(ask(PUMP, forged), DANCE_BAD_PATH);
		ck_assert_int_eq(ask("valve.fleet.example.com", world.pump), DANCE_NAME_MISMATCH);
	}
	wall_clock_steps(86400);
	ck_assert_int_eq(ask(PUMP, world.pump), DANCE_BAD_PATH);
	wall_clock_steps(-86400);
	ck_assert_int_eq(ask(PUMP, world.pump), OK);
	dance_config_set_usages(config, DANCE_USAGE_BIT(DANCE_DANE_EE));
	ck_assert_int_eq(dance_verifier_reconfigure(world.verifier, config), DANCE_OK);
	ck_assert_int_eq(ask(PUMP, world.pump), DANCE_NO_USABLE_RECORD);
	dance_config_free(config);
}
END_TEST

SUITE(lookup)
{
	tcase_add_unchecked_fixture(tests, world_create, NULL);
	tcase_add_checked_fixture(tests, world_enter, world_leave);
	ADD_EACH(only_a_secure_answer_counts, names);
	ADD(a_zone_file_needs_no_packet);
	ADD(stripped_signatures_are_bogus_and_nothing_is_printed);
	ADD(a_lookup_has_a_deadline);
	ADD(no_query_is_sent_for_a_name_that_is_refused_anyway);
	ADD(nothing_is_used_past_its_ttl);
	ADD(a_name_in_use_is_refreshed_before_it_expires);
	ADD(a_burst_for_one_name_shares_a_lookup);
	ADD(a_remembered_path_is_tied_to_the_name_chain_policy_and_dates);
}
