#include "cursor.h"
#include "dns/reply.h"
#include "support/suite.h"

/* A question for "a", TLSA, and this many answers. */
#define HEAD(answers)                                                                              \
	"\0\0\x81\x80\0\1\0" answers "\0\0\0\0"                                                    \
	"\1a\0\0\x34\0\1"
#define TLSA(owner, ttl, data) "\1" owner "\0\0\x34\0\1\0\0\0" ttl "\0\1" data
#define CNAME(owner, ttl, target) "\1" owner "\0\0\5\0\1\0\0\0" ttl "\0\3\1" target "\0"
#define RRSIG(original_ttl, expiry)                                                                \
	"\1a\0\0\x2e\0\1\0\0\0\xff\0\x0c\0\x34\x0d\1\0\0\0" original_ttl "\0\0\0" expiry

static uint32_t ttl_of(dance_bytes message, dance_bytes records)
{
	struct reply reply;

	ck_assert(reply_parse(&reply, message, 52, 100) && reply.answered);
	ck_assert(bytes_equal(buffer_bytes(&reply.records), records));
	buffer_free(&reply.records);
	return reply.ttl;
}

START_TEST(only_the_end_of_the_cname_chain_counts)
{
	ck_assert_uint_eq(ttl_of(BYTES(HEAD("\3") CNAME("A", "\x10", "x") TLSA("y", "\x20", "n")
					       TLSA("X", "\x20", "y")),
				 BYTES("\0\1y")),
			  0x10);
	ck_assert_uint_eq(ttl_of(BYTES(HEAD("\1") TLSA("y", "\x20", "n")), BYTES("")), 0);
}
END_TEST

START_TEST(the_signature_bounds_the_ttl)
{
	ck_assert_uint_eq(ttl_of(BYTES(HEAD("\2") TLSA("a", "\xff", "y") RRSIG("\x05", "\xff")),
				 BYTES("\0\1y")),
			  5);
	ck_assert_uint_eq(ttl_of(BYTES(HEAD("\2") TLSA("a", "\xff", "y") RRSIG("\xff", "\x67")),
				 BYTES("\0\1y")),
			  3);
	ck_assert_uint_eq(ttl_of(BYTES(HEAD("\2") TLSA("a", "\xff", "y") RRSIG("\xff", "\x01")),
				 BYTES("\0\1y")),
			  0);
}
END_TEST

START_TEST(a_message_cut_short_is_not_read)
{
	const dance_bytes whole = BYTES(HEAD("\1") TLSA("a", "\x20", "y"));
	struct reply reply;

	for (size_t size = 0; size < whole.size; size++)
		ck_assert(!reply_parse(&reply, (dance_bytes){whole.data, size}, 52, 0));
}
END_TEST

SUITE(reply)
{
	ADD(only_the_end_of_the_cname_chain_counts);
	ADD(the_signature_bounds_the_ttl);
	ADD(a_message_cut_short_is_not_read);
}
