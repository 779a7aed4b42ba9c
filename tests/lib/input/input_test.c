#include "base/cursor.h"
#include "input/forwarders.h"
#include "support/suite.h"

#include <dance/input.h>
#include <unistd.h>

#define OWNER "a._device.example.com"

static dance_file *file;

static void tear_down(void)
{
	dance_file_free(file);
}

static const char *items_or_error(void)
{
	const char *text = "";

	if (dance_file_error(file) != NULL)
		return dance_file_error(file) + strlen(scratch_path(""));
	for (size_t i = 0; i < dance_file_count(file); i++)
		text = text_kept("%s%s%s", text, i > 0 ? " " : "",
				 hex_of(dance_file_items(file)[i]));
	return text;
}

static const char *read_as(dance_bytes content, dance_file_kind kind)
{
	dance_file_free(file);
	dance_file_read(&file, scratch_write("f", content), kind);
	return items_or_error();
}

static const struct {
	const char *text, *want;
} tlsa_files[] = {
	{"3 1 1 abcd", "030101abcd"},
	{"  3\t1 1 AB c D ; why\r\n\r\n# note\r\n2 0 1 00\r\n", "030101abcd 02000100"},
	{"\xef\xbb\xbf"
	 "0 0 1\xc2\xa0"
	 "ab\r3 1 1 cd\x1a",
	 "000001ab 030101cd"},
	{"TLSA 3 1 1 ab\nIN TLSA 3 1 1 cd\n300 IN TLSA 3 1 1 ef", "030101ab 030101cd 030101ef"},
	{OWNER ". 1h30m in tlsa ( ; (one\n 3 1 1 ab\n cd )", "030101abcd"},
	{"   A._DEVICE.example.com. IN 300 TLSA(3 1 1 ab)", "030101ab"},
	{OWNER ". CLASS1 TYPE52 \\# 4 0301 01ab\n\\# 4 030101cd", "030101ab 030101cd"},
	{OWNER " IN TLSA 3 1 1 ab\na._device IN TLSA 3 1 1 cd\nb._device IN TLSA 3 1 1 ef",
	 "030101ab 030101cd"},
	{"$ORIGIN example.com.\n$TTL 1d\n@ SOA ns admin (1 2 3 4 5)\n$ORIGIN _device\na TXT \"x ; "
	 "(\\\" y\"\n TLSA 3 1 1 ab\n RRSIG TLSA 13 4 300 (20400101000000 20200101000000 1 "
	 "example.com. AA==)\nb TLSA 3 1 1 cd",
	 "030101ab"},
	{";; ANSWER SECTION:\n" OWNER ". 300 IN CNAME s.example.\ns.example. 300 IN TLSA 3 1 1 "
	 "ab\nt.example. 300 IN TLSA 3 1 1 cd",
	 "030101ab"},
	{"s.example.\n3 1 1 AB\nTLSA 13 3 300 20400101000000 20200101000000 1 example. AA==",
	 "030101ab"},
	{"*._device.example.com. TLSA 2 0 1 ab\n*.example.com. TLSA 2 0 1 cd", "020001ab"},
	{"*._device.example.com. TLSA 2 0 1 ab\n" OWNER ". A 127.0.0.1", ""},
	{"b._device.example.com. TLSA 3 1 1 ab", ""},
	{OWNER ". CNAME " OWNER ".\nb. TLSA 3 1 1 ab", ""},
	{"\\097._dev\\ice.example.com. TLSA 3 1 1 ab", "030101ab"},
	{"a\\._device.example.com. TLSA 3 1 1 ab", ""},
	{"_device.example.com. DNAME new.example.\na.new.example. TLSA 3 1 1 ab", "030101ab"},
	{OWNER ". DNAME new.example.\n" OWNER ". TLSA 3 1 1 ab", "030101ab"},
	{OWNER ". TLSA 3 1 1 ab\nkey. 0 ANY TSIG hmac-sha256. 1 300 32 AA== 1 NOERROR 0\n"
	       ";; XFR size: 2 records",
	 "030101ab"},
	{"example.com. 60 IN ALIAS a.example.\n" OWNER ". 60 IN TLSA 3 1 1 ab", "030101ab"},
	{"example.com. SOA a. a. 1 1 1 1 1\n_device.example.com. NS a.\nb. TLSA 3 1 1 ab",
	 "f:2: " OWNER " is delegated here, so its records are in another zone's file"},
	{"$ORIGIN example.com.\n" OWNER " TLSA 3 1 1 ab",
	 "f:2: the owner lacks its final dot, so $ORIGIN is added to it"},
	{"$ORIGIN _device.example.com.\na TLSA 3 1 1 ab\nin TLSA 3 1 1 cd", "030101ab"},
	{"", "f:1: found no TLSA record"},
	{"\n3 1 1 abc", "f:2: the record's data is not hex digits alone, in pairs"},
	{"3 1 1 ab\nother. TLSA 3 1 1 xy",
	 "f:2: the record's data is not hex digits alone, in pairs"},
	{"3 1 1", "f:1: the record has no data"},
	{"3 1", "f:1: the record is cut short"},
	{"3 256 1 ab", "f:1: '256' is not a number from 0 to 255"},
	{"\\# 5 030101ab", "f:1: \\# promises 5 bytes, but 4 follow"},
	{"\\# x", "f:1: \\# needs a length"},
	{"; a\n; b\nTLSA ( 3 1 1\nab", "f:3: a '(' is never closed"},
	{"3 1 1 ab )", "f:1: a ')' has no '('"},
	{"3 1 1 (\nab)\nx. IN TSLA 3 1 1 ab", "f:3: the line that starts 'x.' is not a DNS record"},
	{"$INCLUDE other", "f:1: $INCLUDE is not supported"},
};

START_TEST(reads_tlsa_records_as_people_write_them)
{
	dance_file_read_tlsa(&file, scratch_text("f", tlsa_files[_i].text), OWNER);
	ck_assert_str_eq(items_or_error(), tlsa_files[_i].want);
}
END_TEST

START_TEST(the_least_ttl_on_the_way_counts)
{
	dance_file_read_tlsa(
		&file,
		scratch_text("f", "a. 1m CNAME b.\nb. 300 TLSA 3 1 1 ab\nc. 5 TLSA 3 1 1 ab"), "a");
	ck_assert_uint_eq(dance_file_ttl(file), 60);
}
END_TEST

static dance_bytes widened(const char *text, size_t width, bool little_endian, bool mark)
{
	const dance_bytes wide = bytes_kept(NULL, (strlen(text) + mark) * width);
	uint8_t *unit = (uint8_t *)wide.data;

	for (size_t i = 0; i < strlen(text) + mark; i++, unit += width) {
		const unsigned c = mark && i == 0 ? 0xfeff : (uint8_t)text[i - mark];

		unit[little_endian ? 0 : width - 1] = (uint8_t)c;
		unit[little_endian ? 1 : width - 2] = (uint8_t)(c >> 8);
	}
	return wide;
}

static const char *key_pem(const struct pki *pki, const char *password)
{
	char pem[4096];
	size_t size = sizeof(pem);

	MUST(gnutls_x509_privkey_export_pkcs8(pki->key, GNUTLS_X509_FMT_PEM, password,
					      password != NULL ? 0 : GNUTLS_PKCS_PLAIN, pem,
					      &size) == 0);
	return text_kept("%s", pem);
}

START_TEST(reads_certificates_however_they_were_saved)
{
	const struct pki *const a = PKI(.ca = false), *const b = PKI(.ca = true);
	const char *const pem = pem_of(a), *const both = text_kept("%s %s", hex_of(a->der),
								   hex_of(b->der));
	const char *crlf = "";

	for (const char *c = pem; *c != '\0'; c++)
		crlf = text_kept(*c == '\n' ? "%s \r%c  " : "%s%c", crlf, *c);
	ck_assert_str_eq(read_as(a->der, DANCE_FILE_CERTIFICATES), hex_of(a->der));
	ck_assert_str_eq(read_as(bytes_of(text_kept("-----BEGIN TRUSTED%s-----BEGIN PRIVATE "
						    "KEY-----\nAAAA\n-----END PRIVATE KEY-----",
						    strchr(pem, ' '))),
				 DANCE_FILE_CERTIFICATES),
			 hex_of(a->der));
	ck_assert_str_eq(read_as(bytes_of(crlf), DANCE_FILE_CERTIFICATES), hex_of(a->der));
	for (int i = 0; i < 8; i++)
		ck_assert_str_eq(read_as(widened(crlf, i < 4 ? 2 : 4, i & 1, i & 2),
					 DANCE_FILE_CERTIFICATES),
				 hex_of(a->der));
	ck_assert_str_eq(read_as(bytes_of(text_kept("0 s:caf\xe9\n%s%s\xef\xbb\xbf%s",
						    key_pem(a, NULL), pem, pem_of(b))),
				 DANCE_FILE_CHAIN),
			 both);
	ck_assert_str_eq(
		read_as(bytes_of(text_kept("%.*s%s", (int)strlen(pem) - 1, pem, pem_of(b))),
			DANCE_FILE_CHAIN),
		both);
}
END_TEST

START_TEST(a_key_stands_for_its_public_half)
{
	const struct pki *const a = PKI(.ca = false);

	ck_assert_str_eq(read_as(a->spki, DANCE_FILE_CHAIN), hex_of(a->spki));
	ck_assert_str_eq(read_as(bytes_of(key_pem(a, NULL)), DANCE_FILE_CHAIN), hex_of(a->spki));
	read_as(bytes_of(text_kept("%s%s", pem_of(a), key_pem(a, NULL))), DANCE_FILE_PRIVATE_KEY);
	ck_assert_str_eq(
		read_as(bytes_kept(dance_file_items(file)->data, dance_file_items(file)->size),
			DANCE_FILE_CHAIN),
		hex_of(a->spki));
}
END_TEST

START_TEST(says_what_is_wrong_with_a_certificate_or_key)
{
	const struct pki *const a = PKI(.ca = false);
	const char *const key = key_pem(a, NULL);

	assert_contains(read_as(BYTES(""), DANCE_FILE_CHAIN), "f:1: found no certificate or key");
	assert_contains(read_as(bytes_of(key), DANCE_FILE_CERTIFICATES),
			"f:1: found no certificate,");
	assert_contains(read_as(a->der, DANCE_FILE_PRIVATE_KEY), "found no private key");
	assert_contains(read_as(bytes_of(text_kept("%s%s", key, key)), DANCE_FILE_PRIVATE_KEY),
			"several keys");
	assert_contains(
		read_as(bytes_of(text_kept("\n%s", key_pem(a, "x"))), DANCE_FILE_PRIVATE_KEY),
		"f:2: found a private key that is encrypted");
	assert_contains(read_as(bytes_of(text_kept("\n\n%.100s", pem_of(a))), DANCE_FILE_CHAIN),
			"f:3: the block has no END line");
	assert_contains(read_as(BYTES("-----BEGIN CERTIFICATE-----\n!!\n-----END CERTIFICATE-----"),
				DANCE_FILE_CHAIN),
			"f:1: the CERTIFICATE block is not valid base64");
	assert_contains(
		read_as(BYTES("-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----"),
			DANCE_FILE_CHAIN),
		"malformed");
	assert_contains(read_as((dance_bytes){a->der.data, 100}, DANCE_FILE_CHAIN), "cut short");
	assert_contains(read_as(BYTES("ab\ncd\0ef"), DANCE_FILE_CHAIN),
			"f:2: the file holds binary data");
}
END_TEST

START_TEST(a_file_must_exist_and_has_a_limit)
{
	const char *const paths[] = {scratch_path("absent"), scratch_path(""),
				     scratch_text("huge", "")};
	const char *const causes[] = {"No such file", "Is a directory", "limit of 64 MiB"};

	ck_assert_int_eq(truncate(paths[2], (64 << 20) + 1), 0);
	for (size_t i = 0; i < COUNT(paths); i++) {
		dance_file_free(file);
		ck_assert_int_eq(dance_file_read(&file, paths[i], DANCE_FILE_CHAIN), DANCE_E_FILE);
		assert_contains(dance_file_error(file), causes[i]);
	}
}
END_TEST

START_TEST(makes_the_record_for_a_certificate_or_key)
{
	const struct pki *const a = PKI(.ca = false);

	ck_assert_int_eq(dance_file_make_tlsa(&file, a->der, 2, 0, 2), DANCE_OK);
	ck_assert_str_eq(items_or_error(), hex_of(rdata_for(a, 2, 0, 2)));
	dance_file_free(file);
	ck_assert_int_eq(dance_file_make_tlsa(&file, a->spki, 3, 0, 1), DANCE_E_INVALID);
	dance_file_free(file);
	ck_assert_int_eq(dance_file_make_tlsa(&file, a->spki, 3, 1, 3), DANCE_E_INVALID);
	dance_file_free(file);
	ck_assert_int_eq(dance_file_make_tlsa(&file, BYTES("junk"), 3, 1, 1), DANCE_E_INVALID);
}
END_TEST

START_TEST(the_default_resolvers_are_ones_that_work)
{
	static const char wanted[] = "127.0.0.1@53\0"
				     "127.0.0.54@53\0"
				     "127.0.0.53@53";
	struct buffer list = {0};

	ck_assert(forwarders_read(&list, scratch_path("missing"), &(struct error_report){0}));
	ck_assert(forwarders_read(&list, scratch_text("f", "nameserver 127.0.0.53\n"),
				  &(struct error_report){0}));
	ck_assert(bytes_equal(buffer_bytes(&list),
			      (dance_bytes){(const uint8_t *)wanted, sizeof(wanted)}));
	buffer_free(&list);
}
END_TEST

START_TEST(reads_resolvers_addresses)
{
	const char *const wrong[] = {
		"",     "localhost", "127.0.0.1:", "127.0.0.1:0", "127.0.0.1:65536",
		"[::1", "[::1]53",   "127.0.0.1\n"};
	struct buffer list = {0};

	ck_assert(
		forwarders_read(&list, scratch_text("f", "search x\n"), &(struct error_report){0}));
	ck_assert(forwarders_read(
		&list, scratch_text("f", "#nameserver 127.0.0.9\nnameserver\t127.0.0.2 # x\n"),
		&(struct error_report){0}));
	ck_assert(forwarders_add(&list, "127.0.0.3:5353") && forwarders_add(&list, "::1%lo") &&
		  forwarders_add(&list, "[::1]:1"));
	for (size_t i = 0; i < COUNT(wrong); i++)
		ck_assert(!forwarders_add(&list, wrong[i]));
	ck_assert(bytes_equal(buffer_bytes(&list), BYTES("127.0.0.1@53\0"
							 "127.0.0.2@53\0"
							 "127.0.0.3@5353\0::1%lo@53\0::1@1\0")));
	buffer_free(&list);
}
END_TEST

SUITE(input)
{
	tcase_add_checked_fixture(tests, NULL, tear_down);
	ADD_EACH(reads_tlsa_records_as_people_write_them, tlsa_files);
	ADD(the_least_ttl_on_the_way_counts);
	ADD(reads_certificates_however_they_were_saved);
	ADD(a_key_stands_for_its_public_half);
	ADD(says_what_is_wrong_with_a_certificate_or_key);
	ADD(a_file_must_exist_and_has_a_limit);
	ADD(makes_the_record_for_a_certificate_or_key);
	ADD(reads_resolvers_addresses);
	ADD(the_default_resolvers_are_ones_that_work);
}
