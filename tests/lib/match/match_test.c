#include "base/cursor.h"
#include "support/judge.h"

#define OK DANCE_AUTHENTICATED

static dance_outcome outcome(const dance_result *result, size_t index)
{
	return dance_result_record(result, index)->outcome;
}

static dance_bytes changed(dance_bytes rdata, size_t at, uint8_t value)
{
	const dance_bytes copy = bytes_kept(rdata.data, rdata.size);

	((uint8_t *)copy.data)[at] = value;
	return copy;
}

START_TEST(every_usage_selector_and_matching_type)
{
	const struct pki *const ca = PKI(.ca = true), *const c = PKI(.names = {NAME}, .issuer = ca);
	const struct pki *const other = PKI(.names = {NAME}, .ca = true);

	for (int i = 0; i < 24; i++) {
		const int usage = i / 6, selector = i / 3 % 2, matching = i % 3;

		EXPECT(OK, .chain = {c, ca}, .store = {ca},
		       .records = {rdata_for(usage % 2 ? c : ca, usage, selector, matching)});
		EXPECT(DANCE_NO_MATCH, .chain = {c, ca}, .store = {ca},
		       .records = {rdata_for(other, usage, selector, matching)});
		/* A leaf's record for the CA, or a CA's for the leaf. */
		ck_assert(dance_result_name(JUDGE(.chain = {c, ca}, .store = {ca},
						  .records = {rdata_for(usage % 2 ? ca : c, usage,
									selector, matching)})) ==
			  NULL);
	}
}
END_TEST

START_TEST(dane_ee_checks_no_name_date_issuer_or_purpose)
{
	const struct pki *const c =
		PKI(.names = {"else.example"}, .from_day = -9, .until_day = -1,
		    .signer = PKI(.ca = false), .purpose = GNUTLS_KP_CODE_SIGNING,
		    .unknown_critical = true);

	EXPECT(OK, .chain = {c}, .records = {rdata_for(c, 3, 0, 1)});
}
END_TEST

START_TEST(a_raw_key_matches_only_3_1)
{
	const struct pki *const c = PKI(.ca = true);

	for (int matching = 0; matching <= 2; matching++)
		EXPECT(OK, .raw_key = true, .chain = {c},
		       .records = {rdata_for(c, 3, 1, matching)});
	EXPECT(DANCE_NO_MATCH, .raw_key = true, .chain = {c},
	       .records = {rdata_for(PKI(.ca = false), 3, 1, 1)});
	EXPECT(DANCE_NO_USABLE_RECORD, .raw_key = true, .chain = {c}, .store = {c},
	       .records = {changed(rdata_for(c, 3, 1, 1), 1, 0), rdata_for(c, 2, 1, 1),
			   rdata_for(c, 1, 1, 1), rdata_for(c, 0, 1, 1)});
	EXPECT(DANCE_BAD_CERTIFICATE, .raw_key = true, .chain = {c, c},
	       .records = {rdata_for(c, 3, 1, 1)});
}
END_TEST

START_TEST(sha512_hides_sha256_of_its_own_kind)
{
	const struct pki *const c = PKI(.ca = false), *const other = PKI(.ca = true);
	const dance_result *const result =
		JUDGE(.chain = {c}, .records = {rdata_for(c, 3, 1, 1), rdata_for(other, 3, 1, 2)});

	assert_reason(result, DANCE_NO_MATCH);
	ck_assert(outcome(result, 0) == DANCE_RECORD_HIDDEN &&
		  outcome(result, 1) == DANCE_RECORD_DIFFERS);
	EXPECT(OK, .chain = {c},
	       .records = {rdata_for(c, 3, 1, 1), rdata_for(other, 3, 0, 2),
			   rdata_for(other, 2, 1, 2)});
	EXPECT(OK, .chain = {c}, .records = {rdata_for(c, 3, 1, 0), rdata_for(other, 3, 1, 2)});
	EXPECT(OK, .chain = {c}, .records = {rdata_for(c, 3, 1, 1), rdata_for(other, 3, 1, 0)});
}
END_TEST

START_TEST(unusable_records_are_dropped_first)
{
	const struct pki *const c = PKI(.ca = false);
	const dance_bytes good = rdata_for(c, 3, 1, 1);
	const dance_bytes unusable[] = {changed(good, 0, 4), changed(good, 1, 2),
					changed(good, 2, 3), changed(good, 2, 2),
					changed(good, 2, 0), changed(rdata_for(c, 3, 1, 0), 1, 0),
					{good.data, 34},     {good.data, 3},
					{good.data, 2},      {good.data, 0}};

	for (size_t i = 0; i < COUNT(unusable); i++) {
		ck_assert_int_eq(outcome(JUDGE(.chain = {c}, .records = {unusable[i], good}), 0),
				 DANCE_RECORD_UNUSABLE);
		EXPECT(OK, .chain = {c}, .records = {unusable[i], good});
		EXPECT(DANCE_NO_USABLE_RECORD, .chain = {c}, .records = {unusable[i]});
	}
}
END_TEST

START_TEST(there_is_no_fallback_to_a_ca)
{
	const struct pki *const ca = PKI(.ca = true), *const c = PKI(.names = {NAME}, .issuer = ca);

	EXPECT(DANCE_NO_USABLE_RECORD, .chain = {c}, .store = {ca},
	       .records = {BYTES("\x09\1\1x")});
	EXPECT(DANCE_DNS_ABSENT, .chain = {c}, .store = {ca});
}
END_TEST

START_TEST(only_the_configured_usages_count)
{
	const struct pki *const ca = PKI(.ca = true), *const c = PKI(.names = {NAME}, .issuer = ca);

	EXPECT(DANCE_NO_USABLE_RECORD, .chain = {c, ca}, .usage_bits = DANCE_USAGE_BIT(2),
	       .records = {rdata_for(c, 3, 1, 1)});
	EXPECT(OK, .chain = {c, ca}, .usage_bits = DANCE_USAGE_BIT(2),
	       .records = {rdata_for(ca, 2, 1, 1)});
	EXPECT(DANCE_NO_USABLE_RECORD, .chain = {c, ca}, .records = {rdata_for(c, 1, 1, 1)});
}
END_TEST

START_TEST(the_leaf_must_be_for_clients)
{
	const struct pki *const ca = PKI(.ca = true);
	const char *const purposes[] = {GNUTLS_KP_TLS_WWW_CLIENT, GNUTLS_KP_TLS_WWW_SERVER,
					GNUTLS_KP_ANY};

	for (int i = 0; i < 9; i++) {
		const struct pki *const c =
			PKI(.names = {NAME}, .issuer = ca, .purpose = purposes[i % 3]);
		const dance_bytes record = rdata_for(i / 3 == 1 ? c : ca, i / 3, 1, 1);

		EXPECT(i % 3 == 0 ? OK : DANCE_WRONG_PURPOSE, .chain = {c, ca}, .store = {ca},
		       .records = {record});
		EXPECT(i % 3 <= 1 ? OK : DANCE_WRONG_PURPOSE, .chain = {c, ca}, .store = {ca},
		       .records = {record}, .server_eku = true);
	}
}
END_TEST

START_TEST(the_result_names_the_record_and_its_expiry)
{
	const struct pki *const c = PKI(.ca = false);
	const dance_bytes rdata = rdata_for(c, 3, 0, 2);
	const dance_result *const result =
		JUDGE(.chain = {c}, .records = {rdata_for(PKI(.ca = false), 3, 1, 1), rdata,
						rdata_for(c, 3, 1, 0)});
	const dance_record *const match = dance_result_match(result);

	ck_assert(match == dance_result_record(result, 1) &&
		  dance_result_record(result, 3) == NULL);
	ck_assert(match->usage == 3 && match->selector == 0 && match->matching == 2);
	ck_assert(bytes_equal(match->data, (dance_bytes){rdata.data + 3, 64}));
	ck_assert_int_eq(outcome(result, 2), DANCE_RECORD_UNTRIED);
	ck_assert_str_eq(dance_result_message(result),
			 text_kept("matched TLSA 3 0 2 %.16s...", hex_of(match->data)));
	ck_assert_double_eq_tol((double)dance_result_expires(result), (double)time(NULL) + 300, 30);
}
END_TEST

START_TEST(a_damaged_certificate_never_matches_whole)
{
	const struct pki *const c = PKI(.names = {NAME}, .purpose = GNUTLS_KP_TLS_WWW_CLIENT);

	for (size_t i = 0; i < c->der.size; i++) {
		const struct pki cut = {.der = {c->der.data, i}},
				 flipped = {.der = changed(c->der, i, c->der.data[i] ^ 0x81)};

		EXPECT(DANCE_BAD_CERTIFICATE, .chain = {&cut}, .records = {rdata_for(c, 3, 1, 1)});
		ck_assert(dance_result_name(JUDGE(.chain = {&flipped},
						  .records = {rdata_for(c, 3, 0, 1)})) == NULL);
	}
}
END_TEST

START_TEST(an_rrset_has_a_limit)
{
	const struct pki *const c = PKI(.ca = false);
	dance_config *const config = dance_config_new();
	dance_bytes records[257];
	dance_result *result;

	dance_config_allow_any(config);
	dance_config_disable_dns(config);

	dance_verifier *const verifier = verifier_from(config);

	for (size_t i = 0; i < COUNT(records); i++)
		records[i] = rdata_for(c, 3, 1, 1);
	dance_verify_records(&result, verifier, NAME, &c->der, 1, records, 256, 0);
	assert_reason(result, OK);
	dance_result_free(result);
	dance_verify_records(&result, verifier, NAME, &c->der, 1, records, 257, 0);
	assert_reason(result, DANCE_OVER_LIMIT);
	assert_contains(dance_result_message(result), "256");
	dance_result_free(result);
	dance_verifier_free(verifier);
}
END_TEST

START_TEST(a_record_that_is_set_aside_stays_so_beside_others)
{
	const struct pki *const ca = PKI(.ca = true), *const c = PKI(.names = {NAME}, .issuer = ca);
	const struct pki *const other = PKI(.ca = true);
	const dance_result *const result =
		JUDGE(.chain = {c, ca}, .usage_bits = DANCE_USAGE_BIT(2),
		      .records = {rdata_for(ca, 2, 1, 1), rdata_for(c, 3, 1, 1)});

	ck_assert(outcome(result, 0) == DANCE_RECORD_MATCHED &&
		  outcome(result, 1) == DANCE_RECORD_UNUSABLE);
	EXPECT(DANCE_NO_MATCH, .chain = {c, ca}, .usage_bits = DANCE_USAGE_BIT(2),
	       .records = {rdata_for(c, 3, 1, 1), rdata_for(other, 2, 1, 1)});
	EXPECT(DANCE_NO_MATCH, .chain = {c, ca}, .usage_bits = DANCE_USAGE_BIT(3),
	       .records = {rdata_for(ca, 2, 1, 1), rdata_for(other, 3, 1, 1)});
	EXPECT(DANCE_NO_MATCH, .chain = {c, ca},
	       .records = {rdata_for(ca, 2, 1, 1), rdata_for(other, 2, 1, 2)});
	/* Only a usable record for a CA lends its certificate to the path. */
	EXPECT(DANCE_NO_MATCH, .chain = {c},
	       .records = {rdata_for(ca, 3, 0, 0), rdata_for(ca, 2, 1, 1)});
	EXPECT(DANCE_NO_MATCH, .chain = {c},
	       .records = {rdata_for(ca, 0, 0, 0), rdata_for(ca, 2, 1, 1)});
}
END_TEST

START_TEST(one_failed_path_leaves_the_other_records_to_be_tried)
{
	const struct pki *const ca = PKI(.ca = true, .subject = "ca"), *const c =
									       PKI(.names = {NAME},
										   .issuer = ca);
	const struct pki *const old =
		PKI(.ca = true, .subject = "ca", .key = ca, .from_day = -9, .until_day = -1);
	const dance_result *const result =
		JUDGE(.chain = {c, old, ca}, .store = {ca},
		      .records = {rdata_for(c, 1, 1, 1), rdata_for(old, 2, 0, 1),
				  rdata_for(ca, 2, 0, 1)});

	ck_assert(outcome(result, 0) == DANCE_RECORD_UNTRIED &&
		  outcome(result, 1) == DANCE_RECORD_REJECTED &&
		  dance_result_match(result) == dance_result_record(result, 2));
}
END_TEST

SUITE(match)
{
	ADD(a_record_that_is_set_aside_stays_so_beside_others);
	ADD(one_failed_path_leaves_the_other_records_to_be_tried);
	ADD(every_usage_selector_and_matching_type);
	ADD(dane_ee_checks_no_name_date_issuer_or_purpose);
	ADD(a_raw_key_matches_only_3_1);
	ADD(sha512_hides_sha256_of_its_own_kind);
	ADD(unusable_records_are_dropped_first);
	ADD(there_is_no_fallback_to_a_ca);
	ADD(only_the_configured_usages_count);
	ADD(the_leaf_must_be_for_clients);
	ADD(the_result_names_the_record_and_its_expiry);
	ADD(a_damaged_certificate_never_matches_whole);
	ADD(an_rrset_has_a_limit);
}
