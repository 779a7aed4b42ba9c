#include "dns/reply.h"
#include "support/forge.h"

#include <arpa/nameser.h>
#include <resolv.h>

/* After the resolver's headers, which define ADD. */
#undef ADD
#include "support/suite.h"

enum {
	NOW = 100,
	MALFORMED = -1,
	UNSIGNED = -2
};

static dance_bytes number(size_t width, uint64_t value)
{
	uint8_t *const bytes = (uint8_t *)bytes_kept(NULL, width).data;

	for (size_t i = width; i-- > 0; value >>= 8)
		bytes[i] = (uint8_t)value;
	return (dance_bytes){bytes, width};
}

static dance_bytes wire(const char *name)
{
	uint8_t bytes[NS_MAXCDNAME];

	return bytes_kept(bytes, (size_t)dn_comp(name, bytes, sizeof(bytes), NULL, NULL));
}

static dance_bytes record_in(unsigned class, const char *owner, unsigned type, unsigned ttl,
			     dance_bytes rdata)
{
	return JOIN(wire(owner), number(2, type), number(2, class), number(4, ttl),
		    number(2, rdata.size), rdata);
}

#define RECORD(...) record_in(ns_c_in, __VA_ARGS__)

static dance_bytes signature(const char *owner, unsigned type, unsigned original_ttl,
			     unsigned expiry, const char *signer)
{
	return RECORD(owner, ns_t_rrsig, 900,
		      JOIN(number(2, type), BYTES("\15\1"), number(4, original_ttl),
			   number(4, expiry), number(6, 0), wire(signer), BYTES("sig")));
}

#define SIGNATURE(owner, type) signature(owner, type, 900, 9000, "z")
#define SIGNED(owner, type, rdata) JOIN(RECORD(owner, type, 900, rdata), SIGNATURE(owner, type))
#define TLSA(owner) SIGNED(owner, ns_t_tlsa, BYTES("y"))
#define CNAME(owner, target) SIGNED(owner, ns_t_cname, wire(target))
#define DNAME(owner, target) SIGNED(owner, ns_t_dname, wire(target))
#define BARE_CNAME(owner, target) RECORD(owner, ns_t_cname, 900, wire(target))
#define SOA SIGNED("z", ns_t_soa, BYTES("soa"))
#define GAP(owner, next, types) SIGNED(owner, ns_t_nsec, JOIN(wire(next), BYTES(types)))
#define NSEC GAP("z", "zz.z", "")

static size_t count_records(dance_bytes section)
{
	dance_bytes part;
	size_t count = 0;

	for (; section.size > 0; count++) {
		while (cursor_vector(&section, 1, &part) && part.size > 0)
			continue;
		MUST(cursor_take(&section, 8, &part) && cursor_vector(&section, 2, &part));
	}
	return count;
}

/* The question is for the TLSA records of a.b.z. */
static dance_bytes message_of(unsigned rcode, dance_bytes answer, dance_bytes authority)
{
	return JOIN(BYTES("\0\0\x81"), number(1, 0x80 | rcode), number(2, 1),
		    number(2, count_records(answer)), number(2, count_records(authority)),
		    number(2, 0), wire("a.b.z"), number(2, ns_t_tlsa), number(2, ns_c_in), answer,
		    authority);
}

static long ttl_of(dance_bytes message, dance_bytes records)
{
	struct reply reply;
	const bool parsed = reply_parse(&reply, message, ns_t_tlsa, NOW);

	ck_assert(!parsed ||
		  (reply.answered && bytes_equal(buffer_bytes(&reply.records), records)));
	reply_free(&reply);
	return !parsed ? MALFORMED : !reply.signed_whole ? UNSIGNED : (long)reply.ttl;
}

#define FOUND(answer, authority) ttl_of(message_of(0, answer, authority), BYTES("\0\1y"))
#define DENIED(answer, authority) ttl_of(message_of(ns_r_nxdomain, answer, authority), NOTHING)

/* From a.b.z to 1.z, and so on up to the count. */
static dance_bytes aliases(int count)
{
	dance_bytes chain = CNAME("a.b.z", "1.z");

	for (int i = 1; i < count; i++)
		chain = JOIN(chain, CNAME(text_kept("%d.z", i), text_kept("%d.z", i + 1)));
	return chain;
}

START_TEST(aliases_lead_to_one_set)
{
	const dance_bytes legal[] = {
		TLSA("A.b.z"),
		JOIN(CNAME("a.b.z", "x.z"), CNAME("X.z", "y.z"), TLSA("y.z")),
		JOIN(TLSA("x.z"), CNAME("a.b.z", "x.z")),
		JOIN(DNAME("b.z", "c.z"), BARE_CNAME("a.b.z", "A.c.z"), TLSA("a.c.z")),
		JOIN(DNAME("z", "y"), BARE_CNAME("a.b.z", "a.b.y"), CNAME("a.b.y", "c.z"),
		     BARE_CNAME("c.z", "c.y"), TLSA("c.y")),
		JOIN(aliases(16), TLSA("16.z")),
	};

	for (size_t i = 0; i < COUNT(legal); i++)
		ck_assert_msg(FOUND(legal[i], NOTHING) == 900, "case %zu", i);
}
END_TEST

START_TEST(any_other_shape_is_malformed)
{
	const dance_bytes to_x = CNAME("a.b.z", "x.z"), dname = DNAME("b.z", "c.z");
	const dance_bytes illegal[] = {
		JOIN(TLSA("a.b.z"), to_x),
		JOIN(to_x, TLSA("a.b.z"), TLSA("x.z")),
		JOIN(to_x, BARE_CNAME("a.b.z", "y.z"), TLSA("y.z")),
		JOIN(to_x, CNAME("x.z", "a.b.z")),
		JOIN(TLSA("a.b.z"), TLSA("other.z")),
		JOIN(TLSA("a.b.z"), SIGNED("a.b.z", ns_t_txt, BYTES("\0"))),
		JOIN(TLSA("a.b.z"), SIGNATURE("a.b.z", ns_t_cname)),
		JOIN(TLSA("a.b.z"), record_in(ns_c_chaos, "a.b.z", ns_t_tlsa, 900, BYTES("y"))),
		JOIN(TLSA("a.b.z"), RECORD("a.b.z", ns_t_rrsig, 900, BYTES("\0\x34short"))),
		TLSA("other.z"),
		SIGNATURE("a.b.z", ns_t_tlsa),
		RECORD("a.b.z", ns_t_cname, 900, NOTHING),
		JOIN(dname, TLSA("a.b.z")),
		JOIN(dname, TLSA("a.c.z")),
		JOIN(dname, record_in(ns_c_chaos, "a.b.z", ns_t_cname, 900, wire("a.c.z"))),
		JOIN(dname, BARE_CNAME("a.b.z", "x.c.z"), TLSA("x.c.z")),
		JOIN(dname, BARE_CNAME("a.b.z", "a.d.z"), TLSA("a.d.z")),
		JOIN(dname, BARE_CNAME("a.b.z", "a"), TLSA("a")),
		JOIN(DNAME("a.b.z", "c.z"), BARE_CNAME("a.b.z", "c.z"), TLSA("c.z")),
		JOIN(dname, DNAME("z", "y"), BARE_CNAME("a.b.z", "a.c.z"), TLSA("a.c.z")),
		JOIN(DNAME("z", "y"), dname, BARE_CNAME("a.b.z", "a.c.z"), TLSA("a.c.z")),
		JOIN(dname, DNAME("b.z", "d.z"), BARE_CNAME("a.b.z", "a.c.z"), TLSA("a.c.z")),
		JOIN(aliases(17), TLSA("17.z")),
	};

	for (size_t i = 0; i < COUNT(illegal); i++)
		ck_assert_msg(FOUND(illegal[i], JOIN(SOA, NSEC)) == MALFORMED, "case %zu", i);
	ck_assert_int_eq(FOUND(TLSA("a.b.z"), TLSA("a.b.z")), MALFORMED);
	ck_assert_int_eq(DENIED(TLSA("a.b.z"), JOIN(SOA, NSEC)), MALFORMED);
	ck_assert_int_eq(DENIED(NOTHING, record_in(ns_c_chaos, "z", ns_t_nsec, 9, NOTHING)),
			 MALFORMED);
}
END_TEST

START_TEST(the_question_must_be_ours)
{
	const dance_bytes message = message_of(ns_r_nxdomain, NOTHING, JOIN(SOA, NSEC));
	const size_t type = 12 + wire("a.b.z").size + 1, class = type + 2;

	for (size_t at = type; at <= class; at += 2) {
		const dance_bytes changed = bytes_kept(message.data, message.size);

		((uint8_t *)changed.data)[at] = 3;
		ck_assert_int_eq(ttl_of(changed, NOTHING), MALFORMED);
	}
}
END_TEST

START_TEST(each_set_needs_a_signature_and_a_denial_its_proof)
{
	ck_assert_int_eq(FOUND(RECORD("a.b.z", ns_t_tlsa, 9, BYTES("y")), NOTHING), UNSIGNED);
	ck_assert_int_eq(FOUND(JOIN(BARE_CNAME("a.b.z", "x.z"), TLSA("x.z")), NOTHING), UNSIGNED);
	ck_assert_int_eq(FOUND(JOIN(RECORD("b.z", ns_t_dname, 9, wire("c.z")),
				    CNAME("a.b.z", "a.c.z"), TLSA("a.c.z")),
			       NOTHING),
			 UNSIGNED);
	ck_assert_int_eq(DENIED(CNAME("a.b.z", "x.z"), JOIN(SOA, SIGNATURE("n.z", ns_t_nsec))),
			 UNSIGNED);
	ck_assert_int_eq(
		FOUND(JOIN(BARE_CNAME("a.b.z", "x.z"), CNAME("x.z", "y.z"), TLSA("y.z")), NOTHING),
		UNSIGNED);
	ck_assert_int_eq(DENIED(BARE_CNAME("a.b.z", "x.z"), JOIN(SOA, NSEC)), UNSIGNED);
	ck_assert_int_eq(DENIED(CNAME("a.b.z", "x.z"), JOIN(SOA, NSEC)), 60);
	ck_assert_int_eq(DENIED(NOTHING, JOIN(SOA, SIGNED("h.z", ns_t_nsec3, BYTES("n")))), 60);
	ck_assert_int_eq(DENIED(NOTHING, JOIN(RECORD("z", ns_t_soa, 7, NOTHING), NSEC)), 7);
	ck_assert_int_eq(DENIED(NOTHING, NSEC), 0);
}
END_TEST

#define NS_BIT "\0\1\x20"
#define TLSA_BIT "\0\7\0\0\0\0\0\0\x08"

START_TEST(a_denial_must_cover_the_name_and_its_own_wildcard)
{
	const dance_bytes proofs[] = {
		GAP("A.b.z", "c.z", "\0\1\x40\1\7\0\0\0\0\0\0\x08"),
		GAP("a.b.z", "c.z", "\0\1\x22"),
		GAP("*.b.z", "x.a.b.z", TLSA_BIT),
		GAP("*.b.z", "c.z", ""),
		GAP("b.z", "z", "\0\1\x22"),
		GAP("a.z", "aa.b.z", NS_BIT),
		JOIN(GAP("0.b.z", "c.z", ""), GAP("b.z", "0.b.z", "")),
		JOIN(GAP("x.*.b.z", "c.z", ""), GAP("b.z", "x.*.b.z", "")),
	};
	const dance_bytes apex = GAP("z", "a.z", "\0\1\x22");
	const dance_bytes forgeries[] = {
		JOIN(GAP("*.b.z", "c.z", TLSA_BIT), GAP("m.z", "n.z", ""), apex),
		JOIN(GAP("0.b.z", "c.z", ""), apex),
		JOIN(GAP("a.z", "a.b.z", ""), apex),
		GAP("a.b.z", "c.z", TLSA_BIT),
		GAP("a.b.z", "c.z", "\0\1\4"),
		GAP("a.b.z", "c.z", NS_BIT),
		GAP("b.z", "c.z", NS_BIT),
		GAP("b.z", "c.z", "\0\5\0\0\0\0\1"),
		GAP("x.y", "y", ""),
		GAP("aa.b.z", "z", ""),
		JOIN(apex, SIGNED("h.z", ns_t_nsec3, BYTES("n"))),
		SIGNED("z", ns_t_nsec, BYTES("\x09short")),
	};

	for (size_t i = 0; i < COUNT(proofs); i++)
		ck_assert_msg(DENIED(NOTHING, JOIN(SOA, proofs[i])) == 60, "proof %zu", i);
	for (size_t i = 0; i < COUNT(forgeries); i++)
		ck_assert_msg(DENIED(NOTHING, JOIN(SOA, forgeries[i])) == UNSIGNED, "forgery %zu",
			      i);
}
END_TEST

START_TEST(each_signature_that_the_answer_rests_on_bounds_its_life)
{
	const dance_bytes answer = JOIN(CNAME("a.b.z", "x.z"), TLSA("x.z"));

	ck_assert_int_eq(FOUND(JOIN(answer, signature("x.z", ns_t_tlsa, 5, 9000, "z")), NOTHING),
			 5);
	ck_assert_int_eq(
		FOUND(JOIN(answer, signature("a.b.z", ns_t_cname, 900, NOW + 3, "z")), NOTHING), 3);
	ck_assert_int_eq(
		FOUND(JOIN(answer, signature("x.z", ns_t_tlsa, 900, NOW - 1, "z")), NOTHING), 0);
	ck_assert_int_eq(FOUND(answer, JOIN(NSEC, signature("n.z", ns_t_nsec, 900, NOW + 4, "z"))),
			 4);
	ck_assert_int_eq(FOUND(answer, RECORD("h.z", ns_t_nsec3, 6, NOTHING)), 6);
	ck_assert_int_eq(FOUND(answer, JOIN(RECORD("z", ns_t_ns, 1, wire("z")),
					    RECORD("z", ns_t_soa, 1, NOTHING))),
			 900);
}
END_TEST

START_TEST(a_signer_is_listed_once_and_only_if_it_could_have_signed)
{
	const dance_bytes answer =
		JOIN(TLSA("a.b.z"), signature("a.b.z", ns_t_tlsa, 900, 9000, "Z"),
		     signature("a.b.z", ns_t_tlsa, 900, 9000, "other.z"),
		     signature("a.b.z", ns_t_tlsa, 900, 9000, "b.z"));
	struct reply reply;

	ck_assert(reply_parse(&reply, message_of(0, answer, NOTHING), ns_t_tlsa, NOW));
	ck_assert(bytes_equal(buffer_bytes(&reply.signers), BYTES("z\0b.z\0")));
	ck_assert_uint_eq(reply.signed_for, 9000 - NOW);
	reply_free(&reply);
	ck_assert_str_eq(reply_name_parent("a\\.b.z"), "z");
}
END_TEST

START_TEST(a_message_cut_short_is_not_read)
{
	const dance_bytes whole = message_of(0, TLSA("a.b.z"), NOTHING);

	for (size_t size = 0; size < whole.size; size++)
		ck_assert_int_eq(ttl_of((dance_bytes){whole.data, size}, NOTHING), MALFORMED);
}
END_TEST

SUITE(reply)
{
	ADD(aliases_lead_to_one_set);
	ADD(any_other_shape_is_malformed);
	ADD(the_question_must_be_ours);
	ADD(each_set_needs_a_signature_and_a_denial_its_proof);
	ADD(a_denial_must_cover_the_name_and_its_own_wildcard);
	ADD(each_signature_that_the_answer_rests_on_bounds_its_life);
	ADD(a_signer_is_listed_once_and_only_if_it_could_have_signed);
	ADD(a_message_cut_short_is_not_read);
}
