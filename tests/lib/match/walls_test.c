/* Certificates that two readers could take differently, against each wall alone and both. */
#include "support/forge.h"
#include "support/judge.h"
#include "verify/verifier.h"
#include "verify/verify.h"

#define OK DANCE_AUTHENTICATED

static const struct {
	bool structure, agreement;
} walls[] = {{true, true}, {true, false}, {false, true}};

static dance_reason reason_of(const dance_result *result)
{
	return dance_result_reason(result);
}

/* In each, the client holds no key that the record names. */
static void try_second_keys(dance_reason for_leaf, dance_reason for_ca)
{
	const struct pki *const device = PKI(.ca = false), *const fleet = PKI(.ca = true);
	const struct pki *const leaf = FORGE(.second_key = device->spki);
	const struct pki *const ca = FORGE(.extensions = IS_CA, .second_key = fleet->spki);
	const struct pki *const below =
		FORGE(.issuer = ca, .extensions = ALT_NAMES(DNS_NAME(NAME)));

	for (int matching = 0; matching <= 2; matching++) {
		EXPECT(for_leaf, .chain = {leaf}, .records = {rdata_for(device, 3, 1, matching)});
		EXPECT(for_ca, .chain = {below, ca}, .records = {rdata_for(fleet, 2, 1, matching)});
	}
}

START_TEST(either_wall_stops_a_second_key)
{
	walls_stand(walls[_i].structure, walls[_i].agreement);
	try_second_keys(DANCE_BAD_CERTIFICATE, DANCE_BAD_PATH);
}
END_TEST

START_TEST(with_no_wall_a_second_key_gets_in)
{
	walls_stand(false, false);
	try_second_keys(OK, OK);
}
END_TEST

/* With the first byte of its point changed to say that only x follows. */
static dance_bytes compressed(const struct pki *pki)
{
	return SEQUENCE((dance_bytes){pki->spki.data + 2, 21},
			TLV(DER_BIT_STRING, BYTES("\0\2"), (dance_bytes){pki->spki.data + 27, 32}));
}

START_TEST(a_key_that_gnutls_cannot_use_is_still_compared)
{
	const struct pki *const device = FORGE(.shown = compressed(PKI(.ca = false)));
	const struct pki *const thief =
		FORGE(.shown = compressed(PKI(.ca = false)), .second_key = device->spki);

	walls_stand(walls[_i].structure, walls[_i].agreement);
	EXPECT(OK, .chain = {device}, .records = {rdata_for(device, 3, 1, 1)});
	EXPECT(DANCE_BAD_CERTIFICATE, .chain = {thief}, .records = {rdata_for(device, 3, 1, 1)});
}
END_TEST

START_TEST(the_key_must_be_the_one_that_the_tls_library_read)
{
	const struct pki *const device = PKI(.ca = false);
	const dance_bytes long_form = JOIN(
		BYTES("\x30\x81"), (dance_bytes){device->spki.data + 1, device->spki.size - 1});
	const dance_bytes keys[] = {device->spki, long_form, PKI(.ca = false)->spki, BYTES("")};
	dance_result *const result = (dance_result *)JUDGE(.chain = {device});

	result->verifier->freed = false;
	for (size_t i = 0; i < COUNT(keys); i++) {
		verify_by_answer(result,
				 &(struct client){true, BYTES(NAME), 0, &device->der, 1, keys[i]},
				 answer_new(JOIN(BYTES("\0\x23"), rdata_for(device, 3, 1, 1)), 0));
		assert_reason(result, i < 2 ? OK : DANCE_BAD_CERTIFICATE);
	}
}
END_TEST

static dance_reason judge_below(dance_bytes ca_extensions, dance_bytes leaf_extensions)
{
	const struct pki *const root = FORGE(.extensions = IS_CA);
	const struct pki *const ca = FORGE(.issuer = root, .extensions = ca_extensions);

	return reason_of(
		JUDGE(.chain = {FORGE(.issuer = ca, .extensions = leaf_extensions), ca, root},
		      .records = {rdata_for(root, 2, 0, 1)}, .draft = 13));
}

START_TEST(either_wall_stops_a_name_that_gnutls_would_not_see)
{
	const dance_bytes ca = JOIN(IS_CA, CONSTRAINTS(PERMITTED(SUBTREE("tenant.example"))));
	const dance_bytes inside = DNS_NAME("a.tenant.example"), name = DNS_NAME(NAME);
	const dance_bytes dn =
		SEQUENCE(TLV(DER_SET, SEQUENCE(BYTES("\6\3\x55\4\3"), TLV(0x0c, name))));
	const dance_bytes hidden[] = {
		JOIN(TLV(0xa4, SEQUENCE(NOTHING)), name),
		JOIN(TLV(0xa4, (dance_bytes){dn.data, dn.size - name.size}), name),
	};

	walls_stand(walls[_i].structure, walls[_i].agreement);
	ck_assert_int_eq(judge_below(ca, ALT_NAMES(inside, name)), DANCE_BAD_PATH);
	for (size_t i = 0; i < COUNT(hidden); i++) {
		ck_assert_int_eq(judge_below(ca, ALT_NAMES(inside, hidden[i])),
				 DANCE_BAD_CERTIFICATE);
		ck_assert_int_eq(judge_below(IS_CA, ALT_NAMES(inside, hidden[i])),
				 DANCE_BAD_CERTIFICATE);
	}
	/* The other way about: GnuTLS finds a name inside a tag that we pass over whole. */
	ck_assert_int_eq(judge_below(IS_CA, ALT_NAMES(name, TLV(0xa4, forge_dn("unit"), inside))),
			 DANCE_BAD_CERTIFICATE);
}
END_TEST

START_TEST(the_name_is_held_to_the_constraints_even_with_no_wall)
{
	walls_stand(false, false);
	ck_assert_int_eq(judge_below(JOIN(IS_CA, CONSTRAINTS(PERMITTED(SUBTREE("tenant.example")))),
				     ALT_NAMES(DNS_NAME("a.tenant.example"),
					       TLV(0xa4, SEQUENCE(NOTHING)), DNS_NAME(NAME))),
			 DANCE_BAD_PATH);
}
END_TEST

START_TEST(a_service_label_is_held_to_the_constraints)
{
	for (int excluded = 0; excluded <= 1; excluded++) {
		const struct pki *const ca =
			PKI(.ca = true, .excluded = excluded ? "_smtp." NAME : "org");

		EXPECT(excluded ? DANCE_BAD_PATH : OK, .name = "", .service = "_smtp",
		       .chain = {PKI(.issuer = ca, .names = {NAME}), ca},
		       .records = {rdata_for(ca, 2, 0, 1)});
	}
}
END_TEST

START_TEST(either_wall_stops_a_constraint_that_gnutls_would_not_see)
{
	const dance_bytes stop = SEQUENCE(TLV(0xa4, SEQUENCE(NOTHING)));
	const dance_bytes dropped[] = {
		CONSTRAINTS(EXCLUDED(stop, SUBTREE(NAME))),
		CONSTRAINTS(PERMITTED(stop, SUBTREE("tenant.example"))),
		forge_extension(30, true, NOTHING),
	};

	walls_stand(walls[_i].structure, walls[_i].agreement);
	for (size_t i = 0; i < COUNT(dropped); i++)
		ck_assert_int_eq(judge_below(JOIN(IS_CA, dropped[i]), ALT_NAMES(DNS_NAME(NAME))),
				 DANCE_BAD_PATH);
}
END_TEST

static dance_bytes nested(unsigned depth)
{
	return depth == 0 ? BYTES("\5\0") : SEQUENCE(nested(depth - 1));
}

/* GnuTLS refuses some of these itself, so they are tried with DNS's answer yet to come. */
START_TEST(bytes_with_two_readings_are_refused_before_any_lookup)
{
	const dance_bytes cn = BYTES("\6\3\x55\4\3"),
			  point = {PKI(.ca = false)->spki.data + 26, 65};
	const dance_bytes ec = {point.data - 24, 21},
			  private = forge_extension(100, false, NOTHING);
	const struct forgery unclear[] = {
		{.version = TLV(0xa0, BYTES("\2\1\2"), BYTES("\2\1\1"))},
		{.version = TLV(0xa0, BYTES("\4\1\2"))},
		{.version = TLV(0xa0, NOTHING)},
		{.subject = SEQUENCE(TLV(DER_SET, SEQUENCE(cn, TLV(0x2c, TLV(0x0c, BYTES("a"))))))},
		{.subject = SEQUENCE(TLV(DER_SET, SEQUENCE(cn, BYTES("\x0c\5a"))))},
		{.subject = SEQUENCE(TLV(DER_SET, SEQUENCE(cn, BYTES("\0\0"))))},
		{.subject = SEQUENCE(TLV(0x11, NOTHING))},
		{.subject = SEQUENCE(TLV(DER_SET, TLV(0x10, NOTHING)))},
		{.subject =
			 SEQUENCE(TLV(DER_SET, SEQUENCE(BYTES("\6\3\x55\4\x83"), BYTES("\5\0"))))},
		{.subject = SEQUENCE(TLV(DER_SET, SEQUENCE(BYTES("\6\0"), BYTES("\5\0"))))},
		{.shown = SEQUENCE(ec, TLV(DER_BIT_STRING, BYTES("\7"), point, BYTES("\1")))},
		{.shown = SEQUENCE(ec, TLV(DER_BIT_STRING, BYTES("\x08"), point, BYTES("\0")))},
		{.shown = SEQUENCE(SEQUENCE((dance_bytes){ec.data + 2, 19}, BYTES("\5\0")),
				   TLV(DER_BIT_STRING, BYTES("\0"), point))},
		{.extensions = SEQUENCE(BYTES("\6\4\x55\x1d\x80\x11"), BYTES("\4\2\x30\0"))},
		{.extensions = SEQUENCE(BYTES("\6\3\x55\x1d\x0e\1\2\0\xff\4\0"))},
		{.extensions = JOIN(private, IS_CA, private)},
		{.extensions = JOIN(ALT_NAMES(DNS_NAME("a")), ALT_NAMES(DNS_NAME(NAME)))},
		{.extensions = ALT_NAMES(TLV(0xa2, TLV(0x16, BYTES("a"))))},
		{.extensions = ALT_NAMES(TLV(0xa5, BYTES("\5\0"), DNS_NAME("a")))},
		{.extensions = ALT_NAMES(TLV(0xa0, cn, TLV(0xa0, BYTES("\5\0"), DNS_NAME("a"))))},
		{.extensions = ALT_NAMES(TLV(0xa0, cn, TLV(0xa0, BYTES("\5\0")), DNS_NAME("a")))},
		{.extensions = ALT_NAMES(TLV(0xa0, TLV(0xa0, BYTES("\5\0"))))},
		{.extensions = ALT_NAMES(DNS_NAME("a"), BYTES("\x82"))},
		{.subject =
			 SEQUENCE(TLV(DER_SET, SEQUENCE(BYTES("\6\3\x80\x55\4"), BYTES("\5\0"))))},
		{.subject = SEQUENCE(TLV(DER_SET, SEQUENCE(cn, nested(13))))},
	};

	for (size_t i = 0; i < COUNT(unclear); i++)
		ck_assert_msg(reason_of(JUDGE(.chain = {forge(&unclear[i])})) ==
				      DANCE_BAD_CERTIFICATE,
			      "case %zu", i);
}
END_TEST

START_TEST(an_unclear_extension_is_refused_where_the_verdict_uses_it)
{
	const dance_bytes name = ALT_NAMES(DNS_NAME(NAME));
	const dance_bytes in_ca[] = {
		CONSTRAINTS(EXCLUDED(SUBTREE("a")), PERMITTED(SUBTREE("b"))),
		CONSTRAINTS(PERMITTED(SEQUENCE(DNS_NAME("a"), BYTES("\x81\1\1")))),
		CONSTRAINTS(EXCLUDED(SEQUENCE(NOTHING))),
		CONSTRAINTS(EXCLUDED(DNS_NAME("a"))),
		forge_extension(19, true, SEQUENCE(BYTES("\1\1\xff\2\1\x80"))),
		forge_extension(19, true, SEQUENCE(BYTES("\1\1\xff\2\0"))),
		forge_extension(19, true, SEQUENCE(BYTES("\1\2\0\xff"))),
		forge_extension(19, true, SEQUENCE(BYTES("\1\1\0\1\1\xff"))),
		forge_extension(19, true, BYTES("\x30\0\x30\3\1\1\xff")),
		forge_extension(15, true, BYTES("\3\2\7\x84")),
		forge_extension(15, true, BYTES("\3\1\7")),
		forge_extension(15, true, BYTES("\4\2\0\x84")),
		forge_extension(15, true, BYTES("\3\3\7\4\1")),
		forge_extension(15, true, BYTES("\3\4\0\4\0\0")),
		forge_extension(19, true, SEQUENCE(BYTES("\1\1\xff\2\5\1\0\0\0\0"))),
		CONSTRAINTS(EXCLUDED(SUBTREE("a"), BYTES("\5\0"))),
	};
	const dance_bytes in_leaf[] = {
		forge_extension(37, false, SEQUENCE(SERVER_AUTH, SEQUENCE(CLIENT_AUTH))),
		forge_extension(37, false, SEQUENCE(BYTES("\6\2\x2b\x80"))),
		forge_extension(37, false, CLIENT_AUTH),
	};

	walls_stand(true, false);
	for (size_t i = 0; i < COUNT(in_ca) + COUNT(in_leaf); i++) {
		const bool for_ca = i < COUNT(in_ca);
		const struct pki *const unclear =
			FORGE(.extensions =
				      JOIN(name, for_ca ? in_ca[i] : in_leaf[i - COUNT(in_ca)]));
		const dance_result *const result =
			JUDGE(.chain = {for_ca ? FORGE(.issuer = unclear, .extensions = name)
					       : unclear,
					unclear},
			      .records = {rdata_for(unclear, 2, 0, 1)});

		assert_reason(result, for_ca ? DANCE_BAD_PATH : DANCE_BAD_CERTIFICATE);
		assert_contains(dance_result_message(result), "malformed");
		EXPECT(OK, .chain = {unclear}, .records = {rdata_for(unclear, 3, 1, 1)});
	}
}
END_TEST

START_TEST(sloppy_certificates_with_one_reading_pass)
{
	const struct pki *const ca = FORGE(.extensions = IS_CA);
	const dance_bytes name = ALT_NAMES(DNS_NAME(NAME));
	const dance_bytes others =
		JOIN(TLV(0xa0, BYTES("\6\2\x2a\3"), TLV(0xa0, SEQUENCE(BYTES("\4\1a")))),
		     TLV(0x81, BYTES("a@b")), TLV(0xa4, forge_dn("unit")),
		     TLV(0x86, BYTES("urn:a")), TLV(0x87, BYTES("\x7f\0\0\1")),
		     TLV(0x88, BYTES("\x2a\3")), TLV(0x82, forge_repeat(BYTES("a"), 300)));
	struct forgery sloppy[] = {
		{.version = NOTHING},
		{.version = BYTES("\xa0\3\2\1\0")},
		{.extensions = NOTHING},
		{.extensions = name, .serial = BYTES("\2\1\0")},
		{.extensions = name, .serial = BYTES("\2\1\x80")},
		{.extensions = name, .serial = BYTES("\2\3\0\0\1")},
		{.extensions = name, .serial = TLV(DER_INTEGER, forge_repeat(BYTES("\1"), 32))},
		{.extensions = name, .serial = BYTES("\2\x82\0\1\1")},
		{.extensions = name, .subject = SEQUENCE(NOTHING)},
		{.extensions = name,
		 .subject = SEQUENCE(TLV(DER_SET, SEQUENCE(BYTES("\6\2\x2a\3"), nested(11))))},
		{.extensions = SEQUENCE(BYTES("\6\3\x55\x1d\x11\1\1\0"),
					TLV(4, SEQUENCE(DNS_NAME(NAME))))},
		{.extensions = SEQUENCE(BYTES("\6\3\x55\x1d\x11\1\1\1"),
					TLV(4, SEQUENCE(DNS_NAME(NAME))))},
		{.extensions = JOIN(name, forge_extension(19, true, SEQUENCE(BYTES("\1\1\0"))))},
		{.extensions = JOIN(name, forge_extension(15, true, BYTES("\3\3\0\x80\0")))},
		{.extensions = JOIN(name, forge_extension(15, true, BYTES("\3\1\0")))},
		{.extensions = JOIN(name, forge_extension(100, false, BYTES("\x30\x80\xa0\xff")))},
		{.extensions = JOIN(name, forge_extension(100, false, NOTHING))},
		{.extensions =
			 JOIN(name, forge_extension(14, false, BYTES("not an octet string")))},
		{.extensions = JOIN(
			 name, CONSTRAINTS(PERMITTED(SEQUENCE(DNS_NAME("a"), BYTES("\x80\1\0")))))},
		{.extensions = ALT_NAMES(others, DNS_NAME(NAME))},
	};

	for (size_t i = 0; i < COUNT(sloppy); i++) {
		sloppy[i].issuer = ca;

		const struct pki *const leaf = forge(&sloppy[i]);
		const dance_result *result =
			JUDGE(.chain = {leaf}, .records = {rdata_for(leaf, 3, 1, 1)});

		if (reason_of(result) == OK && sloppy[i].extensions.size > 0)
			result = JUDGE(.chain = {leaf, ca}, .records = {rdata_for(ca, 2, 0, 1)});
		ck_assert_msg(reason_of(result) == OK, "case %zu: %s", i,
			      dance_result_message(result));
	}
}
END_TEST

START_TEST(an_unclear_stranger_in_the_chain_is_passed_over)
{
	const struct pki *const ca = FORGE(.extensions = IS_CA);
	const struct pki *const twin =
		FORGE(.subject = ca->subject, .extensions = IS_CA, .second_key = ca->spki);

	EXPECT(OK,
	       .chain = {FORGE(.issuer = ca, .extensions = ALT_NAMES(DNS_NAME(NAME))), twin, ca},
	       .records = {rdata_for(ca, 2, 1, 1)});
}
END_TEST

START_TEST(no_record_is_made_for_a_second_key)
{
	dance_file *record;

	walls_stand(walls[_i].structure, walls[_i].agreement);
	ck_assert_int_eq(dance_file_make_tlsa(&record,
					      FORGE(.second_key = PKI(.ca = false)->spki)->der, 3,
					      1, 1),
			 DANCE_E_INVALID);
	dance_file_free(record);
}
END_TEST

SUITE(walls)
{
	ADD_EACH(either_wall_stops_a_second_key, walls);
	ADD(with_no_wall_a_second_key_gets_in);
	ADD_EACH(a_key_that_gnutls_cannot_use_is_still_compared, walls);
	ADD(the_key_must_be_the_one_that_the_tls_library_read);
	ADD_EACH(either_wall_stops_a_name_that_gnutls_would_not_see, walls);
	ADD(the_name_is_held_to_the_constraints_even_with_no_wall);
	ADD(a_service_label_is_held_to_the_constraints);
	ADD_EACH(either_wall_stops_a_constraint_that_gnutls_would_not_see, walls);
	ADD(bytes_with_two_readings_are_refused_before_any_lookup);
	ADD(an_unclear_extension_is_refused_where_the_verdict_uses_it);
	ADD(sloppy_certificates_with_one_reading_pass);
	ADD(an_unclear_stranger_in_the_chain_is_passed_over);
	ADD_EACH(no_record_is_made_for_a_second_key, walls);
}
