/* Hints from a real nameserver. */
#include "support/world.h"

#include <dance/svcb.h>

static void publish(const char *owner, uint16_t priority, const char *target, const char *param)
{
	dance_svcb *svcb;

	MUST(dance_svcb_make(&svcb, priority, target, &param, param != NULL) == DANCE_OK);

	const dance_bytes rdata = dance_svcb_get(svcb, 0)->rdata;

	lab_add("%s.example.com. 300 IN TYPE64 \\# %zu %s", owner, rdata.size, hex_of(rdata));
	dance_svcb_free(svcb);
}

static void publish_hints(void)
{
	static const char *const owners[] = {"sensor", "a.unsigned", "a.bogus", "a.slow"};

	world_publish(true);
	for (size_t i = 0; i < COUNT(owners); i++)
		publish(owners[i], 1, ".", "tls-supported-groups=24");
	publish("apex", 0, SENSOR, NULL);
	publish("apex", 1, ".", "tls-supported-groups=23");
	publish("apex.unsigned", 0, "apex.example.com", NULL);
	publish("circle", 0, "circle.example.com", NULL);
	publish("closed", 0, ".", NULL);
	publish("_dns.ns", 1, ".", "oots=dot:60");
	lab_add("_dns.hostile.example.com. 300 IN TYPE64 \\# 9 000100000c00020064");
	lab_add("odd.example.com. 300 IN TYPE64 \\# 5 0000012000");
	lab_add("example.com. 300 IN NS homeless.example.com.");
	lab_add("ns.example.com. 300 IN AAAA ::1");
	lab_do("start");
}

static const struct {
	const char *name;
	dance_svcb_state state;
} lookups[] = {
	{SENSOR, DANCE_SVCB_FOUND},
	{"apex.example.com", DANCE_SVCB_FOUND},
	{"a.unsigned.example.com", DANCE_SVCB_FOUND},
	{"apex.unsigned.example.com", DANCE_SVCB_FOUND},
	{"a.bogus.example.com", DANCE_SVCB_FAILED},
	{"host.example.com", DANCE_SVCB_ABSENT},
	{"none.unsigned.example.com", DANCE_SVCB_ABSENT},
	{"circle.example.com", DANCE_SVCB_UNUSABLE},
	{"closed.example.com", DANCE_SVCB_UNUSABLE},
	{"odd.example.com", DANCE_SVCB_UNUSABLE},
	{"_dns.hostile.example.com", DANCE_SVCB_UNUSABLE},
};

static void check_and_free(dance_svcb *svcb, dance_svcb_state state)
{
	const dance_svcb_record *const record = dance_svcb_get(svcb, 0);

	ck_assert_msg(dance_svcb_status(svcb) == state, "%s", dance_svcb_message(svcb));
	if (state == DANCE_SVCB_FOUND)
		ck_assert_str_eq(record->text, "1 . tls-supported-groups=24");
	else
		ck_assert_ptr_null(record);
	dance_svcb_free(svcb);
}

static void count_call(void *calls)
{
	++*(int *)calls;
}

START_TEST(looks_up_in_a_loop_and_blocking)
{
	dance_svcb *svcb;
	dance_loop *loop;
	int calls = 0;

	VERIFIER(0);
	ck_assert_int_eq(dance_loop_new(&loop), DANCE_OK);
	ck_assert_int_eq(dance_svcb_lookup_start(&svcb, world.verifier, loop, lookups[_i].name,
						 DANCE_TYPE_SVCB, count_call, &calls),
			 DANCE_OK);
	while (calls == 0)
		loop_turn(loop);
	check_and_free(svcb, lookups[_i].state);
	dance_loop_free(loop);
	ck_assert_int_eq(dance_svcb_lookup(&svcb, VERIFIER(0), lookups[_i].name, DANCE_TYPE_SVCB),
			 DANCE_OK);
	check_and_free(svcb, lookups[_i].state);
}
END_TEST

START_TEST(says_where_the_aliases_led_and_whether_all_were_signed)
{
	dance_config *const config = lab_config(world.port);
	dance_svcb *svcb;

	dance_config_allow_empty(config);
	dance_svcb_lookup(&svcb, world_verifier(config), "apex.example.com", DANCE_TYPE_SVCB);
	ck_assert_str_eq(dance_svcb_owner(svcb), SENSOR);
	ck_assert(dance_svcb_is_signed(svcb));
	dance_svcb_free(svcb);
	dance_svcb_lookup(&svcb, world.verifier, "apex.unsigned.example.com", DANCE_TYPE_SVCB);
	ck_assert(!dance_svcb_is_signed(svcb));
	check_and_free(svcb, DANCE_SVCB_FOUND);
	ck_assert_int_eq(ask(SENSOR, world.sensor), DANCE_NOT_ALLOWED);
}
END_TEST

START_TEST(may_be_freed_while_it_waits)
{
	dance_svcb *dropped, *kept;
	dance_loop *loop;
	int calls = 0;

	VERIFIER(0);
	ck_assert_int_eq(dance_loop_new(&loop), DANCE_OK);
	dance_svcb_lookup_start(&dropped, world.verifier, loop, "a.slow.example.com",
				DANCE_TYPE_SVCB, count_call, &calls);
	dance_svcb_lookup_start(&kept, world.verifier, loop, "a.slow.example.com", DANCE_TYPE_SVCB,
				count_call, &calls);
	check_and_free(dropped, DANCE_SVCB_PENDING);
	while (dance_svcb_status(kept) == DANCE_SVCB_PENDING)
		loop_turn(loop);
	check_and_free(kept, DANCE_SVCB_FOUND);
	dance_svcb_lookup_start(&kept, world.verifier, loop, "a.slow.example.com", DANCE_TYPE_SVCB,
				count_call, &calls);
	check_and_free(kept, DANCE_SVCB_FOUND);
	ck_assert_int_eq(calls, 1);
	dance_loop_free(loop);
}
END_TEST

START_TEST(shares_the_cache_without_touching_a_verdict)
{
	dance_svcb *svcb;

	dance_svcb_lookup(&svcb, VERIFIER(0), SENSOR, DANCE_TYPE_HTTPS);
	check_and_free(svcb, DANCE_SVCB_ABSENT);
	ck_assert_int_eq(ask(SENSOR, world.sensor), DANCE_AUTHENTICATED);
	dance_svcb_lookup(&svcb, world.verifier, SENSOR, DANCE_TYPE_SVCB);
	check_and_free(svcb, DANCE_SVCB_FOUND);
	dance_svcb_lookup(&svcb, world.verifier, "a.unsigned.example.com", DANCE_TYPE_SVCB);
	check_and_free(svcb, DANCE_SVCB_FOUND);
	ck_assert_int_eq(ask("a.unsigned.example.com", world.sensor), DANCE_DNS_UNSIGNED);
	ck_assert_int_eq(dance_svcb_lookup(&svcb, world.verifier, SENSOR, (dance_svcb_type)52),
			 DANCE_E_INVALID);
}
END_TEST

static void note_address(void *list, const char *name, const char *address)
{
	*(const char **)list = text_kept("%s %s=%s", *(const char **)list, name,
					 address != NULL ? address : "none");
}

START_TEST(finds_nameservers_and_their_weights)
{
	const char *list = "";
	dance_svcb *svcb;

	ck_assert_int_eq(dance_oots_nameservers(VERIFIER(0), "example.com", note_address, &list),
			 DANCE_SVCB_FOUND);
	assert_contains(list, " ns.example.com=127.0.0.1 ns.example.com=::1");
	assert_contains(list, " homeless.example.com=none");
	ck_assert_int_eq(dance_oots_nameservers(world.verifier, SENSOR, note_address, &list),
			 DANCE_SVCB_ABSENT);
	ck_assert_int_eq(dance_oots_lookup(&svcb, world.verifier, "ns.example.com."), DANCE_OK);
	ck_assert_uint_eq(dance_oots_weight(svcb, DANCE_DOT), 60);
	dance_svcb_free(svcb);
	ck_assert_int_eq(dance_oots_lookup(&svcb, world.verifier, "hostile.example.com"), DANCE_OK);
	ck_assert_int_eq(dance_oots_pick(svcb, ~0U, 99), DANCE_DO53);
	dance_svcb_free(svcb);
}
END_TEST

SUITE(svcb_lookup)
{
	tcase_add_unchecked_fixture(tests, world_create, NULL);
	tcase_add_unchecked_fixture(tests, publish_hints, NULL);
	tcase_add_checked_fixture(tests, world_enter, world_leave);
	ADD_EACH(looks_up_in_a_loop_and_blocking, lookups);
	ADD(says_where_the_aliases_led_and_whether_all_were_signed);
	ADD(may_be_freed_while_it_waits);
	ADD(shares_the_cache_without_touching_a_verdict);
	ADD(finds_nameservers_and_their_weights);
}
