#include "support/world.h"

#include <sys/socket.h>
#include <unistd.h>

#define OK DANCE_AUTHENTICATED

/* The relay, which counts queries and misbehaves to order, and nsd itself. */
static void use_resolvers(uint16_t first, uint16_t second, unsigned timeout_ms)
{
	dance_config *const config = lab_config(first);

	dance_config_add_resolver(config, text_kept("127.0.0.1:%u", second));
	dance_config_allow_any(config);
	dance_config_set_dns_timeout(config, timeout_ms);
	world_verifier(config);
}

static const char *message_for(const char *name)
{
	dance_result *result;

	dance_verify(&result, world.verifier, name, &world.sensor->der, 1);

	const char *const message = text_kept("%s", dance_result_message(result));

	dance_result_free(result);
	return message;
}

START_TEST(the_second_hears_nothing_while_the_first_answers)
{
	use_resolvers(lab_port(), world.port, 60000);
	for (int i = 0; i < 20; i++)
		ck_assert_int_eq(ask(text_kept("d%d.ee.example.com", i), world.sensor), OK);
	ck_assert_int_eq(ask("none.example.com", world.sensor), DANCE_DNS_ABSENT);
	ck_assert_int_eq(ask("a.unsigned.example.com", world.sensor), DANCE_DNS_UNSIGNED);
	ck_assert_int_eq(ask("a.bogus.example.com", world.sensor), DANCE_DNS_BOGUS);
	ck_assert_uint_eq(dns_relay.queries, 0);
}
END_TEST

static void fail_reply(uint8_t *packet, ssize_t *size)
{
	packet[3] = (packet[3] & 0xf0) | 2; /* SERVFAIL, and nothing after the question */
	memset(packet + 6, 0, 6);
	*size = 12 + (ssize_t)strlen((char *)packet + 12) + 5;
}

static const bool is_silent[] = {true, false};

START_TEST(the_second_takes_over_within_the_deadline)
{
	if (is_silent[_i])
		dns_relay.mode = HANG;
	else
		dns_relay.alter = fail_reply;
	use_resolvers(world.port, lab_port(), 6000);
	for (int i = 0; i < 3; i++)
		ck_assert_int_eq(ask(text_kept("d%d.ee.example.com", i), world.sensor), OK);
	ck_assert_uint_gt(dns_relay.queries, 0);
}
END_TEST

START_TEST(a_timeout_names_the_resolvers)
{
	uint16_t port = 0;
	const int silent = loopback_socket(SOCK_DGRAM, &port);

	dns_relay.mode = HANG;
	use_resolvers(world.port, port, 200);

	const char *const message = message_for(SENSOR);

	assert_contains(message, text_kept("%u", world.port));
	assert_contains(message, text_kept("%u", port));
	close(silent);
}
END_TEST

static void use_primary(uint16_t primary, uint16_t resolver)
{
	dance_config *const config = lab_config(resolver);

	dance_config_allow_any(config);
	dance_config_add_primary(config, "example.com", text_kept("127.0.0.1:%u", primary));
	dance_config_set_dns_timeout(config, 6000);
	world_verifier(config);
}

START_TEST(a_primary_is_asked_first_and_only_for_its_zone)
{
	use_primary(lab_port(), world.port);
	ck_assert_int_eq(ask(SENSOR, world.sensor), OK);
	ck_assert_uint_eq(dns_relay.tlsa_queries, 0);
	ck_assert_int_eq(ask("a.fleet.test", world.sensor), OK);
	ck_assert_uint_gt(dns_relay.tlsa_queries, 0);
}
END_TEST

START_TEST(a_primary_that_is_down_or_strips_signatures_is_passed_over)
{
	dns_relay.mode = is_silent[_i] ? HANG : STRIP_DNSSEC;
	use_primary(world.port, lab_port());
	ck_assert_int_eq(ask(SENSOR, world.sensor), OK);
	ck_assert_int_eq(ask(SENSOR, world.impostor), DANCE_NO_MATCH);

	const uint64_t lookups = dance_verifier_count(world.verifier, DANCE_COUNT_LOOKUPS);

	time_passes(61); /* the resolver's word is not kept for its whole TTL */
	ck_assert_int_eq(ask(SENSOR, world.impostor), DANCE_NO_MATCH);
	ck_assert_uint_gt(dance_verifier_count(world.verifier, DANCE_COUNT_LOOKUPS), lookups);
}
END_TEST

START_TEST(each_dnssec_failure_names_its_cause)
{
	VERIFIER(.optional = false);
	assert_contains(message_for("a.stale.example.com"), "expired, or this machine's clock");
	assert_contains(message_for("a.unsigned.example.com"), "not in a zone that is signed");
	dns_relay.mode = STRIP_DNSSEC;
	VERIFIER(.optional = false);
	assert_contains(message_for(SENSOR), "resolver strips DNSSEC");
	dns_relay.mode = PASS;
	wall_clock_steps(-10 * 86400L);
	VERIFIER(.optional = false);
	assert_contains(message_for(SENSOR), "not valid yet");
}
END_TEST

SUITE(failover)
{
	tcase_add_unchecked_fixture(tests, world_create, NULL);
	tcase_add_checked_fixture(tests, world_enter, world_leave);
	ADD(the_second_hears_nothing_while_the_first_answers);
	ADD_EACH(the_second_takes_over_within_the_deadline, is_silent);
	ADD(a_timeout_names_the_resolvers);
	ADD(a_primary_is_asked_first_and_only_for_its_zone);
	ADD_EACH(a_primary_that_is_down_or_strips_signatures_is_passed_over, is_silent);
	ADD(each_dnssec_failure_names_its_cause);
}
