/*
 * A forwarder that holds no zone key rearranges signed answers. It can deny service, and no more.
 */
#include "support/world.h"

#include <ldns/ldns.h>
#include <pthread.h>
#include <unistd.h>

#define OK DANCE_AUTHENTICATED

enum {
	MAX_SETS = 128
};

/* What the sensor's key gets under each. Where it is refused, the impostor's is published. */
static const struct {
	const char *name;
	dance_reason honest;
} questions[] = {
	{"a.wild.example.com", OK},
	{"a.inner.wild.example.com", DANCE_NO_MATCH},
	{"a.other.wild.example.com", DANCE_NO_MATCH},
	{"revoked.wild.example.com", DANCE_NO_MATCH},
	{"empty.wild.example.com", DANCE_DNS_ABSENT},
	{"a.old.example.com", OK},
	{"b.old.example.com", DANCE_DNS_ABSENT},
	{"alias.example.com", OK},
	{"partner.example.com", DANCE_NO_MATCH},
	{"absent.example.com", DANCE_DNS_ABSENT},
	{"a.unsigned.example.com", DANCE_DNS_UNSIGNED},
};

/* Each is a set of records with its signatures. */
struct section {
	ldns_rr_list *sets[MAX_SETS];
	size_t count;
};

static struct section seen;
/* The relay answers on threads of its own. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static void (*change)(ldns_pkt *reply);

static ldns_rr_type set_type(const ldns_rr *record)
{
	return ldns_rr_get_type(record) == LDNS_RR_TYPE_RRSIG
		       ? ldns_rdf2rr_type(ldns_rr_rrsig_typecovered(record))
		       : ldns_rr_get_type(record);
}

static bool is_same_set(const ldns_rr *a, const ldns_rr *b)
{
	return set_type(a) == set_type(b) &&
	       ldns_dname_compare(ldns_rr_owner(a), ldns_rr_owner(b)) == 0;
}

static void copy_sets(struct section *section, const ldns_rr_list *records)
{
	for (size_t i = 0; i < ldns_rr_list_rr_count(records); i++) {
		const ldns_rr *const record = ldns_rr_list_rr(records, i);

		if (i == 0 || !is_same_set(record, ldns_rr_list_rr(records, i - 1))) {
			MUST(section->count < MAX_SETS);
			section->sets[section->count++] = ldns_rr_list_new();
		}
		ldns_rr_list_push_rr(section->sets[section->count - 1], ldns_rr_clone(record));
	}
}

static void replace_sets(ldns_rr_list *records, struct section *section)
{
	for (ldns_rr *old; (old = ldns_rr_list_pop_rr(records)) != NULL;)
		ldns_rr_free(old);
	for (size_t i = 0; i < section->count; i++) {
		ldns_rr_list_cat(records, section->sets[i]);
		ldns_rr_list_free(section->sets[i]);
	}
}

static void alter(uint8_t *packet, ssize_t *size)
{
	ldns_pkt *reply;
	uint8_t *wire;
	size_t length;

	MUST(ldns_wire2pkt(&reply, packet, (size_t)*size) == LDNS_STATUS_OK);
	pthread_mutex_lock(&lock);
	change(reply);
	pthread_mutex_unlock(&lock);
	ldns_pkt_set_ancount(reply, (uint16_t)ldns_rr_list_rr_count(ldns_pkt_answer(reply)));
	ldns_pkt_set_nscount(reply, (uint16_t)ldns_rr_list_rr_count(ldns_pkt_authority(reply)));
	MUST(ldns_pkt2wire(&wire, reply, &length) == LDNS_STATUS_OK);
	memcpy(packet, wire, length);
	*size = (ssize_t)length;
	free(wire);
	ldns_pkt_free(reply);
}

static void change_by(void (*function)(ldns_pkt *reply))
{
	pthread_mutex_lock(&lock);
	change = function;
	pthread_mutex_unlock(&lock);
	dns_relay.alter = alter;
}

static const ldns_rr *question_of(const ldns_pkt *reply)
{
	return ldns_rr_list_rr(ldns_pkt_question(reply), 0);
}

static void collect(ldns_pkt *reply)
{
	if (ldns_rr_get_type(question_of(reply)) != LDNS_RR_TYPE_TLSA)
		return;
	copy_sets(&seen, ldns_pkt_answer(reply));
	copy_sets(&seen, ldns_pkt_authority(reply));
}

static ldns_rr_list *renamed(ldns_rr_list *set, const ldns_rdf *owner)
{
	for (size_t i = 0; i < ldns_rr_list_rr_count(set); i++) {
		ldns_rdf_deep_free(ldns_rr_owner(ldns_rr_list_rr(set, i)));
		ldns_rr_set_owner(ldns_rr_list_rr(set, i), ldns_rdf_clone(owner));
	}
	return set;
}

static void insert(struct section *section, size_t at, ldns_rr_list *set)
{
	for (size_t i = section->count++; i > at; i--)
		section->sets[i] = section->sets[i - 1];
	section->sets[at] = set;
}

static ldns_rr_list *take(struct section *section, size_t at)
{
	ldns_rr_list *const set = section->sets[at];

	for (section->count--; at < section->count; at++)
		section->sets[at] = section->sets[at + 1];
	return set;
}

/* libunbound asks again after a bogus answer, so each case has a tape that every reply replays. */
static unsigned short case_seed[3];

static size_t choose(unsigned short state[3], size_t count)
{
	return count == 0 ? 0 : (size_t)nrand48(state) % count;
}

static void change_section(struct section *section, const ldns_rdf *asked, unsigned short state[3])
{
	const size_t way = section->count == 0 ? choose(state, 4) : choose(state, 9);
	ldns_rr_list *const set = way < 4 ? ldns_rr_list_clone(seen.sets[choose(state, seen.count)])
					  : take(section, choose(state, section->count));

	if (way == 4 || way == 5) {
		ldns_rr_list_deep_free(set);
		return;
	}
	for (size_t i = 0; way == 6 && i < ldns_rr_list_rr_count(set); i++)
		ldns_rr_set_class(ldns_rr_list_rr(set, i), LDNS_RR_CLASS_CH);
	insert(section, choose(state, section->count + 1),
	       way < 3 || way == 7 ? renamed(set, asked) : set);
}

static void rearrange(ldns_pkt *reply)
{
	unsigned short state[3] = {case_seed[0], case_seed[1], case_seed[2]};
	struct section answer = {0}, authority = {0};

	if (ldns_rr_get_type(question_of(reply)) != LDNS_RR_TYPE_TLSA)
		return;
	copy_sets(&answer, ldns_pkt_answer(reply));
	copy_sets(&authority, ldns_pkt_authority(reply));
	for (size_t changes = 1 + choose(state, 3); changes > 0; changes--)
		change_section(choose(state, 4) > 0 ? &answer : &authority,
			       ldns_rr_owner(question_of(reply)), state);
	/* Or it becomes a denial, made of proofs that were meant for other names. */
	if (choose(state, 4) == 0) {
		while (answer.count > 0)
			ldns_rr_list_deep_free(take(&answer, 0));
		for (size_t tries = 0; tries < 12; tries++) {
			const ldns_rr_list *const set = seen.sets[choose(state, seen.count)];
			const ldns_rr_type type = set_type(ldns_rr_list_rr(set, 0));

			if (type == LDNS_RR_TYPE_NSEC || type == LDNS_RR_TYPE_SOA)
				insert(&authority, choose(state, authority.count + 1),
				       ldns_rr_list_clone(set));
		}
		ldns_pkt_set_rcode(reply, LDNS_RCODE_NXDOMAIN);
	}
	if (choose(state, 8) == 0)
		ldns_pkt_set_rcode(reply,
				   (uint8_t)(ldns_pkt_get_rcode(reply) ^ LDNS_RCODE_NXDOMAIN));
	replace_sets(ldns_pkt_answer(reply), &answer);
	replace_sets(ldns_pkt_authority(reply), &authority);
}

static void see_honest_answers(void)
{
	change_by(collect);
	VERIFIER(.optional = false);
	for (size_t i = 0; i < COUNT(questions); i++)
		ck_assert_msg(ask(questions[i].name, world.sensor) == questions[i].honest, "%s",
			      questions[i].name);
}

START_TEST(the_verdict_is_the_honest_one_or_a_temporary_refusal)
{
	const char *const setting = getenv("DANCE_CASES");
	const long cases = setting != NULL ? strtol(setting, NULL, 10) : 400;
	long honest = 0;

	see_honest_answers();
	seed_random();
	change_by(rearrange);
	for (long i = 0; i < cases; i++) {
		/* Nothing is signed in the last, so a forwarder can say what it likes. */
		const size_t asked = random_below(COUNT(questions) - 1);
		dance_result *result;

		pthread_mutex_lock(&lock);
		for (size_t part = 0; part < COUNT(case_seed); part++)
			case_seed[part] = (unsigned short)random_below(65536);
		pthread_mutex_unlock(&lock);
		dance_verify(&result, VERIFIER(.timeout_ms = 300), questions[asked].name,
			     &world.sensor->der, 1);
		honest += dance_result_reason(result) == questions[asked].honest;
		ck_assert_msg(dance_result_reason(result) == questions[asked].honest ||
				      dance_result_is_temporary(result),
			      "case %ld, %s: %s", i, questions[asked].name,
			      dance_result_message(result));
		dance_result_free(result);
	}
	ck_assert(honest > cases / 10 && honest < cases - cases / 10);
}
END_TEST

static void put_outer_wildcard_first(ldns_pkt *reply)
{
	struct section answer = {0};

	if (ldns_rr_get_type(question_of(reply)) != LDNS_RR_TYPE_TLSA)
		return;
	copy_sets(&answer, ldns_pkt_answer(reply));
	while (answer.count > 1)
		ldns_rr_list_deep_free(take(&answer, 1));
	if (set_type(ldns_rr_list_rr(answer.sets[0], 0)) == LDNS_RR_TYPE_CNAME)
		insert(&answer, 0,
		       renamed(ldns_rr_list_clone(seen.sets[0]),
			       ldns_rr_owner(question_of(reply))));
	replace_sets(ldns_pkt_answer(reply), &answer);
}

START_TEST(an_outer_wildcard_does_not_stand_beside_an_inner_one)
{
	dance_result *result;

	see_honest_answers();
	change_by(put_outer_wildcard_first);
	dance_verify(&result, world.verifier, "b.inner.wild.example.com", &world.sensor->der, 1);
	ck_assert_msg(dance_result_is_temporary(result), "%s", dance_result_message(result));
	dance_result_free(result);
}
END_TEST

static const struct {
	const char *name, *zone;
	ldns_rr_type type;
} signatures[] = {
	{SENSOR, "example.com", LDNS_RR_TYPE_TLSA},
	{"a.wild.example.com", "example.com", LDNS_RR_TYPE_NSEC},
	{"a.old.example.com", "example.com", LDNS_RR_TYPE_DNAME},
	{"a.keyed.example.com", "keyed.example.com", LDNS_RR_TYPE_DNSKEY},
	{"a.keyed.example.com", "example.com", LDNS_RR_TYPE_DS},
	{"a.keyed.example.com", "example.com", LDNS_RR_TYPE_DNSKEY},
};

static ldns_zone *brief;
static ldns_rr_type brief_type;

static void use_brief_in(ldns_rr_list *records)
{
	const ldns_rr_list *const all = ldns_zone_rrs(brief);

	for (size_t i = 0; i < ldns_rr_list_rr_count(records); i++) {
		for (size_t j = 0; j < ldns_rr_list_rr_count(all); j++) {
			const ldns_rr *const other = ldns_rr_list_rr(all, j);

			if (ldns_rr_get_type(other) == LDNS_RR_TYPE_RRSIG &&
			    set_type(other) == brief_type &&
			    ldns_rr_get_type(ldns_rr_list_rr(records, i)) == LDNS_RR_TYPE_RRSIG &&
			    is_same_set(other, ldns_rr_list_rr(records, i)))
				ldns_rr_free(ldns_rr_list_set_rr(records, ldns_rr_clone(other), i));
		}
	}
}

static void use_brief(ldns_pkt *reply)
{
	use_brief_in(ldns_pkt_answer(reply));
	use_brief_in(ldns_pkt_authority(reply));
}

static long life_of(const char *name)
{
	dance_result *result;

	dance_verify(&result, VERIFIER(.optional = false), name, &world.sensor->der, 1);
	assert_reason(result, OK);

	const long life = dance_result_expires(result) - time(NULL);

	dance_result_free(result);
	return life;
}

START_TEST(every_signature_up_to_the_anchor_bounds_the_verdict)
{
	const char *const zone = scratch_path(signatures[_i].zone);

	ck_assert_int_gt(life_of(signatures[_i].name), 200);
	ck_assert_int_eq(
		run_program((const char *[]){"ldns-signzone", "-f", scratch_path("brief"), "-e",
					     text_kept("%ld", (long)time(NULL) + 100),
					     text_kept("%s.zone", zone), zone, NULL}),
		0);

	FILE *const file = fopen(scratch_path("brief"), "r");

	ck_assert(ldns_zone_new_frm_fp(&brief, file, NULL, 0, LDNS_RR_CLASS_IN) == LDNS_STATUS_OK);
	fclose(file);
	brief_type = signatures[_i].type;
	change_by(use_brief);
	ck_assert_int_le(life_of(signatures[_i].name), 100);
}
END_TEST

static void fail_keys(ldns_pkt *reply)
{
	if (ldns_rr_get_type(question_of(reply)) == LDNS_RR_TYPE_DNSKEY)
		ldns_pkt_set_rcode(reply, LDNS_RCODE_SERVFAIL);
}

START_TEST(an_answer_is_not_kept_if_its_keys_cannot_be_dated)
{
	VERIFIER(.optional = false);
	ck_assert_int_eq(ask("absent.example.com", world.sensor), DANCE_DNS_ABSENT);
	change_by(fail_keys);
	for (unsigned i = 0; i < 2; i++) {
		const unsigned before = dns_relay.tlsa_queries;

		ask(SENSOR, world.sensor);
		ck_assert_uint_gt(dns_relay.tlsa_queries, before);
	}
}
END_TEST

START_TEST(an_unsigned_answer_is_kept_for_a_minute_at_most)
{
	VERIFIER(.optional = false);
	ck_assert_int_eq(ask("a.unsigned.example.com", world.sensor), DANCE_DNS_UNSIGNED);
	dns_relay.tlsa_queries = 0;
	time_passes(30);
	ask("a.unsigned.example.com", world.sensor);
	ck_assert_uint_eq(dns_relay.tlsa_queries, 0);
	time_passes(30);
	ask("a.unsigned.example.com", world.sensor);
	ck_assert_uint_gt(dns_relay.tlsa_queries, 0);
}
END_TEST

SUITE(answers)
{
	tcase_add_unchecked_fixture(tests, world_create, NULL);
	tcase_add_checked_fixture(tests, world_enter, world_leave);
	ADD(the_verdict_is_the_honest_one_or_a_temporary_refusal);
	ADD(an_outer_wildcard_does_not_stand_beside_an_inner_one);
	ADD_EACH(every_signature_up_to_the_anchor_bounds_the_verdict, signatures);
	ADD(an_answer_is_not_kept_if_its_keys_cannot_be_dated);
	ADD(an_unsigned_answer_is_kept_for_a_minute_at_most);
}
