#include "base/clock.h"
#include "base/cursor.h"
#include "dns/cache.h"
#include "support/suite.h"

#include <stdio.h>

static struct cache cache;

static struct name_hash hash_of(const char *prefix, int number)
{
	char name[64];
	struct name_hash hash;

	snprintf(name, sizeof(name), "%s%d.example.com", prefix, number);
	ck_assert(name_hash_make(&hash, name));
	return hash;
}

static void put(struct name_hash hash, dance_reason reason, int ttl)
{
	const int64_t expires = clock_steady() + (int64_t)ttl * 1000;
	struct answer *const answer = reason == DANCE_AUTHENTICATED
					      ? answer_new(BYTES("\0\3\3\1\1"), expires)
					      : answer_new_refusal(reason, expires, "no");

	cache_put(&cache, &hash, answer);
	answer_release(answer);
}

static dance_reason get(struct name_hash hash)
{
	struct answer *const answer = cache_get(&cache, &hash, NULL);
	const dance_reason reason = answer != NULL ? answer->reason : DANCE_UNVERIFIED;

	answer_release(answer);
	return reason;
}

static bool pass(struct name_hash hash)
{
	struct answer *const answer = cache_get(&cache, &hash, NULL);
	const bool due = cache_note_pass(&cache, answer, NULL);

	answer_release(answer);
	return due;
}

static void enrol(const char *prefix, int count, int ttl)
{
	for (int i = 0; i < count; i++) {
		put(hash_of(prefix, i), DANCE_AUTHENTICATED, ttl);
		pass(hash_of(prefix, i));
	}
}

static void set_up(void)
{
	ck_assert(process_init() && cache_init(&cache, 64 << 10));
}

static void tear_down(void)
{
	cache_free(&cache);
}

START_TEST(an_answer_lasts_for_its_ttl_whatever_the_wall_clock_says)
{
	put(hash_of("a", 0), DANCE_AUTHENTICATED, 100);
	wall_clock_steps(1000);
	time_passes(50);
	ck_assert_int_eq(get(hash_of("a", 0)), DANCE_AUTHENTICATED);
	ck_assert_int_eq(get(hash_of("b", 0)), DANCE_UNVERIFIED);
	wall_clock_steps(-5000);
	time_passes(50);
	ck_assert_int_eq(get(hash_of("a", 0)), DANCE_UNVERIFIED);
}
END_TEST

START_TEST(a_denial_replaces_records_but_a_failure_does_not)
{
	const struct name_hash hash = hash_of("a", 0);

	put(hash, DANCE_AUTHENTICATED, 100);
	put(hash, DANCE_DNS_FAILED, 100);
	put(hash, DANCE_DNS_BOGUS, 100);
	ck_assert_int_eq(get(hash), DANCE_AUTHENTICATED);
	put(hash, DANCE_DNS_ABSENT, 100);
	ck_assert_int_eq(get(hash), DANCE_DNS_ABSENT);
}
END_TEST

START_TEST(a_refresh_falls_due_once_before_expiry)
{
	enrol("a", 1, 400);
	time_passes(250);
	ck_assert(!pass(hash_of("a", 0)));
	time_passes(60);
	ck_assert(pass(hash_of("a", 0)));
	ck_assert(!pass(hash_of("a", 0)));
}
END_TEST

START_TEST(no_flood_flushes_the_known_fleet)
{
	enrol("fleet", 200, 1000);
	for (int i = 0; i < 5000; i++)
		put(hash_of("random", i), i % 2 ? DANCE_DNS_ABSENT : DANCE_AUTHENTICATED, 5000);
	enrol("wildcard", 5000, 5000);
	for (int i = 0; i < 200; i++)
		ck_assert_int_eq(get(hash_of("fleet", i)), DANCE_AUTHENTICATED);
	ck_assert_uint_le(cache.known.bytes + cache.strangers.bytes, 64 << 10);
	ck_assert_uint_lt(cache.table.count, 600);
}
END_TEST

START_TEST(expired_names_make_room)
{
	enrol("old", 1000, 100);
	time_passes(100);
	enrol("new", 300, 100);
	for (int i = 0; i < 300; i++)
		ck_assert_int_eq(get(hash_of("new", i)), DANCE_AUTHENTICATED);
}
END_TEST

SUITE(cache)
{
	tcase_add_checked_fixture(tests, set_up, tear_down);
	ADD(an_answer_lasts_for_its_ttl_whatever_the_wall_clock_says);
	ADD(a_denial_replaces_records_but_a_failure_does_not);
	ADD(a_refresh_falls_due_once_before_expiry);
	ADD(no_flood_flushes_the_known_fleet);
	ADD(expired_names_make_room);
}
