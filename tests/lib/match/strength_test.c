#include "support/forge.h"
#include "support/judge.h"

#include <dance/input.h>

#define OK DANCE_AUTHENTICATED
#define RSA_KEY(bits) forge_rsa_key(bits, BYTES("\1\0\1"))
#define CURVE(name) GNUTLS_CURVE_TO_BITS(GNUTLS_ECC_CURVE_##name)

static const dance_result *judge_key(dance_bytes spki, bool raw, unsigned least)
{
	const struct pki *const leaf = FORGE(.shown = spki);

	return JUDGE(.chain = {leaf}, .raw_key = raw, .key_bits = least,
		     .records = {rdata_for(leaf, 3, 1, 1)});
}

START_TEST(dane_ee_needs_a_key_of_the_least_strength)
{
	for (int raw = 0; raw <= 1; raw++) {
		assert_reason(judge_key(RSA_KEY(1024), raw, 0), OK);
		assert_reason(judge_key(RSA_KEY(1023), raw, 0), DANCE_BAD_CERTIFICATE);
		assert_contains(dance_result_message(judge_key(RSA_KEY(512), raw, 0)),
				"has a 512-bit RSA key, which is weaker than RSA-1024");
		assert_reason(judge_key(RSA_KEY(2048), raw, 2048), OK);
		assert_reason(judge_key(RSA_KEY(2047), raw, 2048), DANCE_BAD_CERTIFICATE);
		assert_reason(judge_key(forge_rsa_key(2048, BYTES("\3")), raw, 0), OK);
		assert_contains(
			dance_result_message(judge_key(forge_rsa_key(2048, BYTES("\1")), raw, 0)),
			"anyone can sign");
		assert_contains(
			dance_result_message(judge_key(
				SEQUENCE(SEQUENCE(BYTES("\6\2\x2a\3")),
					 TLV(DER_BIT_STRING, forge_repeat(BYTES("\0"), 66))),
				raw, 0)),
			"unsupported kind");
	}
}
END_TEST

static dance_bytes foreign_point(uint8_t form, size_t size)
{
	return SEQUENCE(SEQUENCE(BYTES("\6\7\x2a\x86\x48\xce\x3d\2\1\6\2\x2a\3")),
			TLV(DER_BIT_STRING, BYTES("\0"), (dance_bytes){&form, 1},
			    forge_repeat(BYTES("a"), size)));
}

START_TEST(every_kind_of_key_is_compared_with_rsa)
{
	const struct {
		dance_bytes der;
		unsigned strength;
	} keys[] = {
		{PKI(.ca = false)->der, 3072},
		{PKI(.bits = CURVE(SECP384R1))->spki, 7680},
		{PKI(.bits = CURVE(SECP521R1))->spki, 15360},
		{PKI(.algorithm = GNUTLS_PK_EDDSA_ED25519, .digest = GNUTLS_DIG_SHA512)->der, 3072},
		{PKI(.algorithm = GNUTLS_PK_RSA_PSS)->der, 2048},
		{PKI(.algorithm = GNUTLS_PK_DSA, .bits = 1024, .issuer = PKI(.ca = true))->der,
		 1024},
		{foreign_point(4, 38), 0},
		{foreign_point(4, 40), 1024},
		{foreign_point(2, 27), 1024},
		{foreign_point(3, 28), 2048},
		{foreign_point(4, 62), 2048},
		{foreign_point(4, 94), 3072},
		{foreign_point(4, 126), 7680},
		{foreign_point(4, 128), 15360},
		{BYTES("junk"), 0},
		{{0}, 0},
	};

	for (size_t i = 0; i < COUNT(keys); i++)
		ck_assert_msg(dance_key_strength(keys[i].der) == keys[i].strength, "case %zu", i);
}
END_TEST

START_TEST(a_weak_key_anywhere_on_a_path_is_named)
{
	static const char *const blamed[] = {"the client's certificate (CN=weak)",
					     "certificate 2 of the chain (CN=weak)",
					     "certificate 3 of the chain (CN=weak)"};
	const struct pki *path[4] = {0};

	for (int i = 2; i >= 0; i--)
		path[i] = PKI(.names = {NAME}, .ca = i > 0, .issuer = path[i + 1],
			      .subject = i == _i ? "weak" : NULL,
			      .algorithm = i == _i ? GNUTLS_PK_RSA : 0, .bits = i == _i ? 768 : 0);
	for (int usage = 0; usage <= 2; usage++) {
		const dance_result *const result =
			JUDGE(.chain = {path[0], path[1], path[2]}, .store = {path[2]},
			      .records = {rdata_for(path[usage == 1 ? 0 : 2], usage, 0, 1)});

		assert_reason(result, _i == 0 ? DANCE_BAD_CERTIFICATE : DANCE_BAD_PATH);
		assert_contains(dance_result_message(result), blamed[_i]);
	}
}
END_TEST

START_TEST(a_weak_anchor_in_dns_or_the_store_is_named)
{
	const struct pki *const ca = PKI(.ca = true, .algorithm = GNUTLS_PK_RSA, .bits = 1024);
	const struct pki *const leaf = PKI(.names = {NAME}, .issuer = ca);

	EXPECT(OK, .chain = {leaf}, .records = {rdata_for(ca, 2, 1, 0)});
	for (int selector = 0; selector <= 1; selector++)
		assert_contains(
			dance_result_message(JUDGE(.chain = {leaf}, .key_bits = 2048,
						   .records = {rdata_for(ca, 2, selector, 0)})),
			"the anchor in DNS");
	assert_contains(dance_result_message(JUDGE(.chain = {leaf}, .key_bits = 2048, .store = {ca},
						   .records = {rdata_for(leaf, 1, 1, 1)})),
			"the CA store's certificate");
}
END_TEST

static const gnutls_digest_algorithm_t digests[] = {GNUTLS_DIG_SHA1, GNUTLS_DIG_MD5};

START_TEST(only_the_anchors_own_signature_may_use_a_broken_digest)
{
	const struct pki *const root =
		PKI(.ca = true, .subject = "root", .algorithm = GNUTLS_PK_RSA, .bits = 1024,
		    .digest = digests[_i]);
	const struct pki *const link =
		PKI(.ca = true, .subject = "root", .issuer = root, .digest = digests[_i]);
	const struct pki *const below = PKI(.names = {NAME}, .issuer = link);
	const dance_bytes record = rdata_for(root, 2, 0, 1);

	EXPECT(OK, .chain = {PKI(.names = {NAME}, .issuer = root), root}, .records = {record});
	EXPECT(OK, .chain = {below, link}, .records = {rdata_for(link, 2, 0, 1)});
	EXPECT(DANCE_BAD_PATH, .records = {record},
	       .chain = {PKI(.names = {NAME}, .subject = "root", .issuer = root,
			     .digest = digests[_i]),
			 root});
	assert_contains(
		dance_result_message(JUDGE(.chain = {below, link, root}, .records = {record})),
		"certificate 2 of the chain (CN=root) is signed with RSA-");
}
END_TEST

START_TEST(the_floor_can_only_be_raised)
{
	static const unsigned bits[] = {1023, 1024, 15360, 15361};

	for (size_t i = 0; i < COUNT(bits); i++) {
		dance_config *const config = dance_config_new();

		ck_assert_int_eq(dance_config_set_min_key_bits(config, bits[i]),
				 i == 1 || i == 2 ? DANCE_OK : DANCE_E_INVALID);
		dance_config_free(config);
	}
}
END_TEST

SUITE(strength)
{
	ADD(dane_ee_needs_a_key_of_the_least_strength);
	ADD(every_kind_of_key_is_compared_with_rsa);
	tcase_add_loop_test(tests, a_weak_key_anywhere_on_a_path_is_named, 0, 3);
	ADD(a_weak_anchor_in_dns_or_the_store_is_named);
	ADD_EACH(only_the_anchors_own_signature_may_use_a_broken_digest, digests);
	ADD(the_floor_can_only_be_raised);
}
