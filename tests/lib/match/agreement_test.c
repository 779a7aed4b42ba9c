/* The second wall, shown our reading of one certificate and GnuTLS's of another. */
#include "match/agreement.h"
#include "support/forge.h"
#include "support/suite.h"

static bool agree_as(enum cert_use use, struct forgery ours, struct forgery theirs)
{
	static const struct pki *holder;
	gnutls_x509_crt_t imported;
	struct cert cert;

	holder = holder != NULL ? holder : PKI(.ca = true);
	for (struct forgery *order = &ours; order != NULL;
	     order = order == &ours ? &theirs : NULL) {
		order->key = order->key != NULL ? order->key : holder;
		order->issuer = order->issuer != NULL ? order->issuer : holder;
		order->subject = order->subject.data != NULL ? order->subject : forge_dn("same");
	}

	const dance_bytes der = forge(&theirs)->der;

	ck_assert(cert_parse(&cert, forge(&ours)->der) && gnutls_x509_crt_init(&imported) == 0);
	ck_assert_int_eq(
		gnutls_x509_crt_import(imported,
				       &(gnutls_datum_t){(uint8_t *)der.data, (unsigned)der.size},
				       GNUTLS_X509_FMT_DER),
		0);

	const bool same = agreement_check(&cert, imported, use) == NULL;

	gnutls_x509_crt_deinit(imported);
	return same;
}

static bool agree(struct forgery ours, struct forgery theirs)
{
	return agree_as(USE_KEY_AND_NAMES, ours, theirs) && agree_as(USE_AS_LEAF, ours, theirs) &&
	       agree_as(USE_AS_CA, ours, theirs);
}

static dance_bytes with_oid(dance_bytes oid)
{
	return SEQUENCE(TLV(DER_OID, oid), TLV(DER_OCTET_STRING, SEQUENCE(CLIENT_AUTH)));
}

START_TEST(any_difference_between_the_readings_is_seen)
{
	const dance_bytes a = DNS_NAME("a"), one = forge_extension(100, false, BYTES("1"));
	const struct forgery all[] = {
		{0},
		{.key = PKI(.ca = false)},
		{.subject = forge_dn("other")},
		{.issuer = PKI(.ca = true)},
		{.extensions = ALT_NAMES(a)},
		{.extensions = ALT_NAMES(a, a)},
		{.extensions = ALT_NAMES(DNS_NAME("b"))},
		{.extensions = ALT_NAMES(TLV(0x86, BYTES("a")))},
		{.extensions = ALT_NAMES(TLV(0x82, forge_repeat(BYTES("a"), 256)))},
		{.extensions = ALT_NAMES(TLV(0xa0, BYTES("\6\2\x2a\3"),
					     TLV(0xa0, TLV(4, forge_repeat(BYTES("a"), 300)))))},
		{.extensions = CONSTRAINTS(PERMITTED(SUBTREE("a")))},
		{.extensions = CONSTRAINTS(EXCLUDED(SUBTREE("a")))},
		{.extensions = one},
		{.extensions = JOIN(one, IS_CA)},
		{.extensions = forge_extension(100, true, BYTES("1"))},
		{.extensions = forge_extension(100, false, BYTES("2"))},
		{.extensions = with_oid(BYTES("\x55\x1d\x25"))},
		{.extensions = with_oid(BYTES("\x55\x1d\x26"))},
		{.extensions = with_oid(BYTES("\x55\x1d\x25\1"))},
	};

	for (size_t i = 0; i < COUNT(all); i++)
		for (size_t j = 0; j < COUNT(all); j++)
			ck_assert_msg(agree(all[i], all[j]) == (i == j), "cases %zu and %zu", i, j);
}
END_TEST

START_TEST(a_list_that_gnutls_reads_only_in_part_is_seen)
{
	const dance_bytes unit = SEQUENCE(TLV(0xa4, forge_dn("unit")));
	const dance_bytes cut_short[] = {
		forge_extension(37, false, SEQUENCE(forge_repeat(SERVER_AUTH, 64), CLIENT_AUTH)),
		forge_extension(37, false, SEQUENCE(BYTES("\5\0"))),
		forge_extension(37, false, BYTES("\5\0")),
		ALT_NAMES(TLV(0xa4, SEQUENCE(NOTHING))),
		CONSTRAINTS(PERMITTED(unit, SEQUENCE(TLV(0xa4, SEQUENCE(NOTHING))))),
		CONSTRAINTS(EXCLUDED(SEQUENCE(TLV(0x88, BYTES("\x2a\3"))))),
	};

	for (size_t i = 0; i < COUNT(cut_short); i++)
		ck_assert_msg(!agree_as(i < 3    ? USE_AS_LEAF
					: i == 3 ? USE_KEY_AND_NAMES
						 : USE_AS_CA,
					(struct forgery){.extensions = cut_short[i]},
					(struct forgery){.extensions = cut_short[i]}),
			      "case %zu", i);
}
END_TEST

SUITE(agreement)
{
	ADD(any_difference_between_the_readings_is_seen);
	ADD(a_list_that_gnutls_reads_only_in_part_is_seen);
}
