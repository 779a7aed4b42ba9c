#include "svcb/oots.h"

#include "base/cursor.h"
#include "input/text.h"
#include "svcb/escape.h"

#include <stdlib.h>

struct oots_entry {
	dance_bytes protocol;
	uint8_t weight;
};

static const char *const protocols[] = {
	[DANCE_DO53] = "do53", [DANCE_DOT] = "dot", [DANCE_DOH] = "doh", [DANCE_DOQ] = "doq"};

/* Section 2.1: a weight above 100 is read as 100. */
static bool next_entry(dance_bytes *value, struct oots_entry *entry)
{
	if (!cursor_vector(value, 1, &entry->protocol) || !cursor_byte(value, &entry->weight))
		return false;
	if (entry->weight > FULL_WEIGHT)
		entry->weight = FULL_WEIGHT;
	return true;
}

static void add_entry(struct buffer *value, struct oots_entry entry)
{
	buffer_add_vector(value, 1, entry.protocol);
	buffer_add_number(value, 1, entry.weight);
}

static bool is_known(dance_bytes protocol)
{
	for (size_t i = 0; i < sizeof(protocols) / sizeof(protocols[0]); i++)
		if (bytes_equal(protocol, bytes_of(protocols[i])))
			return true;
	return false;
}

static int compare_protocols(const void *left, const void *right)
{
	const dance_bytes *const a = left, *const b = right;

	return a->size != b->size ? (int)a->size - (int)b->size : memcmp(a->data, b->data, a->size);
}

/* By sorting, since a hostile value may hold sixteen thousand. */
static bool are_distinct(dance_bytes *names, size_t count)
{
	if (count > 1)
		qsort(names, count, sizeof(*names), compare_protocols);
	for (size_t i = 1; i < count; i++)
		if (bytes_equal(names[i - 1], names[i]))
			return false;
	return true;
}

static bool list_protocols(struct buffer *names, dance_bytes value, struct error_report *report)
{
	for (struct oots_entry entry; value.size > 0;) {
		if (!next_entry(&value, &entry))
			return report_error(report, DANCE_E_INVALID, "an entry is cut short");
		if (entry.protocol.size == 0)
			return report_error(report, DANCE_E_INVALID, "a protocol is empty");
		buffer_add(names, &entry.protocol, sizeof(entry.protocol));
	}
	return !names->failed || report_no_memory(report);
}

bool oots_check(dance_bytes value, struct error_report *report)
{
	struct buffer names = {0};
	const bool holds = list_protocols(&names, value, report) &&
			   (are_distinct((void *)names.data, names.size / sizeof(dance_bytes)) ||
			    report_error(report, DANCE_E_INVALID, "a protocol is a duplicate"));

	buffer_free(&names);
	return holds;
}

/* A list can't be empty, so where nothing is known this says what no entry at all would mean. */
static dance_bytes or_default(dance_bytes value)
{
	dance_bytes rest = value;

	for (struct oots_entry entry; next_entry(&rest, &entry);)
		if (is_known(entry.protocol))
			return value;
	return BYTES("\4do53\x64");
}

void oots_print(struct buffer *text, dance_bytes value)
{
	char before = '"';

	value = or_default(value);
	for (struct oots_entry entry; next_entry(&value, &entry);) {
		if (!is_known(entry.protocol))
			continue;
		buffer_printf(text, "%c%.*s:%u", before, (int)entry.protocol.size,
			      (const char *)entry.protocol.data, entry.weight);
		before = ',';
	}
	buffer_printf(text, "\"");
}

static bool is_protocol(dance_bytes word)
{
	const bool fits = word.size > 0 && word.size <= UINT8_MAX;

	for (uint8_t c; cursor_byte(&word, &c);)
		if (c <= ' ' || c > '~')
			return false;
	return fits;
}

static bool parse_entry(struct buffer *value, dance_bytes item, struct error_report *report)
{
	dance_bytes protocol;
	uint32_t weight;

	if (!escape_split(&item, ':', &protocol) || !is_protocol(protocol))
		return report_error(report, DANCE_E_INVALID,
				    "each entry must be PROTOCOL:WEIGHT, with no blanks");
	if (!text_to_number(item, FULL_WEIGHT, &weight))
		return report_error(report, DANCE_E_INVALID,
				    "each weight must be a decimal number from 0 to 100");
	add_entry(value, (struct oots_entry){protocol, (uint8_t)weight});
	return true;
}

static bool parse_entries(struct buffer *value, dance_bytes text, struct error_report *report)
{
	for (bool more = true; more;) {
		dance_bytes item;

		more = escape_split(&text, ',', &item);
		if (!parse_entry(value, item, report))
			return false;
	}
	return !value->failed || report_no_memory(report);
}

/* Section 2.2: an unknown protocol is ignored, but must be well formed and not repeat. */
bool oots_parse(struct buffer *value, dance_bytes text, struct error_report *report)
{
	struct buffer all = {0};
	const bool parsed =
		parse_entries(&all, text, report) && oots_check(buffer_bytes(&all), report);
	dance_bytes rest = or_default(buffer_bytes(&all));

	for (struct oots_entry entry; parsed && next_entry(&rest, &entry);)
		if (is_known(entry.protocol))
			add_entry(value, entry);
	buffer_free(&all);
	return parsed;
}

unsigned oots_weight(dance_bytes value, dance_transport transport)
{
	for (struct oots_entry entry; next_entry(&value, &entry);)
		if (bytes_equal(entry.protocol, bytes_of(protocols[transport])))
			return entry.weight;
	return transport == DANCE_DO53 ? FULL_WEIGHT : 0;
}
