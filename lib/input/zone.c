#include "input/zone.h"

#include "base/cursor.h"
#include "base/name.h"
#include "input/rrtype.h"
#include "input/text.h"

#include <stdarg.h>
#include <stdio.h>

#define SHOWN(word) ((word).size < 40 ? (int)(word).size : 40), (const char *)(word).data

bool zone_fail(const struct zone *zone, const char *format, ...)
{
	char cause[256];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(cause, sizeof(cause), format, arguments);
	va_end(arguments);
	return report_error(zone->report, DANCE_E_FILE, "%s:%u: %s", zone->path, zone->line, cause);
}

static bool is_separator(uint8_t c)
{
	return text_is_blank(c) || c == '\n' || c == '(' || c == ')' || c == ';';
}

/* The length of the word, comment or separator that starts `text`. None passes a line's end. */
static size_t token_size(dance_bytes text)
{
	const bool comment = text.data[0] == ';';
	bool quoted = false;
	size_t i = 0;

	for (; i < text.size && text.data[i] != '\n' &&
	       (comment || quoted || !is_separator(text.data[i]));
	     i++) {
		if (text.data[i] == '"')
			quoted = !quoted;
		else if (text.data[i] == '\\' && i + 1 < text.size && text.data[i + 1] != '\n')
			i++;
	}
	return i > 0 ? i : 1;
}

static bool next_word(dance_bytes *text, dance_bytes *word)
{
	while (text->size > 0) {
		const bool is_word = !is_separator(text->data[0]);

		if (cursor_take(text, token_size(*text), word) && is_word)
			return true;
	}
	return false;
}

/* One line, or several within parentheses. */
static bool next_entry(struct zone *zone, dance_bytes *entry)
{
	dance_bytes rest = zone->text, token;
	int depth = 0;

	zone->line = zone->next_line;
	/* '#' is no zone-file syntax, but people write it. */
	if (text_starts_with(rest, "#") && text_next_line(&zone->text, entry)) {
		zone->next_line++;
		entry->size = 0;
		return true;
	}
	while (rest.size > 0 && cursor_take(&rest, token_size(rest), &token)) {
		depth += (token.data[0] == '(') - (token.data[0] == ')');
		if (depth < 0)
			return zone_fail(zone, "a ')' has no '('");
		zone->next_line += token.data[0] == '\n';
		if (token.data[0] == '\n' && depth == 0)
			break;
	}
	if (depth > 0)
		return zone_fail(zone, "a '(' is never closed");
	return cursor_take(&zone->text, zone->text.size - rest.size, entry) && entry->size > 0;
}

/* RFC 1035 section 5.1. An escaped dot is no label's end, so it becomes what no name has. */
static char next_name_character(dance_bytes *word)
{
	dance_bytes digits, rest;
	uint32_t number;
	uint8_t c = 0;

	if (!cursor_byte(word, &c) || c != '\\')
		return ascii_lower((char)c);
	rest = *word;
	if (cursor_take(&rest, 3, &digits) && text_to_number(digits, UINT8_MAX, &number)) {
		*word = rest;
		c = (uint8_t)number;
	} else {
		cursor_byte(word, &c);
	}
	return (char)(c == '.' || c <= ' ' || c > '~' ? '?' : ascii_lower((char)c));
}

static bool parse_name(const struct zone *zone, dance_bytes word, struct owner *owner)
{
	const struct owner origin = zone->origin;
	char *end = owner->name;

	if (bytes_equal(word, BYTES("@")))
		word.size = 0;
	if (word.size + 1 + strlen(origin.name) >= sizeof(owner->name))
		return zone_fail(zone, "a name is too long");
	while (word.size > 0)
		*end++ = next_name_character(&word);

	const bool absolute = end > owner->name && end[-1] == '.';

	end -= absolute;
	if (!absolute && end > owner->name && origin.name[0] != '\0')
		*end++ = '.';
	stpcpy(end, absolute ? "" : origin.name);
	owner->relative = !absolute && origin.relative;
	return true;
}

/* Seconds, or BIND's 1h30m. */
static bool parse_ttl(dance_bytes word, uint32_t *ttl)
{
	static const char units[] = "smhdw";
	static const uint32_t seconds[] = {1, 60, 3600, 86400, 604800};
	uint64_t total = 0;

	while (word.size > 0) {
		size_t digits = 0;
		dance_bytes number;
		uint32_t value;
		uint8_t unit = 's';

		while (digits < word.size && word.data[digits] >= '0' && word.data[digits] <= '9')
			digits++;
		cursor_take(&word, digits, &number);
		cursor_byte(&word, &unit);

		const char *const found = memchr(units, ascii_lower((char)unit), sizeof(units) - 1);

		if (found == NULL || !text_to_number(number, INT32_MAX, &value) ||
		    (total += (uint64_t)value * seconds[found - units]) > INT32_MAX)
			return false;
	}
	*ttl = (uint32_t)total;
	return true;
}

static bool is_class(dance_bytes word)
{
	return name_equals("in", word) || name_equals("class1", word);
}

static bool is_foreign_class(dance_bytes word)
{
	dance_bytes prefix;

	return name_equals("any", word) || name_equals("none", word) || name_equals("ch", word) ||
	       name_equals("hs", word) ||
	       (cursor_take(&word, 5, &prefix) && name_equals("class", prefix) &&
		text_to_number(word, UINT16_MAX, &(uint32_t){0}));
}

/* A TTL and a class, in either order or absent, then a type. */
static bool parse_fields(struct zone *zone, dance_bytes rest)
{
	bool has_ttl = false, has_class = false;
	dance_bytes word;

	zone->ttl = zone->default_ttl;
	zone->is_foreign = false;
	while (next_word(&rest, &word)) {
		if (!has_class && is_class(word)) {
			has_class = true;
		} else if (!has_class && is_foreign_class(word)) {
			has_class = zone->is_foreign = true;
		} else if (!has_ttl && parse_ttl(word, &zone->ttl)) {
			has_ttl = true;
		} else {
			zone->type = rrtype_parse(word);
			zone->is_foreign |= zone->type == TYPE_TSIG;
			zone->rdata = rest;
			return zone->type != 0;
		}
	}
	return false;
}

static bool parse_directive(struct zone *zone, dance_bytes word, dance_bytes rest)
{
	dance_bytes value;

	if (name_equals("$origin", word))
		return next_word(&rest, &value) ? parse_name(zone, value, &zone->origin)
						: zone_fail(zone, "$ORIGIN needs a name");
	if (name_equals("$ttl", word))
		return (next_word(&rest, &value) && parse_ttl(value, &zone->default_ttl)) ||
		       zone_fail(zone, "$TTL needs a time");
	return zone_fail(zone, "%.*s is not supported", SHOWN(word));
}

static size_t count_leading_numbers(dance_bytes text)
{
	dance_bytes word;
	uint32_t number;
	size_t count = 0;

	while (count < 2 && next_word(&text, &word) && text_to_number(word, UINT32_MAX, &number))
		count++;
	return count;
}

/* `dig +short` prints a CNAME as its target alone, and an RRSIG from its covered type on. */
static bool is_short_noise(dance_bytes entry)
{
	dance_bytes words[6] = {0};
	size_t count = 0;

	while (count < 6 && next_word(&entry, &words[count]))
		count++;
	if (count == 1)
		return words[0].data[words[0].size - 1] == '.';
	return count == 6 && rrtype_parse(words[0]) != 0 && words[4].size == 14 &&
	       words[5].size == 14 && text_starts_with(words[4], "2") &&
	       text_starts_with(words[5], "2") &&
	       text_to_number(words[1], UINT8_MAX, &(uint32_t){0});
}

/* Text that was pasted may have lost or gained an indent, so the other reading is tried too. */
static bool parse_record(struct zone *zone, dance_bytes entry, dance_bytes first, dance_bytes rest)
{
	const bool owner_first = first.data == entry.data &&
				 (!is_class(first) || !zone->origin.relative) &&
				 !(zone->origin.relative && zone->owner.name[0] == '\0' &&
				   count_leading_numbers(entry) == 1);

	if (!owner_first && parse_fields(zone, entry))
		return true;
	if (parse_fields(zone, rest))
		return parse_name(zone, first, &zone->owner);
	if (parse_fields(zone, entry))
		return true;
	if (zone->bare_type == 0 ||
	    (count_leading_numbers(entry) < 2 && !bytes_equal(first, BYTES("\\#"))))
		return zone_fail(zone, "the line that starts '%.*s' is not a DNS record",
				 SHOWN(first));
	zone->owner = (struct owner){.relative = true};
	zone->ttl = zone->default_ttl;
	zone->is_foreign = false;
	zone->type = zone->bare_type;
	zone->rdata = entry;
	return true;
}

void zone_open(struct zone *zone, dance_bytes text, uint16_t bare_type, const char *path,
	       struct error_report *report)
{
	*zone = (struct zone){.path = path,
			      .report = report,
			      .bare_type = bare_type,
			      .text = text,
			      .next_line = 1,
			      .origin.relative = true,
			      .owner.relative = true};
}

bool zone_next(struct zone *zone)
{
	dance_bytes entry = {0}, first;

	while (next_entry(zone, &entry)) {
		dance_bytes rest = entry;

		if (!next_word(&rest, &first) || (zone->bare_type != 0 && is_short_noise(entry)))
			continue;
		zone->entry = entry;
		if (first.data[0] == '$' ? !parse_directive(zone, first, rest)
					 : !parse_record(zone, entry, first, rest))
			return false;
		if (first.data[0] != '$' && !zone->is_foreign)
			return true;
	}
	return false;
}

static bool parse_data(const struct zone *zone, dance_bytes rest, bool base64, struct buffer *rdata)
{
	struct buffer joined = {0};
	dance_bytes word;

	while (next_word(&rest, &word))
		buffer_add(&joined, word.data, word.size);

	const bool decoded =
		(base64 ? text_from_base64 : text_from_hex)(rdata, buffer_bytes(&joined));
	const bool failed = joined.failed || rdata->failed, empty = joined.size == 0;

	buffer_free(&joined);
	if (failed)
		return report_no_memory(zone->report);
	if (empty)
		return zone_fail(zone, "the record has no data");
	return decoded ||
	       zone_fail(zone, base64 ? "the record's data is not base64"
				      : "the record's data is not hex digits alone, in pairs");
}

static bool parse_generic(const struct zone *zone, dance_bytes rest, struct buffer *rdata)
{
	const size_t before = rdata->size;
	dance_bytes word;
	uint32_t size;

	if (!next_word(&rest, &word) || !text_to_number(word, UINT16_MAX, &size))
		return zone_fail(zone, "\\# needs a length");
	if (!parse_data(zone, rest, false, rdata))
		return false;
	return rdata->size - before == size ||
	       zone_fail(zone, "\\# promises %u bytes, but %zu follow", size, rdata->size - before);
}

bool zone_rdata(const struct zone *zone, const char *widths, bool base64, struct buffer *rdata)
{
	const size_t before = rdata->size;
	dance_bytes rest = zone->rdata, word;

	if (next_word(&rest, &word) && bytes_equal(word, BYTES("\\#")))
		return parse_generic(zone, rest, rdata);
	for (rest = zone->rdata; *widths != '\0'; widths++) {
		const uint32_t most = *widths == '1' ? UINT8_MAX : UINT16_MAX;
		uint32_t number;

		if (!next_word(&rest, &word))
			return zone_fail(zone, "the record is cut short");
		if (!text_to_number(word, most, &number))
			return zone_fail(zone, "'%.*s' is not a number from 0 to %u", SHOWN(word),
					 most);
		buffer_add_number(rdata, (size_t)(*widths - '0'), number);
	}
	return parse_data(zone, rest, base64, rdata) &&
	       (rdata->size - before <= UINT16_MAX ||
		zone_fail(zone, "the record is over the limit of 65535 bytes"));
}

bool zone_target(const struct zone *zone, struct owner *target)
{
	dance_bytes rest = zone->rdata, word;

	return next_word(&rest, &word) ? parse_name(zone, word, target)
				       : zone_fail(zone, "the record is cut short");
}
