/* Each limit, from both sides; and that a valid client meets none by chance. */
#include "support/forge.h"
#include "support/judge.h"

#define OK DANCE_AUTHENTICATED

static dance_bytes with_names(size_t count)
{
	return ALT_NAMES(DNS_NAME(NAME), forge_repeat(DNS_NAME("a.example"), count - 1));
}

static dance_bytes with_extensions(size_t count)
{
	dance_bytes all = NOTHING;

	while (count-- > 0)
		all = JOIN(all, forge_extension(100 + (unsigned)count, false, NOTHING));
	return all;
}

static dance_bytes with_constraints(size_t count)
{
	return CONSTRAINTS(PERMITTED(forge_repeat(SUBTREE("example"), count - 1)),
			   EXCLUDED(SUBTREE("org")));
}

static dance_bytes with_purposes(size_t count)
{
	return forge_extension(37, false, SEQUENCE(forge_repeat(CLIENT_AUTH, count)));
}

static dance_bytes with_kib(size_t count)
{
	return forge_extension(100, false, forge_repeat(BYTES("a"), count * 1024 - 512));
}

/* In hundreds, and in an extension that only GnuTLS reads. */
static dance_bytes with_elements(size_t count)
{
	return forge_extension(18, false, SEQUENCE(forge_repeat(DNS_NAME("a"), count * 100)));
}

static const struct {
	dance_bytes (*extensions)(size_t count);
	size_t most;
	const char *note;
} limits[] = {
	{with_names, 512, "512 alternative names"},
	{with_extensions, 64, "64 extensions"},
	{with_constraints, 256, "256 name constraints"},
	{with_purposes, 64, "64 extended key usages"},
	{with_kib, 64, "64 KiB"},
	{with_elements, 20, "2048 DER elements"},
};

START_TEST(a_certificate_has_limits)
{
	const struct pki *const within =
		FORGE(.extensions = limits[_i].extensions(limits[_i].most));
	const struct pki *const past =
		FORGE(.extensions = limits[_i].extensions(limits[_i].most + 1));
	const dance_result *result;

	EXPECT(OK, .chain = {within}, .records = {rdata_for(within, 3, 1, 1)});
	result = JUDGE(.chain = {past}, .records = {rdata_for(past, 3, 1, 1)});
	assert_reason(result, DANCE_OVER_LIMIT);
	assert_contains(dance_result_message(result), limits[_i].note);
	result = JUDGE(.chain = {FORGE(.issuer = past), past},
		       .records = {rdata_for(past, 2, 1, 1)});
	assert_reason(result, DANCE_OVER_LIMIT);
	assert_contains(dance_result_message(result), "certificate 2");
}
END_TEST

START_TEST(a_chain_and_a_key_have_limits)
{
	const struct pki *const leaf = PKI(.ca = false), *const large =
								 FORGE(.extensions = with_kib(64));
	const struct pki *const largest = FORGE(.shown = forge_rsa_key(16384, BYTES("\1\0\1")));
	const struct pki *const slow =
		FORGE(.shown = forge_rsa_key(4096, forge_repeat(BYTES("\x7f"), 511)));

	EXPECT(OK, .chain = {leaf, large}, .records = {rdata_for(leaf, 3, 1, 1)});
	EXPECT(DANCE_OVER_LIMIT, .chain = {leaf, large, large, leaf, leaf},
	       .records = {rdata_for(leaf, 3, 1, 1)});
	EXPECT(OK, .chain = {largest}, .records = {rdata_for(largest, 3, 1, 1)});
	EXPECT(DANCE_OVER_LIMIT, .chain = {slow}, .records = {rdata_for(slow, 3, 1, 1)});
}
END_TEST

START_TEST(two_hundred_long_names_pass_under_constraints)
{
	const dance_bytes label = forge_repeat(BYTES("a"), 60);
	const dance_bytes name = TLV(0x82, label, BYTES("."), label, BYTES(".example.com"));
	const struct pki *const ca =
		FORGE(.extensions = JOIN(
			      IS_CA, CONSTRAINTS(PERMITTED(forge_repeat(SUBTREE("example.org"), 31),
							   SUBTREE("example.com")))));

	EXPECT(OK, .records = {rdata_for(ca, 2, 0, 1)},
	       .chain = {FORGE(.issuer = ca,
			       .extensions = ALT_NAMES(forge_repeat(name, 199), DNS_NAME(NAME))),
			 ca});
}
END_TEST

static const dance_result *judge_depth(size_t length)
{
	struct trial trial = {0};

	for (size_t i = length; i-- > 0;)
		trial.chain[i] = PKI(.names = {NAME}, .ca = i > 0, .issuer = trial.chain[i + 1]);
	trial.records[0] = rdata_for(trial.chain[length - 1], 2, 0, 1);
	return judge(&trial);
}

START_TEST(chains_and_paths_have_limits)
{
	assert_reason(judge_depth(16), OK);
	assert_contains(dance_result_message(judge_depth(17)), "longer than 16");
	assert_contains(dance_result_message(judge_depth(64)), "longer than 16");
	assert_contains(dance_result_message(judge_depth(65)), "more than 64 certificates");
}
END_TEST

START_TEST(a_maze_of_namesakes_meets_the_limit_on_work)
{
	const struct pki *const apart = PKI(.ca = true), *const first =
								 PKI(.ca = true, .subject = "maze");
	const struct pki *const keys[] = {first, PKI(.ca = true, .subject = "maze"),
					  PKI(.ca = true, .subject = "maze")};
	struct trial trial = {.chain = {PKI(.names = {NAME}, .issuer = first), apart},
			      .records = {rdata_for(apart, 2, 0, 1)}};

	for (size_t i = 2; i < 64; i++)
		trial.chain[i] = PKI(.ca = true, .subject = "maze", .key = keys[i % 3],
				     .issuer = keys[(i + 1) % 3]);
	assert_reason(judge(&trial), DANCE_OVER_LIMIT);
}
END_TEST

START_TEST(namesakes_of_a_valid_clients_issuers_do_not_use_up_its_work)
{
	const struct pki *const root = PKI(.ca = true, .subject = "ca");
	const struct pki *const middle = PKI(.ca = true, .subject = "ca", .issuer = root);
	struct trial trial = {
		.chain = {PKI(.names = {NAME}, .issuer = middle), [30] = root, middle},
		.records = {rdata_for(root, 2, 0, 1)}};

	for (size_t i = 1; i < 30; i++)
		trial.chain[i] = PKI(.ca = true, .subject = "ca", .issuer = root);
	assert_reason(judge(&trial), OK);
}
END_TEST

START_TEST(the_order_of_bare_keys_does_not_matter)
{
	const struct pki *const root = PKI(.ca = true), *const upper =
								PKI(.ca = true, .issuer = root);
	const struct pki *const lower = PKI(.ca = true, .issuer = upper);
	struct trial trial = {.chain = {PKI(.names = {NAME}, .issuer = lower), lower, upper}};

	for (size_t i = 0; i < 32; i++)
		trial.records[i] = rdata_for(PKI(.ca = true), 2, 1, 0);
	assert_reason(judge(&trial), DANCE_NO_MATCH);
	for (size_t i = 0; i < 32; i++) {
		const dance_bytes other = trial.records[i];

		trial.records[i] = rdata_for(root, 2, 1, 0);

		const dance_result *const result = judge(&trial);

		assert_reason(result, OK);
		ck_assert(dance_result_match(result) == dance_result_record(result, i));
		trial.records[i] = other;
	}
}
END_TEST

START_TEST(too_many_bare_keys_meet_the_limit_in_any_order)
{
	const unsigned p521 = GNUTLS_CURVE_TO_BITS(GNUTLS_ECC_CURVE_SECP521R1);
	const struct pki *const root = PKI(.ca = true, .bits = p521);
	struct trial trial = {.chain = {PKI(.names = {NAME}, .issuer = root)},
			      .records = {rdata_for(root, 2, 1, 0)}};

	for (size_t i = 1; i < COUNT(trial.records); i++)
		trial.records[i] = rdata_for(PKI(.bits = p521), 2, 1, 0);
	assert_reason(judge(&trial), DANCE_OVER_LIMIT);
	/* A certificate that is sent, and named, is found first. */
	trial.chain[1] = root;
	assert_reason(judge(&trial), OK);
}
END_TEST

SUITE(limits)
{
	ADD_EACH(a_certificate_has_limits, limits);
	ADD(a_chain_and_a_key_have_limits);
	ADD(two_hundred_long_names_pass_under_constraints);
	ADD(chains_and_paths_have_limits);
	ADD(a_maze_of_namesakes_meets_the_limit_on_work);
	ADD(namesakes_of_a_valid_clients_issuers_do_not_use_up_its_work);
	ADD(the_order_of_bare_keys_does_not_matter);
	ADD(too_many_bare_keys_meet_the_limit_in_any_order);
}
