/* TLS groups by code point: their names, and those of a priority string. */
#ifndef SVCB_GROUP_LIST_H
#define SVCB_GROUP_LIST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
	MAX_GROUPS = 64
};

struct groups {
	uint16_t codes[MAX_GROUPS];
	size_t count;
};

const char *group_name(uint16_t code);

/* These complain when they fail. */

/* Names or numbers, between commas. */
bool groups_from_list(struct groups *groups, const char *list);
/* In the order that a server with this priority string prefers them. */
bool groups_from_priority(struct groups *groups, const char *priority);

#endif
