/* Judges each device by a zone's records, as a server would, and notes which records are used. */
#ifndef FLEET_COMPARISON_H
#define FLEET_COMPARISON_H

#include "fleet/devices.h"
#include "zone/contents.h"

#include <stdatomic.h>

enum {
	RECORD_CONSULTED = 1,
	RECORD_SET_PASSED = 2,
	RECORD_USED = 4
};

/* Both are NULL if all is well. */
struct difference {
	const char *kind;
	char *message;
};

struct comparison {
	const struct devices *devices;
	const struct zone_contents *contents;
	dance_verifier *verifier;
	time_t soon; /* a path that expires before then is listed */

	struct difference *of_devices; /* one for each */
	atomic_uchar *record_marks;    /* one for each */
	atomic_size_t next_device;
};

/* It uses every core. False without memory; it is to be freed either way. */
bool comparison_run(struct comparison *comparison);
void comparison_free(struct comparison *comparison);

#endif
