#include "base/cursor.h"
#include "base/name.h"
#include "support/suite.h"
#include "tls/clientid.h"
#include "verify/allow.h"

#define L63 "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa"
#define L61 "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa"

static const char *const good_names[] = {"a", "_smtp-client.mta-1.example.com", "-.0._", L63 ".com",
					 L63 "." L63 "." L63 "." L61};
static const char *const bad_names[] = {"",
					".",
					".a",
					"a.",
					"a..b",
					"a b",
					"a\\046b",
					"*.a",
					"a@b",
					"caf\xc3\xa9",
					"a\n",
					L63 "a.com",
					L63 "." L63 "." L63 "." L61 "a"};

START_TEST(accepts_a_name)
{
	char name[DANCE_NAME_SIZE];

	ck_assert(name_parse(name, bytes_of(good_names[_i])));
	ck_assert_str_eq(name, good_names[_i]);
}
END_TEST

START_TEST(rejects_a_malformed_name)
{
	char name[DANCE_NAME_SIZE];

	ck_assert(!name_parse(name, bytes_of(bad_names[_i])));
}
END_TEST

START_TEST(a_nul_does_not_end_a_name)
{
	char name[DANCE_NAME_SIZE];

	ck_assert(!name_parse(name, BYTES("a.com\0.evil.com")));
	ck_assert(!name_equals("a.com", BYTES("a.com\0.evil.com")));
}
END_TEST

START_TEST(a_typed_name_may_have_capitals_and_one_dot)
{
	char name[DANCE_NAME_SIZE];

	ck_assert_int_eq(dance_name_normalize(name, "Sensor.EXAMPLE.com."), DANCE_OK);
	ck_assert_str_eq(name, "sensor.example.com");
	ck_assert_int_eq(dance_name_normalize(name, "a.com.."), DANCE_E_INVALID);
	ck_assert_str_eq(name, "");
	ck_assert_int_eq(dance_name_normalize(name, NULL), DANCE_E_INVALID);
}
END_TEST

START_TEST(any_bytes_escape_to_one_word)
{
	const uint8_t zeros[255] = {0};
	char escaped[ESCAPED_NAME_SIZE];

	name_escape(escaped, BYTES("A.b \"\n\\\xff\0"));
	ck_assert_str_eq(escaped, "a.b\\032\\034\\010\\092\\255\\000");
	name_escape(escaped, (dance_bytes){zeros, sizeof(zeros)});
	ck_assert_uint_eq(strlen(escaped), ESCAPED_NAME_SIZE - 1);
}
END_TEST

START_TEST(the_extension_is_one_vector)
{
	struct clientid id;

	ck_assert(clientid_parse(&id, BYTES("\3a.b")) &&
		  bytes_equal(clientid_name(&id), BYTES("a.b")));
	ck_assert(clientid_parse(&id, BYTES("\0")) && id.present && clientid_name(&id).size == 0);
	ck_assert(clientid_parse(&id, BYTES("")) && id.present && clientid_name(&id).size == 0);
	ck_assert(!clientid_parse(&id, BYTES("\4a.b")));
	ck_assert(!clientid_parse(&id, BYTES("\2a.b")));
	ck_assert(!clientid_parse(&id, BYTES("\0\0")));
}
END_TEST

START_TEST(a_client_sends_its_name_without_the_dot)
{
	struct clientid id;

	ck_assert(clientid_make(&id, "A.b.") && bytes_equal(clientid_wire(&id), BYTES("\3a.b")));
	ck_assert(clientid_make(&id, "") && bytes_equal(clientid_wire(&id), BYTES("\0")));
	ck_assert(!clientid_make(&id, "a b") && !clientid_make(&id, NULL));
}
END_TEST

START_TEST(a_request_must_be_empty)
{
	ck_assert_int_eq(clientid_check_request(BYTES("\0")), ALERT_NONE);
	ck_assert_int_eq(clientid_check_request(BYTES("")), ALERT_NONE);
	ck_assert_int_eq(clientid_check_request(BYTES("\1a")), ALERT_ILLEGAL_PARAMETER);
	ck_assert_int_eq(clientid_check_request(BYTES("\2a")), ALERT_DECODE_ERROR);
}
END_TEST

START_TEST(the_allow_list_matches_whole_labels)
{
	struct buffer patterns = {0};
	struct allow allow;

	ck_assert(allow_parse(&patterns, "Solo.example.com.") &&
		  allow_parse(&patterns, ".fleet.example.com"));
	ck_assert(!allow_parse(&patterns, ".") && !allow_parse(&patterns, "*.a") &&
		  !allow_parse(&patterns, ""));
	ck_assert(allow_init(&allow, &patterns));
	ck_assert(allow_matches(&allow, "solo.example.com"));
	ck_assert(allow_matches(&allow, "a.fleet.example.com"));
	ck_assert(allow_matches(&allow, "a.b.fleet.example.com"));
	ck_assert(!allow_matches(&allow, "a.solo.example.com"));
	ck_assert(!allow_matches(&allow, "fleet.example.com"));
	ck_assert(!allow_matches(&allow, "a.evilfleet.example.com"));
	ck_assert(!allow_matches(&allow, "a.fleet.example.com.evil.com"));
	allow_free(&allow);
	buffer_free(&patterns);
}
END_TEST

SUITE(name)
{
	ADD_EACH(accepts_a_name, good_names);
	ADD_EACH(rejects_a_malformed_name, bad_names);
	ADD(a_nul_does_not_end_a_name);
	ADD(a_typed_name_may_have_capitals_and_one_dot);
	ADD(any_bytes_escape_to_one_word);
	ADD(the_extension_is_one_vector);
	ADD(a_client_sends_its_name_without_the_dot);
	ADD(a_request_must_be_empty);
	ADD(the_allow_list_matches_whole_labels);
}
