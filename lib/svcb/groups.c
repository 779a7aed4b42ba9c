#include "svcb/groups.h"

#include "base/cursor.h"
#include "input/text.h"
#include "svcb/escape.h"

bool groups_check(dance_bytes value, struct error_report *report)
{
	uint64_t seen[(UINT16_MAX + 1) / 64] = {0};

	for (uint64_t group; cursor_number(&value, 2, &group);) {
		const uint64_t bit = UINT64_C(1) << group % 64;

		if ((seen[group / 64] & bit) != 0)
			return report_error(report, DANCE_E_INVALID, "group %u is a duplicate",
					    (unsigned)group);
		seen[group / 64] |= bit;
	}
	return value.size == 0 || report_error(report, DANCE_E_INVALID, "the length is odd");
}

void groups_print(struct buffer *text, dance_bytes value)
{
	for (uint64_t group; cursor_number(&value, 2, &group);)
		buffer_printf(text, "%u%s", (unsigned)group, value.size > 0 ? "," : "");
}

bool groups_parse(struct buffer *value, dance_bytes text, struct error_report *report)
{
	for (bool more = true; more;) {
		dance_bytes item;
		uint32_t group;

		more = escape_split(&text, ',', &item);
		if (!text_to_number(item, UINT16_MAX, &group))
			return report_error(report, DANCE_E_INVALID,
					    "each group must be a decimal number from 0 to 65535");
		buffer_add_number(value, 2, group);
	}
	return true;
}
