/* SVCB records in both forms, and the choice of a transport. */
#include "base/cursor.h"
#include "support/suite.h"

#include <dance/svcb.h>

#define SERVICE "000100"
#define EVERY_TRANSPORT 0xfU

static dance_bytes unhex(const char *hex)
{
	uint8_t bytes[512];
	size_t size = sizeof(bytes);

	MUST(gnutls_hex2bin(hex, strlen(hex), bytes, &size) == 0);
	return bytes_kept(bytes, size);
}

/* What is right gives `expected`; what is wrong gives a message that has it. */
struct conversion {
	const char *given, *expected;
};

static const struct conversion values[] = {
	{"tls-supported-groups=4588,24", "11ec0018"},
	{"tls-supported-groups=\"0,65535\"", "0000ffff"},
	{"tls-supported-groups=030", "001e"},
	{"key9=\\000\\030", "001e"},
	{"oots=doq:0,dot:100", "03646f710003646f7464"},
	{"oots=\"later:3,doh:40\"", "03646f6828"},
	{"oots=later:3", "04646f353364"},
	{"oots=d\\111t:1", "03646f7401"},
	{"alpn=dot,a\\\\,b", "03646f7403612c62"},
	{"port=8853", "2295"},
	{"key40000=\"a \\\"\"", "612022"},
	{"key40000", ""},
};

START_TEST(encodes)
{
	dance_svcb *svcb;

	ck_assert_int_eq(dance_svcb_make(&svcb, 1, ".", &values[_i].given, 1), DANCE_OK);
	ck_assert_str_eq(hex_of(dance_svcb_get(svcb, 0)->params[0].value), values[_i].expected);
	dance_svcb_free(svcb);
}
END_TEST

static const struct conversion bad_values[] = {
	{"tls-supported-groups", "empty"},
	{"tls-supported-groups=\"\"", "empty"},
	{"tls-supported-groups=24,30,024", "24 is a duplicate"},
	{"tls-supported-groups=24,", "decimal"},
	{"tls-supported-groups=,24", "decimal"},
	{"tls-supported-groups=65536", "decimal"},
	{"tls-supported-groups=+24", "decimal"},
	{"tls-supported-groups=\"24, 30\"", "decimal"},
	{"tls-supported-groups=\\0504", "escapes"},
	{"key9=abc", "odd"},
	{"oots", "empty"},
	{"oots=doq", "PROTOCOL:WEIGHT"},
	{"oots=doq:1,", "PROTOCOL:WEIGHT"},
	{"oots=\"doq:1, dot:1\"", "blanks"},
	{"oots=doq:101", "0 to 100"},
	{"oots=later:-1", "0 to 100"},
	{"oots=later:1,dot:1,later:1", "duplicate"},
	{"oots=\"dot:1", "not closed"},
	{"oots=dot:1\"", "out of place"},
	{"key77=\\256", "escape"},
	{"key77=\\25", "escape"},
	{"alpn=a,,b", "empty"},
	{"alpn=a\\\\b", "wrongly escaped"},
	{"port=65536", "0 to 65535"},
	{"key077=a", "the key must be"},
	{"OOTS=dot:1", "the key must be"},
};

START_TEST(refuses_a_bad_value)
{
	dance_svcb *svcb;

	ck_assert_int_eq(dance_svcb_make(&svcb, 1, ".", &bad_values[_i].given, 1), DANCE_E_INVALID);
	assert_contains(dance_svcb_message(svcb), bad_values[_i].expected);
	ck_assert_ptr_null(dance_svcb_get(svcb, 0));
	dance_svcb_free(svcb);
}
END_TEST

static const struct conversion records[] = {
	{"00070161016200", "7 a.b."},
	{"000103612e2000", "1 a\\.\\032."},
	{SERVICE "000900040a0a0018", "1 . tls-supported-groups=2570,24"},
	{SERVICE "000c000503646f7165", "1 . oots=\"doq:100\""},
	{SERVICE "000c0008017a0903646f6800", "1 . oots=\"doh:0\""},
	{SERVICE "000000040001000300010004032c5c220002000000030002000a",
	 "1 . mandatory=alpn,port alpn=\"\\\\,\\\\\\\\\\\"\" no-default-alpn port=10"},
	{SERVICE "000400087f0000017f00000200050002fffe",
	 "1 . ipv4hint=127.0.0.1,127.0.0.2 ech=//4="},
	{SERVICE "0006001000000000000000000000000000000001", "1 . ipv6hint=::1"},
	{SERVICE "000700022f7100080000000a00021b00",
	 "1 . dohpath=\"/q\" ohttp key10=\"\\027\\000\""},
	{"0000016100000c0001ff", "0 a. key12=\"\\255\""},
};

START_TEST(decodes)
{
	const dance_bytes wire = unhex(records[_i].given);
	dance_svcb *svcb;

	ck_assert_int_eq(dance_svcb_parse(&svcb, &wire, 1), DANCE_OK);
	ck_assert_str_eq(dance_svcb_get(svcb, 0)->text, records[_i].expected);
	ck_assert(bytes_equal(dance_svcb_get(svcb, 0)->rdata, wire));
	dance_svcb_free(svcb);
}
END_TEST

static const struct conversion bad_records[] = {
	{"00", "priority"},
	{"00010161", "target"},
	{"0001c00c", "compressed"},
	{SERVICE "0009", "cut short"},
	{SERVICE "00090004001d", "cut short"},
	{SERVICE "000b0000000a0000", "out of order"},
	{SERVICE "000a0000000a0000", "duplicate"},
	{SERVICE "00090000", "empty"},
	{SERVICE "00090003001800", "odd"},
	{SERVICE "0009000400180018", "duplicate"},
	{SERVICE "000c000403646f71", "cut short"},
	{SERVICE "000c00020001", "a protocol is empty"},
	{SERVICE "000c0006017a01017a02", "duplicate"},
	{SERVICE "000000020009", "key 9 is absent"},
	{SERVICE "000000020000", "lists itself"},
	{SERVICE "00020000", "alpn is absent"},
	{SERVICE "0002000161", "takes no value"},
	{SERVICE "0003000101", "not 2"},
	{SERVICE "000400037f0000", "cut short"},
	{SERVICE "000600047f000001", "cut short"},
};

/* RFC 9460 section 2.2: it spoils the good record beside it. */
START_TEST(refuses_a_bad_record)
{
	dance_svcb *svcb;

	ck_assert_int_eq(
		dance_svcb_parse(&svcb,
				 (dance_bytes[]){unhex(SERVICE), unhex(bad_records[_i].given)}, 2),
		DANCE_E_INVALID);
	assert_contains(dance_svcb_message(svcb), bad_records[_i].expected);
	ck_assert_ptr_null(dance_svcb_get(svcb, 0));
	dance_svcb_free(svcb);
}
END_TEST

START_TEST(makes_a_record_with_its_keys_in_order)
{
	const char *const params[] = {"tls-supported-groups=30,24", "port=1", "port=2"};
	dance_svcb *svcb;

	ck_assert_int_eq(dance_svcb_make(&svcb, 2, "A.b.", params, 2), DANCE_OK);

	const dance_svcb_record *const record = dance_svcb_get(svcb, 0);

	ck_assert_str_eq(record->text, "2 a.b. port=1 tls-supported-groups=30,24");
	ck_assert(record->port == 1 && record->group_count == 2 && record->groups[1] == 24);
	dance_svcb_free(svcb);
	ck_assert_int_eq(dance_svcb_make(&svcb, 2, ".", params, 3), DANCE_E_INVALID);
	dance_svcb_free(svcb);
	ck_assert_int_eq(dance_svcb_make(&svcb, 0, "a", params, 1), DANCE_E_INVALID);
	dance_svcb_free(svcb);
	ck_assert_int_eq(dance_svcb_make(&svcb, 1, "a..b", NULL, 0), DANCE_E_INVALID);
	dance_svcb_free(svcb);
	ck_assert_int_eq(dance_svcb_make(&svcb, 1, ".", NULL, 1), DANCE_E_INVALID);
	ck_assert_ptr_null(svcb);
}
END_TEST

START_TEST(orders_a_set_and_lets_an_alias_hide_it)
{
	const dance_bytes set[] = {
		unhex("000900000c000503646f7409"), unhex("00010000000002001e001e0000"),
		unhex("000300000c000503646f7403"), unhex("0000016100000c000503646f7464")};
	dance_svcb *svcb;

	ck_assert_int_eq(dance_svcb_parse(&svcb, set, 3), DANCE_OK);
	ck_assert_uint_eq(dance_svcb_get(svcb, 0)->priority, 3);
	ck_assert_uint_eq(dance_svcb_get(svcb, 1)->priority, 9);
	ck_assert_msg(!dance_svcb_get(svcb, 2)->usable, "an unknown key is mandatory");
	ck_assert_uint_eq(dance_oots_weight(svcb, DANCE_DOT), 3);
	dance_svcb_free(svcb);

	ck_assert_int_eq(dance_svcb_parse(&svcb, set, 4), DANCE_OK);
	ck_assert(!dance_svcb_get(svcb, 0)->usable && dance_svcb_get(svcb, 0)->param_count == 0);
	ck_assert_uint_eq(dance_oots_weight(svcb, DANCE_DOT), 0);
	ck_assert_uint_eq(dance_oots_weight(svcb, DANCE_DO53), 100);
	dance_svcb_free(svcb);
}
END_TEST

static const struct {
	const char *param;
	unsigned supported, turns[4]; /* of each hundred, by transport */
} shares[] = {
	{"port=53", EVERY_TRANSPORT, {100, 0, 0, 0}},
	{"oots=dot:0", EVERY_TRANSPORT, {100, 0, 0, 0}},
	{"oots=dot:37,doh:1,doq:20", EVERY_TRANSPORT, {42, 37, 1, 20}},
	{"oots=dot:37,doq:20",
	 DANCE_TRANSPORT_BIT(DANCE_DO53) | DANCE_TRANSPORT_BIT(DANCE_DOT),
	 {63, 37, 0, 0}},
	{"oots=dot:80,doh:80,doq:30", EVERY_TRANSPORT, {0, 70, 0, 30}},
	{"key12=\\003dot\\250", EVERY_TRANSPORT, {0, 100, 0, 0}},
	/* Nothing has room, and resolution must go on. */
	{"oots=do53:0", EVERY_TRANSPORT, {100, 0, 0, 0}},
	{"oots=dot:1,doh:2",
	 DANCE_TRANSPORT_BIT(DANCE_DOT) | DANCE_TRANSPORT_BIT(DANCE_DOH),
	 {0, 1, 99, 0}},
};

START_TEST(keeps_to_each_share)
{
	unsigned turns[4] = {0};
	dance_svcb *svcb;

	ck_assert_int_eq(dance_svcb_make(&svcb, 1, ".", &shares[_i].param, 1), DANCE_OK);
	for (uint64_t turn = 12345; turn < 12445; turn++)
		turns[dance_oots_pick(svcb, shares[_i].supported, turn)]++;
	ck_assert_mem_eq(turns, shares[_i].turns, sizeof(turns));
	dance_svcb_free(svcb);
}
END_TEST

START_TEST(takes_no_record_for_plain_dns)
{
	ck_assert_int_eq(dance_oots_pick(NULL, EVERY_TRANSPORT, 0), DANCE_DO53);
	ck_assert_uint_eq(dance_oots_weight(NULL, DANCE_DO53), 100);
	ck_assert_uint_eq(dance_oots_weight(NULL, (dance_transport)9), 0);
	ck_assert_int_eq(dance_svcb_status(NULL), DANCE_SVCB_FAILED);
}
END_TEST

START_TEST(survives_each_failed_allocation)
{
	const char *const params[] = {"alpn=dot", "tls-supported-groups=24", "oots=dot:7"};
	bool failed = true;

	for (long nth = 1; failed; nth++) {
		dance_svcb *svcb;

		fail_allocation(nth);

		const dance_error error = dance_svcb_make(&svcb, 1, "a", params, 3);

		failed = allocation_has_failed();
		fail_allocation(0);
		ck_assert_int_eq(error, failed ? DANCE_E_MEMORY : DANCE_OK);
		ck_assert_uint_eq(dance_oots_weight(svcb, DANCE_DOT), failed ? 0 : 7);
		dance_svcb_free(svcb);
	}
}
END_TEST

SUITE(svcb_text)
{
	ADD_EACH(encodes, values);
	ADD_EACH(refuses_a_bad_value, bad_values);
	ADD_EACH(decodes, records);
	ADD_EACH(refuses_a_bad_record, bad_records);
	ADD(makes_a_record_with_its_keys_in_order);
	ADD(orders_a_set_and_lets_an_alias_hide_it);
	ADD_EACH(keeps_to_each_share, shares);
	ADD(takes_no_record_for_plain_dns);
	ADD(survives_each_failed_allocation);
}
