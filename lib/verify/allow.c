#include "verify/allow.h"

#include "base/name.h"
#include "input/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool allow_parse(struct buffer *patterns, const char *typed)
{
	char pattern[1 + DANCE_NAME_SIZE] = ".";
	const bool below = typed[0] == '.';

	if (dance_name_normalize(pattern + below, typed + below) != DANCE_OK)
		return false;
	buffer_add_string(patterns, pattern);
	return true;
}

bool allow_parse_lines(struct buffer *allowed, struct buffer *denied, dance_bytes text,
		       const char *path, struct error_report *report)
{
	dance_bytes line;

	for (unsigned number = 1; text_next_line(&text, &line); number++) {
		const char *const start = (const char *)line.data;
		size_t length = strcspn(start, "#\n");
		char typed[2 * DANCE_NAME_SIZE];

		while (length > 0 && text_is_blank(line.data[length - 1]))
			length--;
		snprintf(typed, sizeof(typed), "%.*s", (int)length, start);
		if (length > 0 &&
		    !(typed[0] == '!' ? allow_parse(denied, typed + 1 + strspn(typed + 1, " \t"))
				      : allow_parse(allowed, typed)))
			return report_error(report, DANCE_E_FILE,
					    "%s:%u: '%.100s' is neither NAME nor .DOMAIN", path,
					    number, typed);
	}
	return true;
}

static int compare(const void *a, const void *b)
{
	return strcmp(*(const char *const *)a, *(const char *const *)b);
}

bool allow_init(struct allow *allow, const struct buffer *patterns)
{
	size_t count = 0;

	*allow = (struct allow){0};
	for (const char *p = NULL; (p = buffer_next_string(patterns, p)) != NULL;)
		count++;
	buffer_add(&allow->patterns, patterns->data, patterns->size);
	allow->sorted = calloc(count + 1, sizeof(*allow->sorted));
	if (allow->sorted == NULL || allow->patterns.failed)
		return false;
	for (const char *p = NULL; (p = buffer_next_string(&allow->patterns, p)) != NULL;)
		allow->sorted[allow->count++] = p;
	qsort(allow->sorted, allow->count, sizeof(*allow->sorted), compare);
	return true;
}

bool allow_matches(const struct allow *allow, const char *name)
{
	for (const char *suffix = name; suffix != NULL; suffix = strchr(suffix + 1, '.'))
		if (bsearch(&suffix, allow->sorted, allow->count, sizeof(*allow->sorted),
			    compare) != NULL)
			return true;
	return false;
}

void allow_free(struct allow *allow)
{
	buffer_free(&allow->patterns);
	free(allow->sorted);
}
