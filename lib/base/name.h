/* Client names. Inside the library a name is well formed, in lower case, with no trailing dot. */
#ifndef BASE_NAME_H
#define BASE_NAME_H

#include <dance/input.h>

#define NAME_RULE "labels of 1 to 63 letters, digits, '-' or '_', and at most 253 characters"

/* Four characters for each byte of the longest ClientName. */
enum {
	ESCAPED_NAME_SIZE = 4 * 255 + 1
};

bool name_parse(char name[DANCE_NAME_SIZE], dance_bytes text);
bool name_equals(const char *name, dance_bytes text);
/* The name without its first label; NULL after the last. */
const char *name_parent(const char *name);
/* Whether it is `domain`, or below it. */
bool name_is_within(const char *name, const char *domain);
/* Writes any bytes as one word, with \DDD for those that no name has. */
void name_escape(char escaped[ESCAPED_NAME_SIZE], dance_bytes text);

/* tolower() would follow the host's locale. */
static inline char ascii_lower(char c)
{
	return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

#endif
