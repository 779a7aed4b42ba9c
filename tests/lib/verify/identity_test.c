#include "support/judge.h"

#define OTHER "other.example.com"
#define OK DANCE_AUTHENTICATED

struct want {
	dance_reason reason;
	int alert, alert_if_optional;
};

#define PASSES                                                                                     \
	{                                                                                          \
		OK, 0, 0                                                                           \
	}
#define REFUSED(reason)                                                                            \
	{                                                                                          \
		DANCE_##reason, 40, 0                                                              \
	}
#define ABORTS(reason, alert)                                                                      \
	{                                                                                          \
		DANCE_##reason, alert, alert                                                       \
	}

static const struct row {
	const char *sent, *dns_names[2];
	bool raw_key;
	struct want draft10, draft13;
} rows[] = {
	{NULL, {NAME}, false, REFUSED(NO_EXTENSION), REFUSED(NO_EXTENSION)},
	{"", {NAME}, false, PASSES, ABORTS(NO_NAME, 40)},
	{"", {NULL}, false, ABORTS(NO_NAME, 42), ABORTS(NO_NAME, 40)},
	{"", {NAME, OTHER}, false, ABORTS(NO_NAME, 42), ABORTS(NO_NAME, 40)},
	{"", {NAME}, true, ABORTS(NO_NAME, 42), ABORTS(NO_NAME, 40)},
	{"", {"*.example.com"}, false, ABORTS(BAD_NAME, 40), ABORTS(NO_NAME, 40)},
	{NAME, {NULL}, false, PASSES, PASSES},
	{NAME, {NULL}, true, PASSES, PASSES},
	{NAME, {OTHER}, false, PASSES, PASSES},
	{"SENSOR.example.com", {OTHER, "sensor.EXAMPLE.com"}, false, PASSES, PASSES},
	{NAME, {OTHER, "*.example.com"}, false, ABORTS(NAME_MISMATCH, 42), PASSES},
	{NAME ".", {NAME}, false, ABORTS(BAD_NAME, 40), ABORTS(BAD_NAME, 40)},
};

START_TEST(follows_the_table_of_names)
{
	const struct row *const row = &rows[_i];
	const struct pki *const c =
		PKI(.names = {row->dns_names[0], row->dns_names[1]}, .email = "ops@example.com");

	for (int mode = 0; mode < 4; mode++) {
		const struct want *const want = mode < 2 ? &row->draft10 : &row->draft13;
		const dance_result *const result =
			JUDGE(.name = row->sent, .no_extension = row->sent == NULL,
			      .raw_key = row->raw_key, .chain = {c},
			      .records = {rdata_for(c, 3, 1, 1)}, .draft = mode < 2 ? 10 : 13,
			      .optional = mode % 2);

		assert_reason(result, want->reason);
		ck_assert_int_eq(dance_result_alert(result),
				 mode % 2 ? want->alert_if_optional : want->alert);
		ck_assert_pstr_eq(dance_result_name(result), want->reason == OK ? NAME : NULL);
	}
}
END_TEST

START_TEST(no_certificate_is_refused)
{
	ck_assert_int_eq(dance_result_alert(JUDGE(.optional = false)), 40);
	ck_assert_int_eq(dance_result_alert(JUDGE(.optional = true)), 0);
	EXPECT(DANCE_NO_CERTIFICATE, .optional = true);
}
END_TEST

START_TEST(a_name_that_a_ca_did_not_certify_aborts)
{
	const struct pki *const ca = PKI(.ca = true), *const c =
							      PKI(.names = {OTHER}, .issuer = ca);

	for (int usage = 0; usage <= 2; usage++) {
		const dance_bytes record = rdata_for(usage == 1 ? c : ca, usage, 0, 1);

		ck_assert_int_eq(dance_result_alert(JUDGE(.chain = {c, ca}, .records = {record},
							  .store = {ca}, .optional = true)),
				 42);
		ck_assert_int_eq(
			dance_result_alert(JUDGE(.chain = {c, ca}, .records = {record},
						 .store = {ca}, .optional = true, .draft = 13)),
			40);
		EXPECT(OK, .chain = {c, ca}, .records = {record, rdata_for(c, 3, 1, 1)},
		       .store = {ca});
		EXPECT(OK, .name = OTHER, .chain = {c, ca}, .records = {record}, .store = {ca});
	}
}
END_TEST

START_TEST(wildcards_and_the_cn_are_not_names)
{
	const struct pki *const ca = PKI(.ca = true);

	EXPECT(DANCE_NAME_MISMATCH, .chain = {PKI(.names = {"*.example.com"}, .issuer = ca), ca},
	       .records = {rdata_for(ca, 2, 0, 1)});
	EXPECT(DANCE_NAME_MISMATCH, .chain = {PKI(.subject = NAME, .issuer = ca), ca},
	       .records = {rdata_for(ca, 2, 0, 1)});
}
END_TEST

START_TEST(a_sent_name_must_begin_with_the_service_label)
{
	const struct pki *const c = PKI(.names = {NAME});

	EXPECT(OK, .name = "_SMTP-client." NAME, .service = "_smtp-client", .chain = {c},
	       .records = {rdata_for(c, 3, 1, 1)});
	EXPECT(DANCE_WRONG_SERVICE, .service = "_smtp-client", .chain = {c},
	       .records = {rdata_for(c, 3, 1, 1)});
	EXPECT(DANCE_WRONG_SERVICE, .name = "_smtp-client2." NAME, .service = "_smtp-client",
	       .chain = {c}, .records = {rdata_for(c, 3, 1, 1)});
}
END_TEST

START_TEST(a_dns_name_gets_the_service_label)
{
	const struct pki *const ca = PKI(.ca = true), *const c = PKI(.names = {NAME}, .issuer = ca);
	const dance_bytes record = rdata_for(ca, 2, 0, 1);
	const char *const longest = text_kept("%060d.%060d.%060d.%060d.com", 1, 2, 3, 4);

	ck_assert_pstr_eq(dance_result_name(JUDGE(.name = "", .service = "_s", .chain = {c, ca},
						  .records = {record})),
			  "_s." NAME);
	ck_assert_pstr_eq(
		dance_result_name(JUDGE(.no_extension = true, .unsignalled = true, .service = "_s",
					.chain = {c, ca}, .records = {record})),
		"_s." NAME);
	EXPECT(DANCE_NAME_MISMATCH, .name = "_s." NAME, .service = "_s", .chain = {c, ca},
	       .records = {record});
	EXPECT(DANCE_BAD_NAME, .name = "", .service = "_smtp-client",
	       .chain = {PKI(.names = {longest})}, .records = {record});
}
END_TEST

START_TEST(an_unsignalled_client_needs_one_valid_dns_name)
{
	const struct pki *const c = PKI(.names = {NAME});
	const struct pki *const others[] = {PKI(.key = c), PKI(.key = c, .names = {NAME, OTHER}),
					    PKI(.key = c, .names = {"*.example.com"})};

	EXPECT(OK, .no_extension = true, .unsignalled = true, .chain = {c},
	       .records = {rdata_for(c, 3, 1, 1)});
	EXPECT(DANCE_NO_NAME, .no_extension = true, .unsignalled = true, .raw_key = true,
	       .chain = {c}, .records = {rdata_for(c, 3, 1, 1)});
	for (size_t i = 0; i < COUNT(others); i++) {
		const dance_result *const result =
			JUDGE(.no_extension = true, .unsignalled = true, .optional = true,
			      .chain = {others[i]}, .records = {rdata_for(c, 3, 1, 1)});

		assert_reason(result, i < 2 ? DANCE_NO_NAME : DANCE_BAD_NAME);
		ck_assert_int_eq(dance_result_alert(result), 0);
	}
}
END_TEST

START_TEST(the_claim_is_kept_apart_from_the_name)
{
	const struct pki *const c = PKI(.names = {NAME});
	const dance_result *const result =
		JUDGE(.allow = OTHER, .chain = {c}, .records = {rdata_for(c, 3, 1, 1)});

	assert_reason(result, DANCE_NOT_ALLOWED);
	ck_assert(dance_result_name(result) == NULL && dance_result_match(result) == NULL &&
		  dance_result_expires(result) == 0);
	ck_assert_str_eq(dance_result_untrusted_claim(result), NAME);
	ck_assert_str_eq(dance_result_untrusted_claim(JUDGE(.name = "a\nb", .chain = {c})),
			 "a\\010b");
	EXPECT(OK, .allow = ".example.com", .chain = {c}, .records = {rdata_for(c, 3, 1, 1)});
}
END_TEST

START_TEST(a_service_label_may_not_make_the_name_too_long)
{
	for (int length = 253; length <= 254; length++) {
		const struct pki *const c = PKI(.names = {text_kept("%063d.%063d.%063d.%0*d", 0, 0,
								    0, length - 195, 0)});

		EXPECT(length == 253 ? DANCE_AUTHENTICATED : DANCE_BAD_NAME, .name = "",
		       .service = "_s", .chain = {c}, .records = {rdata_for(c, 3, 1, 1)});
	}
}
END_TEST

START_TEST(an_allow_file_allows_its_lines_and_nothing_else)
{
	static const char *const names[] = {"a.example", "b.fleet.example", "c.example",
					    "fleet.example"};
	const struct pki *const c = PKI(.ca = false);
	const dance_bytes record = rdata_for(c, 3, 1, 1);
	dance_config *config = dance_config_new();

	ck_assert_int_eq(dance_config_allow_file(config, scratch_text("allow", "a.example\nb c\n")),
			 DANCE_E_FILE);
	dance_config_free(config);
	config = dance_config_new();
	dance_config_disable_dns(config);
	dance_config_allow_file(
		config, scratch_text("allow", "# c.example\n\n a.example \t# one\n.fleet.example"));

	dance_verifier *const verifier = verifier_from(config);

	for (size_t i = 0; i < COUNT(names); i++) {
		dance_result *result;

		dance_verify_records(&result, verifier, names[i], &c->der, 1, &record, 1, 0);
		assert_reason(result, i < 2 ? DANCE_AUTHENTICATED : DANCE_NOT_ALLOWED);
		dance_result_free(result);
	}
	dance_verifier_free(verifier);
}
END_TEST

SUITE(identity)
{
	ADD(a_service_label_may_not_make_the_name_too_long);
	ADD(an_allow_file_allows_its_lines_and_nothing_else);
	ADD_EACH(follows_the_table_of_names, rows);
	ADD(no_certificate_is_refused);
	ADD(a_name_that_a_ca_did_not_certify_aborts);
	ADD(wildcards_and_the_cn_are_not_names);
	ADD(a_sent_name_must_begin_with_the_service_label);
	ADD(a_dns_name_gets_the_service_label);
	ADD(an_unsignalled_client_needs_one_valid_dns_name);
	ADD(the_claim_is_kept_apart_from_the_name);
}
