#include "input/anchors.h"
#include "support/suite.h"

#include <dance/input.h>

#define DIGEST "0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef"
#define ANCHOR "example.com. IN DS 1 13 2 " DIGEST "\n"
#define SIGNATURE " RRSIG SOA 13 2 300 20400101000000 20200101000000 1 example.com. AA==\n"

static dance_config *config;

static void set_up(void)
{
	config = dance_config_new();
	dance_config_allow_any(config);
}

static void tear_down(void)
{
	dance_config_free(config);
}

/* Why no verifier can be made, or NULL. None of these verifiers looks anything up. */
static const char *objection(void)
{
	dance_verifier *verifier;
	const dance_error error = dance_verifier_new(&verifier, config);

	ck_assert((error == DANCE_OK) == (verifier != NULL));
	dance_verifier_free(verifier);
	return dance_config_error(config);
}

static const struct {
	const char *text, *objection;
} anchors[] = {
	{ANCHOR, NULL},
	{"; comment\r\n. 1d IN DNSKEY 257 3 15 ( AAAAAAAAAAAAAAAAAAAAAA\r\n AAAAAAAAAAAAAAAAAAAAA= "
	 ") ;{id = 1}\r\n",
	 NULL},
	{"example.com. DS 1 99 2 " DIGEST "\n" ANCHOR, NULL},
	{"", "anchor:1: found no trust anchor"},
	{"; nothing\nexample.com. IN A 127.0.0.1\n", "anchor:1: found no trust anchor"},
	{"\nexample.com. DS 1 99 2 " DIGEST,
	 "anchor:2: the trust anchor has an unsupported algorithm"},
	{"example.com. DS 1 13 2 abcd", "wrong digest length"},
	{"example.com. DS \\# 2 abcd", "cut short"},
	{"example.com. DNSKEY 385 3 13 AAAA", "revoked"},
	{"example.com. DNSKEY 257 3 13 !", "not base64"},
	{"DS 1 13 2 " DIGEST, "must start with its zone's name"},
	{"1 13 2 " DIGEST, "not a DNS record"},
};

START_TEST(a_useless_trust_anchor_is_an_error_at_start)
{
	dance_config_add_resolver(config, "127.0.0.1:9");
	dance_config_add_trust_anchor(config, scratch_text("anchor", anchors[_i].text));
	if (anchors[_i].objection == NULL)
		ck_assert_pstr_eq(objection(), NULL);
	else
		assert_contains(objection(), anchors[_i].objection);
}
END_TEST

START_TEST(a_missing_root_key_is_explained)
{
	struct error_report report = {0};

	ck_assert(!anchors_read_default(&(struct buffer){0}, scratch_path("absent"), &report));
	assert_contains(report.message, "dns-root-data");
}
END_TEST

static const struct {
	const char *text, *objection;
} zones[] = {
	{"a.example.com. A 127.0.0.1\n", "zone:1: found no SOA"},
	{"\n@ SOA ns admin 1 2 3 4 5\n", "zone:2: the SOA record needs a full name"},
	{"example.com. SOA ns admin 1 2 3 4 5\n", "zone:1: found no RRSIG"},
	{"example.org. SOA ns admin 1 2 3 4 5\n" SIGNATURE, "no trust anchor is for the zone"},
	{"example.com. SOA ns admin 1 2 3 4 5\n" SIGNATURE "a.example.com. A nonsense\n", "zone:3"},
};

START_TEST(a_broken_zone_file_is_an_error_at_start)
{
	dance_config_add_trust_anchor(config, scratch_text("anchor", ANCHOR));
	dance_config_add_zone_file(config, scratch_text("zone", zones[_i].text));
	assert_contains(objection(), zones[_i].objection);
}
END_TEST

START_TEST(an_allow_list_is_needed)
{
	dance_config_free(config);
	config = dance_config_new();
	assert_contains(objection(), "allow-list is empty");
}
END_TEST

#define ASSERT_OBJECTS(calls, part)                                                                \
	do {                                                                                       \
		dance_config_disable_dns(config);                                                  \
		calls;                                                                             \
		assert_contains(objection(), part);                                                \
		tear_down();                                                                       \
		set_up();                                                                          \
	} while (0)

START_TEST(a_failed_setter_is_not_forgotten)
{
	ASSERT_OBJECTS(dance_config_allow(config, "*.example.com"), "neither NAME nor .DOMAIN");
	ASSERT_OBJECTS(dance_config_allow(config, NULL), "NULL");
	ASSERT_OBJECTS(dance_config_set_draft(config, 11), "10 or 13");
	ASSERT_OBJECTS(dance_config_set_service(config, "a\nb"), "'a?b' is not a service label");
	ASSERT_OBJECTS(dance_config_set_usages(config, 16), "usages");
	ASSERT_OBJECTS(dance_config_set_usages(config, DANCE_USAGE_BIT(DANCE_PKIX_EE)),
		       "need a CA file");
	ASSERT_OBJECTS(dance_config_add_ca_file(config, scratch_path("absent")), "No such file");
	ASSERT_OBJECTS(dance_config_add_resolver(config, "localhost"), "the resolver");
	ASSERT_OBJECTS(dance_config_set_dns_timeout(config, 0), "timeout");
	ASSERT_OBJECTS(dance_config_set_max_lookups(config, 1), "lookups");
	ASSERT_OBJECTS(
		(dance_config_set_draft(config, 13), dance_config_set_unsignalled(config, true)),
		"revision 13");
}
END_TEST

START_TEST(null_is_never_authenticated)
{
	dance_verifier *verifier;
	dance_result *result;
	dance_file *file;

	ck_assert_int_eq(dance_config_allow_any(NULL), DANCE_E_MEMORY);
	ck_assert_int_eq(dance_verifier_new(&verifier, NULL), DANCE_E_MEMORY);
	ck_assert_int_eq(dance_verifier_reconfigure(verifier, config), DANCE_E_INVALID);
	ck_assert_int_eq(dance_loop_new(NULL), DANCE_E_INVALID);
	ck_assert_int_eq(dance_verify(&result, verifier, "a", NULL, 0), DANCE_E_INVALID);
	ck_assert_int_eq(dance_verify_start(&result, verifier, NULL, "a", NULL, 0, NULL, NULL),
			 DANCE_E_INVALID);
	ck_assert(dance_result_name(result) == NULL && dance_result_alert(result) == 40 &&
		  dance_loop_fd(NULL) == -1);
	assert_contains(dance_result_message(result), "not been verified");
	ck_assert_int_eq(dance_file_read(&file, NULL, DANCE_FILE_CHAIN), DANCE_E_INVALID);
	dance_file_free(file);
}
END_TEST

START_TEST(every_code_has_its_word)
{
	const char *all = "";

	for (int reason = 0; reason <= DANCE_INTERNAL_ERROR + 1; reason++)
		all = text_kept("%s%s ", all, dance_reason_name((dance_reason)reason));
	for (int outcome = 0; outcome <= DANCE_RECORD_HIDDEN; outcome++)
		all = text_kept("%s%s ", all, dance_outcome_name((dance_outcome)outcome));
	ck_assert_str_eq(
		all, "unverified authenticated pending no-certificate no-extension no-proof "
		     "old-protocol bad-extension bad-certificate bad-name no-name name-mismatch "
		     "wrong-service not-allowed dns-absent dns-unsigned dns-bogus dns-failed "
		     "dns-timeout no-usable-record no-match bad-path wrong-purpose over-limit "
		     "internal-error unknown untried matched differs rejected unusable hidden ");
	for (int error = DANCE_E_UNPATCHED; error <= DANCE_OK; error++)
		ck_assert_str_ne(dance_strerror((dance_error)error),
				 dance_strerror((dance_error)1));
	ck_assert_str_eq(dance_version(), PACKAGE_VERSION);
}
END_TEST

SUITE(config)
{
	tcase_add_checked_fixture(tests, set_up, tear_down);
	ADD_EACH(a_useless_trust_anchor_is_an_error_at_start, anchors);
	ADD(a_missing_root_key_is_explained);
	ADD_EACH(a_broken_zone_file_is_an_error_at_start, zones);
	ADD(an_allow_list_is_needed);
	ADD(a_failed_setter_is_not_forgotten);
	ADD(null_is_never_authenticated);
	ADD(every_code_has_its_word);
}
