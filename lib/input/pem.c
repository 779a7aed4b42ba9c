#include "input/pem.h"

#include "base/cursor.h"
#include "base/name.h"
#include "input/text.h"
#include "match/cert.h"
#include "match/der.h"

#include <gnutls/abstract.h>
#include <gnutls/x509.h>

struct contents {
	const char *path;
	struct error_report *report;
	struct buffer certs, public_keys, private_keys;
	size_t public_count, private_count;
	/* The first thing that was passed over, to explain a file that has nothing else. */
	char other[64];
	unsigned other_line;
};

static bool add_private_key(struct contents *contents, dance_bytes der)
{
	const gnutls_datum_t datum = {(uint8_t *)der.data, (unsigned)der.size};
	gnutls_x509_privkey_t key = NULL;
	gnutls_datum_t pkcs8;
	const bool is_key = gnutls_x509_privkey_init(&key) == 0 &&
			    gnutls_x509_privkey_import(key, &datum, GNUTLS_X509_FMT_DER) == 0 &&
			    gnutls_x509_privkey_export2_pkcs8(key, GNUTLS_X509_FMT_DER, NULL,
							      GNUTLS_PKCS_PLAIN, &pkcs8) == 0;

	if (is_key) {
		buffer_add(&contents->private_keys, pkcs8.data, pkcs8.size);
		contents->private_count++;
		explicit_bzero(pkcs8.data, pkcs8.size);
		gnutls_free(pkcs8.data);
	}
	gnutls_x509_privkey_deinit(key);
	return is_key;
}

static bool add_object(struct contents *contents, dance_bytes der)
{
	struct cert cert;

	if (!cert_parse_either(&cert, der))
		return add_private_key(contents, der);
	buffer_add(cert.raw_key ? &contents->public_keys : &contents->certs, der.data, der.size);
	contents->public_count += cert.raw_key;
	return true;
}

static void pass_over(struct contents *contents, dance_bytes label, unsigned line)
{
	if (contents->other_line != 0)
		return;
	contents->other_line = line;
	for (size_t i = 0; i < label.size && i < sizeof(contents->other) - 1; i++)
		contents->other[i] = ascii_lower((char)label.data[i]);
}

/* A key of an unknown kind, or trust settings that we would not honour, spoil nothing else. */
static bool pass_over_unusable(struct contents *contents, dance_bytes label, unsigned line)
{
	const bool is_key = memmem(label.data, label.size, "PRIVATE", strlen("PRIVATE")) != NULL;

	if (!is_key && !text_starts_with(label, "TRUSTED"))
		return false;
	pass_over(contents, is_key ? BYTES("malformed or unsupported private key") : label, line);
	return true;
}

static bool is_wanted(dance_bytes label)
{
	static const char *const labels[] = {
		"certificate", "x509 certificate", "trusted certificate", "public key",
		"private key", "ec private key",   "rsa private key"};

	for (size_t i = 0; i < sizeof(labels) / sizeof(labels[0]); i++)
		if (name_equals(labels[i], label))
			return true;
	return false;
}

static bool add_block(struct contents *contents, dance_bytes label, dance_bytes base64,
		      unsigned line)
{
	struct buffer der = {0};
	const char *flaw = NULL;

	if (!is_wanted(label))
		pass_over(contents, label, line);
	else if (text_starts_with(base64, "Proc-Type:"))
		pass_over(contents, BYTES("encrypted private key"), line);
	else if (!text_from_base64(&der, base64))
		flaw = "is not valid base64";
	else if (der.failed)
		report_no_memory(contents->report);
	else if (!add_object(contents, buffer_bytes(&der)) &&
		 !pass_over_unusable(contents, label, line))
		flaw = "is malformed or cut short";
	buffer_free(&der);
	if (flaw != NULL)
		report_error(contents->report, DANCE_E_FILE, "%s:%u: the %.*s block %s",
			     contents->path, line, (int)label.size, label.data, flaw);
	return contents->report->error == DANCE_OK;
}

static size_t count_lines(const char *from, const char *to)
{
	size_t count = 0;

	for (; from < to; from++)
		count += *from == '\n';
	return count;
}

/* Markers are sought anywhere: files joined without a last newline put two on one line. */
static bool parse_text(struct contents *contents, const char *text)
{
	unsigned line = 1;

	for (const char *begin; (begin = strstr(text, "-----BEGIN ")) != NULL; text = begin + 1) {
		const char *const label = begin + strlen("-----BEGIN ");
		const size_t label_size = strcspn(label, "-\n");
		const char *const body = label + label_size + strspn(label + label_size, "-");
		const char *const end = strstr(body, "-----");
		struct buffer base64 = {0};

		line += (unsigned)count_lines(text, begin);
		if (end == NULL || strncmp(end, "-----END ", strlen("-----END ")) != 0)
			return report_error(contents->report, DANCE_E_FILE,
					    "%s:%u: the block has no END line", contents->path,
					    line);
		for (const char *c = body; c < end; c++)
			if (*c != '\n' && !text_is_blank((uint8_t)*c))
				buffer_add(&base64, c, 1);

		const bool added =
			base64.failed ? report_no_memory(contents->report)
				      : add_block(contents,
						  (dance_bytes){(const uint8_t *)label, label_size},
						  buffer_bytes(&base64), line);

		buffer_free(&base64);
		if (!added)
			return false;
	}
	return true;
}

/* Text may start with "0" too, but not with a long length after it, nor with its own exact one. */
static bool looks_like_der(dance_bytes bytes)
{
	dance_bytes content;

	return bytes.size > 2 && bytes.data[0] == DER_SEQUENCE &&
	       (bytes.data[1] > 0x80 || der_open(bytes, DER_SEQUENCE, &content));
}

static bool parse_der(struct contents *contents, dance_bytes bytes)
{
	struct der object;

	while (bytes.size > 0)
		if (!der_take(&bytes, DER_SEQUENCE, &object) || !add_object(contents, object.whole))
			return report_error(
				contents->report, DANCE_E_FILE,
				"%s: the DER is cut short, or is not a certificate or an "
				"unencrypted key (PKCS #7 and #12 must be converted to PEM)",
				contents->path);
	return true;
}

static bool derive_public_key(struct buffer *der, const struct buffer *private_key)
{
	const gnutls_datum_t datum = {private_key->data, (unsigned)private_key->size};
	gnutls_privkey_t key = NULL;
	gnutls_pubkey_t public_key = NULL;
	gnutls_datum_t spki;
	const bool derived =
		gnutls_privkey_init(&key) == 0 && gnutls_pubkey_init(&public_key) == 0 &&
		gnutls_privkey_import_x509_raw(key, &datum, GNUTLS_X509_FMT_DER, NULL, 0) == 0 &&
		gnutls_pubkey_import_privkey(public_key, key, 0, 0) == 0 &&
		gnutls_pubkey_export2(public_key, GNUTLS_X509_FMT_DER, &spki) == 0;

	if (derived) {
		buffer_add(der, spki.data, spki.size);
		gnutls_free(spki.data);
	}
	gnutls_pubkey_deinit(public_key);
	gnutls_privkey_deinit(key);
	return derived;
}

static bool explain_absence(const struct contents *contents, dance_file_kind kind)
{
	const char *const wanted = kind == DANCE_FILE_CERTIFICATES ? "certificate"
				   : kind == DANCE_FILE_CHAIN      ? "certificate or key"
								   : "private key";

	if (contents->other_line != 0)
		return report_error(contents->report, DANCE_E_FILE,
				    "%s:%u: found '%s', but need a plain %s%s", contents->path,
				    contents->other_line, contents->other, wanted,
				    strstr(contents->other, "encrypted") != NULL
					    ? "; 'openssl pkey' decrypts it"
					    : "");
	return report_error(contents->report, DANCE_E_FILE,
			    "%s:1: found no %s, as PEM (-----BEGIN) or as DER", contents->path,
			    wanted);
}

static bool choose(struct buffer *der, const struct contents *contents, dance_file_kind kind)
{
	const bool public = kind == DANCE_FILE_CHAIN && contents->public_count > 0;
	const struct buffer *const keys = public ? &contents->public_keys : &contents->private_keys;

	if (contents->certs.failed || keys->failed)
		return report_no_memory(contents->report);
	if (kind != DANCE_FILE_PRIVATE_KEY && contents->certs.size > 0)
		buffer_add(der, contents->certs.data, contents->certs.size);
	else if (kind == DANCE_FILE_CERTIFICATES || keys->size == 0)
		return explain_absence(contents, kind);
	else if ((public ? contents->public_count : contents->private_count) > 1)
		return report_error(contents->report, DANCE_E_FILE,
				    "%s: found several keys, where one is needed", contents->path);
	else if (public || kind == DANCE_FILE_PRIVATE_KEY)
		buffer_add(der, keys->data, keys->size);
	else if (!derive_public_key(der, keys))
		return report_error(contents->report, DANCE_E_FILE,
				    "%s: the private key has no usable public half",
				    contents->path);
	return !der->failed || report_no_memory(contents->report);
}

bool pem_parse(struct buffer *der, dance_bytes bytes, dance_file_kind kind, const char *path,
	       struct error_report *report)
{
	struct contents contents = {.path = path, .report = report};
	struct buffer text = {0};
	const bool parsed = looks_like_der(bytes)
				    ? parse_der(&contents, bytes)
				    : text_decode(&text, bytes, path, report) &&
					      parse_text(&contents, buffer_text(&text));
	const bool done = parsed && choose(der, &contents, kind);

	buffer_free(&text);
	buffer_free(&contents.certs);
	buffer_free(&contents.public_keys);
	buffer_free(&contents.private_keys);
	return done;
}

bool pem_read(struct buffer *der, const char *path, dance_file_kind kind,
	      struct error_report *report)
{
	struct buffer bytes = {0};
	const bool done = text_read_bytes(&bytes, path, report) &&
			  pem_parse(der, buffer_bytes(&bytes), kind, path, report);

	buffer_free(&bytes);
	return done;
}
