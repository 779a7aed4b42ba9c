#include "svcb/escape.h"

#include "base/cursor.h"
#include "input/text.h"

void escape_print(struct buffer *text, dance_bytes bytes, const char *special)
{
	for (uint8_t c; cursor_byte(&bytes, &c);) {
		if (c <= ' ' || c > '~')
			buffer_printf(text, "\\%03u", c);
		else
			buffer_printf(text, "%s%c", strchr(special, c) != NULL ? "\\" : "", c);
	}
}

/* What follows a backslash. */
static bool take_escaped(dance_bytes *text, uint8_t *c)
{
	dance_bytes rest = *text, digits;
	uint32_t number;

	if (!cursor_byte(&rest, c))
		return false;
	if (*c < '0' || *c > '9')
		return cursor_byte(text, c);
	if (!cursor_take(text, 3, &digits) || !text_to_number(digits, UINT8_MAX, &number))
		return false;
	*c = (uint8_t)number;
	return true;
}

static bool needs_quotes(uint8_t c)
{
	return c <= ' ' || c == ';' || c == '(' || c == ')';
}

bool escape_parse(struct buffer *bytes, dance_bytes text, struct error_report *report)
{
	const bool quoted = text_starts_with(text, "\"");
	uint8_t c;

	if (quoted)
		cursor_byte(&text, &c);
	while (cursor_byte(&text, &c)) {
		if (c == '"' && quoted && text.size == 0)
			return !bytes->failed || report_no_memory(report);
		if (c == '"' || (!quoted && needs_quotes(c)))
			return report_error(report, DANCE_E_INVALID,
					    "a quote, blank, ';' or bracket is out of place");
		if (c == '\\' && !take_escaped(&text, &c))
			return report_error(report, DANCE_E_INVALID,
					    "an escape is cut short, or is above \\255");
		buffer_add(bytes, &c, 1);
	}
	if (quoted)
		return report_error(report, DANCE_E_INVALID, "a quote is not closed");
	return !bytes->failed || report_no_memory(report);
}

bool escape_split(dance_bytes *text, char separator, dance_bytes *item)
{
	const uint8_t *const end =
		text->size > 0 ? memchr(text->data, separator, text->size) : NULL;
	uint8_t skipped;

	cursor_take(text, end != NULL ? (size_t)(end - text->data) : text->size, item);
	return cursor_byte(text, &skipped);
}
