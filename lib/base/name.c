#include "base/name.h"

#include "base/cursor.h"

#include <stdio.h>

enum {
	MAX_LABEL = 63
};

static bool is_label_character(char lower)
{
	return (lower >= 'a' && lower <= 'z') || (lower >= '0' && lower <= '9') || lower == '-' ||
	       lower == '_';
}

/* libunbound takes escapes and '*', so this is all that keeps them out of a query. */
bool name_parse(char name[DANCE_NAME_SIZE], dance_bytes text)
{
	size_t label = 0;

	if (text.size >= DANCE_NAME_SIZE)
		return false;
	for (size_t i = 0; i < text.size; i++) {
		name[i] = ascii_lower((char)text.data[i]);
		if (name[i] == '.' && label > 0)
			label = 0;
		else if (!is_label_character(name[i]) || ++label > MAX_LABEL)
			return false;
	}
	name[text.size] = '\0';
	return label > 0;
}

bool name_equals(const char *name, dance_bytes text)
{
	if (strlen(name) != text.size)
		return false;
	for (size_t i = 0; i < text.size; i++)
		if (name[i] != ascii_lower((char)text.data[i]))
			return false;
	return true;
}

const char *name_parent(const char *name)
{
	const char *const dot = strchr(name, '.');

	return dot == NULL ? NULL : dot + 1;
}

bool name_is_within(const char *name, const char *domain)
{
	while (name != NULL && strcmp(name, domain) != 0)
		name = name_parent(name);
	return name != NULL;
}

void name_escape(char escaped[ESCAPED_NAME_SIZE], dance_bytes text)
{
	char *end = escaped;

	for (size_t i = 0; i < text.size && i < ESCAPED_NAME_SIZE / 4; i++) {
		const char c = ascii_lower((char)text.data[i]);

		if (is_label_character(c) || c == '.' || c == '*')
			*end++ = c;
		else
			end += snprintf(end, 5, "\\%03u", text.data[i]);
	}
	*end = '\0';
}

dance_error dance_name_normalize(char name[DANCE_NAME_SIZE], const char *typed)
{
	if (name == NULL || typed == NULL)
		return DANCE_E_INVALID;

	dance_bytes text = bytes_of(typed);

	if (text.size > 0 && typed[text.size - 1] == '.')
		text.size--;
	if (name_parse(name, text))
		return DANCE_OK;
	name[0] = '\0';
	return DANCE_E_INVALID;
}
