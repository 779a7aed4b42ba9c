#include "input/pem.h"

#include "input/text.h"
#include "match/der.h"

enum {
	LABEL_SIZE = 64
};

struct block {
	char label[LABEL_SIZE]; /* in upper case */
	unsigned line;
	struct buffer base64;
};

static bool label_has(const struct block *block, const char *word)
{
	return strstr(block->label, word) != NULL;
}

static bool reject(const struct contents *contents, const struct block *block, const char *flaw)
{
	return report_error(contents->report, DANCE_E_FILE, "%s:%u: the %s block %s",
			    contents->path, block->line, block->label, flaw);
}

/* If a chain lost a certificate here, the next would be taken for the client's. */
static bool needs_every_certificate(const struct contents *contents)
{
	return contents->kind == DANCE_FILE_CHAIN || contents->kind == DANCE_FILE_CERTIFICATE_CHAIN;
}

static bool add_unusable(struct contents *contents, const struct block *block, const char *key_flaw)
{
	const bool is_plain = strcmp(block->label, "CERTIFICATE") == 0 ||
			      strcmp(block->label, "PUBLIC KEY") == 0 ||
			      strcmp(block->label, "X509 CERTIFICATE") == 0;

	if (label_has(block, "PRIVATE") && !label_has(block, "SSH") && !label_has(block, "TSS"))
		contents_pass_over(contents, block->line, "a private key that %s", key_flaw);
	else if (is_plain)
		return reject(contents, block, "is malformed or cut short");
	else if (needs_every_certificate(contents) && !label_has(block, "KEY"))
		return reject(contents, block,
			      label_has(block, "PKCS7") || label_has(block, "PKCS #7") ||
					      label_has(block, "CMS")
				      ? "is PKCS #7, whose certificates have no order; 'openssl "
					"pkcs7 -print_certs' lists them"
				      : "is malformed or of an unsupported kind");
	else
		contents_pass_over(contents, block->line, "an unsupported %s block", block->label);
	return true;
}

/*
 * OpenSSL puts its trust settings after a certificate. A store must not trust one that they reject.
 */
static const char *add_decoded(struct contents *contents, const struct block *block,
			       dance_bytes der)
{
	struct der object;

	if (!der_take(&der, DER_SEQUENCE, &object) ||
	    !(text_is_padding(der) ||
	      (label_has(block, "TRUSTED") && needs_every_certificate(contents))))
		return "is malformed, or of an unsupported kind";
	return contents_add(contents, object.whole);
}

static bool add_block(struct contents *contents, const struct block *block)
{
	struct buffer der = {0};
	const char *flaw;

	if (label_has(block, "PARAMETERS") || label_has(block, "CRL"))
		return true;
	if (block->base64.failed)
		return report_no_memory(contents->report);
	if (text_starts_with(buffer_bytes(&block->base64), "Proc-Type:"))
		add_unusable(contents, block, "is encrypted");
	else if (!text_from_base64(&der, buffer_bytes(&block->base64)) &&
		 (label_has(block, "CERTIFICATE") || label_has(block, "KEY")))
		reject(contents, block, "is not valid base64");
	else if (der.failed)
		report_no_memory(contents->report);
	else if ((flaw = add_decoded(contents, block, buffer_bytes(&der))) != NULL)
		add_unusable(contents, block, flaw);
	buffer_free(&der);
	return contents->report->error == DANCE_OK;
}

static unsigned count_lines(const char *from, const char *to)
{
	unsigned count = 0;

	for (; from < to; from++)
		count += *from == '\n';
	return count;
}

static void add_without_blanks(struct buffer *base64, const char *from, const char *to)
{
	for (; from < to; from++)
		if (*from != '\n' && !text_is_blank((uint8_t)*from))
			buffer_add(base64, from, 1);
}

/*
 * Text between blocks may be anything but the remains of one, as when dashes were lost in pasting.
 */
static bool check_between(const struct contents *contents, const char *from, const char *to,
			  unsigned line)
{
	static const char *const remains[] = {"BEGIN CERTIFICATE", "END CERTIFICATE", "END TRUSTED",
					      "END X509"};

	for (size_t i = 0;
	     needs_every_certificate(contents) && i < sizeof(remains) / sizeof(remains[0]); i++) {
		const char *const found =
			memmem(from, (size_t)(to - from), remains[i], strlen(remains[i]));

		if (found != NULL)
			return report_error(
				contents->report, DANCE_E_FILE,
				"%s:%u: a block's -----BEGIN line is missing or damaged",
				contents->path, line + count_lines(from, found));
	}
	return true;
}

/* Returns where the block's END marker ends, or NULL after an error. */
static const char *parse_block(struct contents *contents, const char *begin, unsigned line)
{
	const char *const label = begin + strlen("-----BEGIN ");
	const size_t size = strcspn(label, "-\n");
	const char *const body = label + size + strspn(label + size, "-");
	const char *end = strstr(body, "-----");
	struct block block = {.line = line};

	if (end == NULL || strncmp(end, "-----END ", strlen("-----END ")) != 0) {
		report_error(contents->report, DANCE_E_FILE, "%s:%u: the block has no END line",
			     contents->path, line);
		return NULL;
	}
	for (size_t i = 0; i < size && i < LABEL_SIZE - 1; i++)
		block.label[i] = (char)(label[i] >= 'a' && label[i] <= 'z' ? label[i] - 'a' + 'A'
					: label[i] < ' '                   ? '?'
									   : label[i]);
	add_without_blanks(&block.base64, body, end);

	const bool added = add_block(contents, &block);

	buffer_free(&block.base64);
	end += strlen("-----END ");
	return added ? end + strcspn(end, "-\n") : NULL;
}

/* Text may start with "0" too, but not with a long length after it, nor with its own exact one. */
static bool looks_like_der(dance_bytes bytes)
{
	struct der object;

	return bytes.size > 2 && bytes.data[0] == DER_SEQUENCE &&
	       (bytes.data[1] > 0x80 ||
		(der_next(&bytes, &object) && text_is_padding(bytes) && object.content.size > 0 &&
		 (object.content.data[0] == DER_INTEGER ||
		  object.content.data[0] == DER_SEQUENCE)));
}

static bool parse_der(struct contents *contents, dance_bytes bytes)
{
	struct der object;

	while (!text_is_padding(bytes)) {
		if (!der_take(&bytes, DER_SEQUENCE, &object))
			return report_error(contents->report, DANCE_E_FILE,
					    "%s: the DER is cut short, or has other data after it",
					    contents->path);

		const char *const flaw = contents_add(contents, object.whole);

		if (flaw != NULL)
			return report_error(contents->report, DANCE_E_FILE,
					    "%s: the DER is not a certificate (PKCS #7 must be "
					    "converted to PEM), and as a private key it %s",
					    contents->path, flaw);
	}
	return true;
}

/* As cloud consoles and Java show a certificate or key: base64 with no BEGIN line. */
static bool parse_bare_base64(struct contents *contents, const char *text)
{
	struct buffer base64 = {0}, der = {0};

	add_without_blanks(&base64, text, text + strlen(text));

	const bool parsed = !text_from_base64(&der, buffer_bytes(&base64)) ||
			    !looks_like_der(buffer_bytes(&der)) ||
			    parse_der(contents, buffer_bytes(&der));

	buffer_free(&base64);
	buffer_free(&der);
	return parsed;
}

/* Markers are sought anywhere: files joined without a last newline put two on one line. */
static bool parse_text(struct contents *contents, const char *text)
{
	unsigned line = 1;

	if (strstr(text, "--") == NULL && strstr(text, "BEGIN ") == NULL)
		return parse_bare_base64(contents, text);
	for (const char *begin; (begin = strstr(text, "-----BEGIN ")) != NULL;) {
		if (!check_between(contents, text, begin, line))
			return false;
		line += count_lines(text, begin);
		if ((text = parse_block(contents, begin, line)) == NULL)
			return false;
		line += count_lines(begin, text);
	}
	return check_between(contents, text, text + strlen(text), line);
}

bool pem_parse(struct contents *contents, dance_bytes bytes)
{
	dance_bytes trimmed = bytes, zero;
	struct buffer text = {0};

	/* Mbed TLS writes DER at the end of its buffer. */
	while (trimmed.size > 0 && trimmed.data[0] == 0)
		cursor_take(&trimmed, 1, &zero);
	if (looks_like_der(trimmed))
		return parse_der(contents, trimmed);

	const bool parsed = text_decode(&text, bytes, contents->path, contents->report) &&
			    parse_text(contents, buffer_text(&text));

	buffer_free(&text);
	return parsed;
}

bool pem_read_store(struct buffer *der, const char *path, struct error_report *report)
{
	struct contents contents = {
		.path = path, .kind = DANCE_FILE_CERTIFICATES, .report = report};
	struct buffer bytes = {0};
	const bool done = text_read_bytes(&bytes, path, report) &&
			  pem_parse(&contents, buffer_bytes(&bytes)) &&
			  contents_choose(&contents, der);

	buffer_free(&bytes);
	contents_free(&contents);
	return done;
}
