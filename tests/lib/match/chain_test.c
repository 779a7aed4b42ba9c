#include "support/judge.h"

#define OK DANCE_AUTHENTICATED
#define LEAF(...) PKI(.names = {NAME}, __VA_ARGS__)
#define CA(...) PKI(.ca = true, __VA_ARGS__)
#define ROOT() PKI(.ca = true)

/* A flaw in the leaf, the intermediate or the root, and what the log must say of it. */
static const struct flaw {
	struct order leaf, middle, root;
	const char *note;
} flaws[] = {
	{.leaf = {.from_day = -9, .until_day = -1}, .note = "expired"},
	{.leaf = {.from_day = 1, .until_day = 9}, .note = "not yet valid"},
	{.middle = {.from_day = -9, .until_day = -1}, .note = "expired"},
	{.root = {.from_day = -9, .until_day = -1}, .note = "expired"},
	{.leaf = {.unknown_critical = true}, .note = "critical"},
	{.middle = {.unknown_critical = true}, .note = "critical"},
	{.root = {.unknown_critical = true}, .note = "critical"},
	{.middle = {.no_constraints = true}, .note = "not a CA"},
	{.root = {.no_constraints = true}, .note = "not a CA"},
	{.middle = {.key_usage = GNUTLS_KEY_DIGITAL_SIGNATURE}, .note = "key usage"},
	{.root = {.limit_path = true, .path_length = 0}, .note = "path length"},
	{.root = {.permitted = "example.org"}, .note = "name constraints"},
	{.middle = {.permitted = "example.org"}, .note = "name constraints"},
	{.middle = {.excluded = "example.com"}, .note = "name constraints"},
	{.leaf = {.digest = GNUTLS_DIG_SHA1}, .note = "insecure"},
	{.root = {.limit_path = true, .path_length = 1, .permitted = "example.com"},
	 .middle = {.limit_path = true,
		    .excluded = "example.org",
		    .key_usage = GNUTLS_KEY_KEY_CERT_SIGN}},
};

START_TEST(a_path_must_be_valid_under_usages_0_to_2)
{
	struct flaw flaw = flaws[_i];

	flaw.root.ca = flaw.middle.ca = true;
	flaw.leaf.names[0] = NAME;

	const struct pki *const root = flaw.middle.issuer = pki_make(&flaw.root);
	const struct pki *const middle = flaw.leaf.issuer = pki_make(&flaw.middle);
	const struct pki *const leaf = pki_make(&flaw.leaf);

	for (int usage = 0; usage <= 2; usage++) {
		const dance_result *const result =
			JUDGE(.chain = {leaf, middle, root}, .store = {root},
			      .records = {rdata_for(usage == 1 ? leaf : root, usage, 0, 1)});

		assert_reason(result, flaw.note != NULL ? DANCE_BAD_PATH : OK);
		assert_contains(dance_result_message(result),
				flaw.note != NULL ? flaw.note : "matched");
	}
}
END_TEST

START_TEST(every_link_must_be_signed_by_a_ca)
{
	const struct pki *const root = ROOT(), *const thief = ROOT();
	const struct pki *const forged = CA(.issuer = root, .signer = thief),
				*const device = PKI(.issuer = root);
	const dance_bytes record = rdata_for(root, 2, 0, 1);

	EXPECT(DANCE_BAD_PATH, .chain = {LEAF(.issuer = root, .signer = thief), root},
	       .records = {record});
	EXPECT(DANCE_BAD_PATH, .chain = {LEAF(.issuer = forged), forged, root},
	       .records = {record});
	EXPECT(DANCE_BAD_PATH, .chain = {LEAF(.issuer = device), device, root},
	       .records = {record});
	EXPECT(DANCE_BAD_PATH, .chain = {LEAF(.issuer = thief), thief, root}, .records = {record});
}
END_TEST

START_TEST(the_chain_may_be_untidy)
{
	const struct pki *const root = CA(.subject = "root"), *const middle =
								      CA(.issuer = root,
									 .subject = "middle");
	const struct pki *const old_root = ROOT(), *const cross =
							   CA(.issuer = old_root, .subject = "root",
							      .key = root);
	const struct pki *const namesake = CA(.issuer = root, .subject = "middle"),
				*const leaf = LEAF(.issuer = middle);
	const struct pki *const expired = CA(.issuer = root, .subject = "middle", .key = middle,
					     .from_day = -9, .until_day = -1);
	const struct pki junk = {.der = bytes_kept("junk", 4)};
	const struct pki *const anchors[] = {middle, root, cross, old_root};

	for (size_t i = 0; i < COUNT(anchors); i++)
		EXPECT(OK,
		       .chain = {leaf, old_root, leaf, &junk, cross, ROOT(), namesake, expired,
				 root, root, middle},
		       .records = {rdata_for(anchors[i], 2, 0, 1)});
}
END_TEST

static const gnutls_pk_algorithm_t algorithms[] = {GNUTLS_PK_ECDSA, GNUTLS_PK_RSA,
						   GNUTLS_PK_RSA_PSS, GNUTLS_PK_EDDSA_ED25519};

START_TEST(a_whole_anchor_may_be_in_dns_alone)
{
	const gnutls_digest_algorithm_t digest =
		algorithms[_i] == GNUTLS_PK_EDDSA_ED25519 ? GNUTLS_DIG_SHA512 : GNUTLS_DIG_SHA256;
	const struct pki *const root = CA(.algorithm = algorithms[_i], .digest = digest),
				*const middle = CA(.issuer = root, .digest = digest);

	for (int selector = 0; selector <= 1; selector++) {
		EXPECT(OK, .chain = {LEAF(.issuer = root, .digest = digest)},
		       .records = {rdata_for(root, 2, selector, 0)});
		EXPECT(OK, .chain = {LEAF(.issuer = middle), middle},
		       .records = {rdata_for(root, 2, selector, 0)});
		EXPECT(DANCE_NO_MATCH, .chain = {LEAF(.issuer = middle), middle},
		       .records = {rdata_for(root, 2, selector, 1)});
		EXPECT(DANCE_BAD_PATH,
		       .chain = {LEAF(.issuer = root, .digest = digest, .from_day = -9,
				      .until_day = -1)},
		       .records = {rdata_for(root, 2, selector, 0)});
		ck_assert(dance_result_name(
				  JUDGE(.chain = {LEAF(.issuer = root,
						       .signer = CA(.algorithm = algorithms[_i],
								    .digest = digest),
						       .digest = digest)},
					.records = {rdata_for(root, 2, selector, 0)})) == NULL);
	}
}
END_TEST

START_TEST(the_anchor_is_never_the_leaf)
{
	const struct pki *const c = LEAF(.ca = true, .subject = "self"), *const twin =
										 CA(.key = c,
										    .subject =
											    "self");

	for (int i = 0; i < 6; i++)
		ck_assert(dance_result_name(JUDGE(.chain = {c, c, twin}, .store = {c},
						  .records = {rdata_for(c, 2, i / 3, i % 3),
							      rdata_for(c, 0, i / 3, i % 3)})) ==
			  NULL);
	ck_assert(dance_result_name(JUDGE(.chain = {c}, .records = {rdata_for(c, 2, 1, 0)})) ==
		  NULL);
}
END_TEST

START_TEST(pkix_usages_need_the_store_too)
{
	const struct pki *const root = ROOT(), *const middle = CA(.issuer = root),
				*const leaf = LEAF(.issuer = middle), *const other = ROOT();

	EXPECT(OK, .chain = {leaf, middle}, .store = {other, root},
	       .records = {rdata_for(middle, 0, 1, 1)});
	EXPECT(OK, .chain = {leaf, middle}, .store = {root}, .records = {rdata_for(root, 0, 1, 1)});
	EXPECT(OK, .chain = {leaf}, .store = {middle, root}, .records = {rdata_for(root, 0, 1, 1)});
	EXPECT(OK, .chain = {leaf}, .store = {root}, .records = {rdata_for(middle, 0, 0, 0)});
	EXPECT(DANCE_BAD_PATH, .chain = {leaf, middle, root}, .store = {other},
	       .records = {rdata_for(root, 0, 1, 1)});
	EXPECT(DANCE_BAD_PATH, .chain = {leaf, middle, root}, .store = {other},
	       .records = {rdata_for(leaf, 1, 1, 1)});
	EXPECT(DANCE_BAD_PATH, .chain = {leaf, middle, other}, .store = {root, other},
	       .records = {rdata_for(other, 0, 1, 1)});
	EXPECT(DANCE_NO_MATCH, .chain = {leaf, middle}, .store = {root},
	       .records = {rdata_for(root, 2, 1, 1)});
}
END_TEST

START_TEST(a_forged_copy_of_the_root_does_not_put_a_ca_on_the_path)
{
	const struct pki *const root = CA(.subject = "root"), *const named = CA(.issuer = root);
	const struct pki *const copy =
		CA(.subject = "root", .key = root, .issuer = named, .signer = ROOT());

	EXPECT(DANCE_BAD_PATH, .chain = {LEAF(.issuer = root), copy, named}, .store = {root},
	       .records = {rdata_for(named, 0, 0, 1)});
}
END_TEST

START_TEST(a_self_issued_link_is_checked_like_any_other)
{
	const struct pki *const root = CA(.subject = "root"), *const link = CA(.subject = "root",
									       .issuer = root);

	EXPECT(OK, .chain = {LEAF(.issuer = link), link, root},
	       .records = {rdata_for(root, 2, 0, 1)});
	EXPECT(DANCE_BAD_PATH, .chain = {LEAF(.issuer = root), link}, .store = {root},
	       .records = {rdata_for(link, 0, 0, 1)});
}
END_TEST

START_TEST(a_verdict_ends_with_the_first_certificate_to_expire)
{
	const struct pki *const root = CA(.from_day = -9, .until_day = 1),
				*const leaf = LEAF(.issuer = root);

	time_passes(86400 - 100);
	ck_assert_double_eq_tol(
		(double)dance_result_expires(
			JUDGE(.chain = {leaf, root}, .records = {rdata_for(root, 2, 0, 1)})),
		(double)gnutls_x509_crt_get_expiration_time(root->cert), 2);
}
END_TEST

START_TEST(a_refusal_names_the_certificate_and_the_cause)
{
	const struct pki *const root = ROOT(), *const thief = ROOT(),
				*const middle = CA(.issuer = root);
	const struct pki *const forged = CA(.issuer = root, .signer = thief, .subject = "forged");
	const struct pki *const namesake =
		CA(.subject = "m", .algorithm = GNUTLS_PK_RSA, .bits = 1024);
	const struct {
		const struct pki *leaf, *middle;
		const char *note;
	} cases[] = {
		{LEAF(.issuer = forged), forged,
		 "certificate 2 of the chain (CN=forged) has a signature"},
		{LEAF(.issuer = middle, .signer = thief, .subject = "a\tb"), middle,
		 "the client's certificate (CN=a?b) has a signature"},
		{LEAF(.issuer = namesake, .subject = "c"), CA(.issuer = root, .subject = "m"),
		 "(CN=c) has a signature"},
		{LEAF(.issuer = middle, .subject = "d"), thief,
		 "(CN=d) has an issuer that is, byte for byte, the subject of no"},
	};

	for (size_t i = 0; i < COUNT(cases); i++)
		assert_contains(
			dance_result_message(JUDGE(.chain = {cases[i].leaf, cases[i].middle, root},
						   .records = {rdata_for(root, 2, 0, 1)})),
			cases[i].note);
	assert_contains(dance_result_message(JUDGE(.chain = {cases[1].leaf, middle},
						   .records = {rdata_for(root, 2, 1, 0)})),
			cases[1].note);
}
END_TEST

SUITE(chain)
{
	ADD(a_refusal_names_the_certificate_and_the_cause);
	ADD_EACH(a_path_must_be_valid_under_usages_0_to_2, flaws);
	ADD(every_link_must_be_signed_by_a_ca);
	ADD(the_chain_may_be_untidy);
	ADD_EACH(a_whole_anchor_may_be_in_dns_alone, algorithms);
	ADD(the_anchor_is_never_the_leaf);
	ADD(pkix_usages_need_the_store_too);
	ADD(a_forged_copy_of_the_root_does_not_put_a_ca_on_the_path);
	ADD(a_self_issued_link_is_checked_like_any_other);
	ADD(a_verdict_ends_with_the_first_certificate_to_expire);
}
