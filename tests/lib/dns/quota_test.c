#include "base/process.h"
#include "dns/quota.h"
#include "support/suite.h"

enum {
	LIMIT = 64
};

static struct quota quota;
static struct quota_request requests[4000];
static size_t claim_count;

static struct quota_request *enqueue(const char *name)
{
	ck_assert(quota_enqueue(&quota, &requests[claim_count], name));
	return &requests[claim_count++];
}

static size_t start_all(void)
{
	size_t count = 0;

	while (quota_next(&quota) != NULL)
		count++;
	return count;
}

static void set_up(void)
{
	ck_assert(process_init() && quota_init(&quota, LIMIT));
}

static void tear_down(void)
{
	for (size_t i = 0; i < claim_count; i++)
		quota_release(&quota, &requests[i]);
	ck_assert(quota.domains.count == 0 && quota.root.in_flight == 0);
	quota_free(&quota);
}

static const char *const floods[] = {"%s.dead.example.com", "x.%s.dead.example.com",
				     "a.b.c.d.e.f.g.h.%s.dead.example.com"};

START_TEST(one_domain_leaves_room_for_its_siblings)
{
	const char *const flood = floods[_i], *const hole = strchr(flood, '%');

	for (int i = 0; i < 1000; i++)
		enqueue(text_kept("%.*s%d%s", (int)(hole - flood), flood, i, hole + 2));
	ck_assert_uint_eq(start_all(), LIMIT / 4);

	const struct quota_request *const healthy = enqueue("a.healthy.example.com");

	ck_assert(quota_has_room(&quota, healthy) && quota_next(&quota) == healthy);
}
END_TEST

START_TEST(many_domains_share_the_overall_cap)
{
	for (int i = 0; i < 1000; i++)
		enqueue(text_kept("a.tld%d", i));
	ck_assert_uint_eq(start_all(), LIMIT);
}
END_TEST

START_TEST(a_finished_lookup_lets_the_next_start)
{
	for (int i = 0; i < 100; i++)
		enqueue(text_kept("n%d.a.example.com", i));

	const size_t started = start_all();

	ck_assert(!quota_has_room(&quota, &requests[started]));
	quota_release(&quota, &requests[0]);
	ck_assert(quota_next(&quota) == &requests[started] && quota_next(&quota) == NULL);
	ck_assert(quota_enqueue(&quota, &requests[0], "a"));
}
END_TEST

SUITE(quota)
{
	tcase_add_checked_fixture(tests, set_up, tear_down);
	ADD_EACH(one_domain_leaves_room_for_its_siblings, floods);
	ADD(many_domains_share_the_overall_cap);
	ADD(a_finished_lookup_lets_the_next_start);
}
