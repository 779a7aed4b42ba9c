#include "input/text.h"

#include "base/bounds.h"
#include "base/cursor.h"

#include <errno.h>
#include <gnutls/gnutls.h>
#include <stdio.h>

enum {
	BYTE_ORDER_MARK = 0xfeff,
	NO_BREAK_SPACE = 0xa0,
	DOS_END_OF_FILE = 0x1a
};

struct encoding {
	size_t width;
	bool little_endian;
};

bool text_read_bytes(struct buffer *bytes, const char *path, struct error_report *report)
{
	const size_t limit = (size_t)MAX_FILE_MIB << 20;
	FILE *const file = fopen(path, "rbe");
	uint8_t block[16384];
	size_t size;

	if (file == NULL)
		return report_error(report, DANCE_E_FILE, "%s: %s", path, strerror(errno));
	while (bytes->size <= limit && !bytes->failed &&
	       (size = fread(block, 1, sizeof(block), file)) > 0)
		buffer_add(bytes, block, size);

	const int error = ferror(file) ? errno : 0;

	fclose(file);
	explicit_bzero(block, sizeof(block));
	if (error != 0)
		return report_error(report, DANCE_E_FILE, "%s: %s", path, strerror(error));
	if (bytes->size > limit)
		return report_error(report, DANCE_E_FILE,
				    "%s: the file is over the limit of %d MiB", path, MAX_FILE_MIB);
	return !bytes->failed || report_no_memory(report);
}

/* By the byte-order mark or, without one, by the zero bytes of a first character in ASCII. */
static struct encoding detect(dance_bytes bytes)
{
	const uint8_t *const b = bytes.data;

	if (bytes.size >= 4 && bytes.size % 4 == 0 && b[0] == 0 && b[1] == 0)
		return (struct encoding){4, false};
	if (bytes.size >= 4 && bytes.size % 4 == 0 && b[2] == 0 && b[3] == 0)
		return (struct encoding){4, true};
	if (bytes.size >= 2 && (b[0] == 0 || (b[0] == 0xfe && b[1] == 0xff)))
		return (struct encoding){2, false};
	if (bytes.size >= 2 && (b[1] == 0 || (b[0] == 0xff && b[1] == 0xfe)))
		return (struct encoding){2, true};
	return (struct encoding){1, false};
}

/* Our formats are ASCII; of the rest, only what hides in pasted text needs to be recognised. */
static bool next_character(dance_bytes *bytes, struct encoding encoding, uint32_t *c)
{
	dance_bytes unit;

	if (encoding.width == 1 && text_starts_with(*bytes, "\xef\xbb\xbf")) {
		*c = BYTE_ORDER_MARK;
		return cursor_take(bytes, 3, &unit);
	}
	if (encoding.width == 1 && text_starts_with(*bytes, "\xc2\xa0"))
		cursor_take(bytes, 1, &unit);
	if (!cursor_take(bytes, encoding.width, &unit))
		return false;
	*c = 0;
	for (size_t i = 0; i < unit.size; i++)
		*c = *c << 8 | unit.data[encoding.little_endian ? unit.size - 1 - i : i];
	return true;
}

/* Firmware saves a whole buffer, or a page of erased flash. */
bool text_is_padding(dance_bytes bytes)
{
	for (size_t i = 0; i < bytes.size; i++)
		if (bytes.data[i] != 0 && bytes.data[i] != 0xff && bytes.data[i] != '\n' &&
		    bytes.data[i] != '\r' && bytes.data[i] != ' ')
			return false;
	return true;
}

/* Mbed TLS ends each PEM block with a NUL, and blocks get joined. */
static bool follows_pem_block(const struct buffer *text)
{
	size_t end = text->size;

	while (end > 0 && (text->data[end - 1] == '\n' || text_is_blank(text->data[end - 1])))
		end--;
	return end >= 5 && memcmp(text->data + end - 5, "-----", 5) == 0;
}

bool text_decode(struct buffer *text, dance_bytes bytes, const char *path,
		 struct error_report *report)
{
	const struct encoding encoding = detect(bytes);
	unsigned line = 1;

	for (uint32_t c, previous = 0; next_character(&bytes, encoding, &c); previous = c) {
		if ((c == 0 || c == 0xff) && c != previous && text_is_padding(bytes))
			break;
		if (c == 0 && follows_pem_block(text))
			continue;
		if (c == 0)
			return report_error(
				report, DANCE_E_FILE,
				"%s:%u: the file holds binary data that is not understood", path,
				line);
		if (c == BYTE_ORDER_MARK || (c == '\n' && previous == '\r') ||
		    (c == DOS_END_OF_FILE && bytes.size == 0))
			continue;
		line += c == '\n' || c == '\r';
		buffer_add_number(text, 1,
				  c == '\r'             ? '\n'
				  : c == NO_BREAK_SPACE ? ' '
				  : c > 0x7f            ? '?'
							: c);
	}
	if (text->size > 0 && text->data[text->size - 1] != '\n')
		buffer_add(text, "\n", 1);
	return !text->failed || report_no_memory(report);
}

bool text_read(struct buffer *text, const char *path, struct error_report *report)
{
	struct buffer bytes = {0};
	const bool done = text_read_bytes(&bytes, path, report) &&
			  text_decode(text, buffer_bytes(&bytes), path, report);

	buffer_free(&bytes);
	return done;
}

bool text_is_blank(uint8_t c)
{
	return c == ' ' || c == '\t';
}

bool text_next_line(dance_bytes *text, dance_bytes *line)
{
	const uint8_t *const end = text->size == 0 ? NULL : memchr(text->data, '\n', text->size);
	dance_bytes skipped;

	if (end == NULL || !cursor_take(text, (size_t)(end - text->data) + 1, line))
		return false;
	line->size--;
	while (line->size > 0 && text_is_blank(line->data[0]))
		cursor_take(line, 1, &skipped);
	while (line->size > 0 && text_is_blank(line->data[line->size - 1]))
		line->size--;
	return true;
}

bool text_starts_with(dance_bytes text, const char *prefix)
{
	dance_bytes start;

	return cursor_take(&text, strlen(prefix), &start) && bytes_equal(start, bytes_of(prefix));
}

bool text_to_number(dance_bytes text, uint32_t most, uint32_t *number)
{
	uint64_t value = 0;

	for (size_t i = 0; i < text.size; i++) {
		if (text.data[i] < '0' || text.data[i] > '9')
			return false;
		if ((value = value * 10 + (uint64_t)(text.data[i] - '0')) > most)
			return false;
	}
	*number = (uint32_t)value;
	return text.size > 0;
}

bool text_from_hex(struct buffer *bytes, dance_bytes hex)
{
	gnutls_datum_t decoded;

	if (hex.size == 0)
		return true;
	if (gnutls_hex_decode2(&(gnutls_datum_t){(uint8_t *)hex.data, (unsigned)hex.size},
			       &decoded) < 0)
		return false;
	buffer_add(bytes, decoded.data, decoded.size);
	gnutls_free(decoded.data);
	return true;
}

bool text_from_base64(struct buffer *bytes, dance_bytes base64)
{
	const gnutls_datum_t encoded = {(uint8_t *)base64.data, (unsigned)base64.size};
	gnutls_datum_t decoded;

	/* GnuTLS would stop at a '-' and call it done. */
	if (base64.size == 0 || memchr(base64.data, '-', base64.size) != NULL ||
	    gnutls_base64_decode2(&encoded, &decoded) < 0)
		return false;
	buffer_add(bytes, decoded.data, decoded.size);
	explicit_bzero(decoded.data, decoded.size);
	gnutls_free(decoded.data);
	return true;
}
