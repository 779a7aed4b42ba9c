/* A whole zone in memory, and what a lookup of a name would find in it. */
#ifndef ZONE_CONTENTS_H
#define ZONE_CONTENTS_H

#include "zone/primary.h"

struct zone_record {
	char *owner;        /* one allocation, with the target or RDATA after it */
	const char *target; /* of an alias */
	dance_bytes rdata;  /* of a TLSA record */
	uint16_t type;
};

/* Sorted so that each name comes just before those below it, and its records by type. */
struct zone_contents {
	const char *zone;
	struct zone_record *records;
	size_t count;
};

/* Each complains if it fails. `contents` has its zone, and is otherwise zero. */
bool zone_contents_transfer(struct zone_contents *contents, const struct primary *primary);
bool zone_contents_read(struct zone_contents *contents, const char *path);
void zone_contents_free(struct zone_contents *contents);

struct zone_answer {
	size_t first, count; /* the TLSA records, in `records` */
	bool is_elsewhere;   /* the name or its alias is delegated, or is outside the zone */
};

struct zone_answer zone_contents_look_up(const struct zone_contents *contents, const char *name);

#endif
