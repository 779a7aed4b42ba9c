/* The TLSA records for a set of devices, as `record` prints them and `publish` sends them. */
#ifndef FLEET_ENROLMENT_H
#define FLEET_ENROLMENT_H

#include "fleet/devices.h"

extern const struct flag enrolment_flags[];

struct enrolled {
	const struct device *device;
	dance_bytes rdata;
};

struct enrolment {
	struct devices devices;
	unsigned usage, selector, matching, ttl;
	struct enrolled *records; /* one for each device */
};

/* Reads the flags and every file. It complains if it fails, and is to be freed either way. */
bool enrolment_read(struct enrolment *enrolment, const struct args *args);
void enrolment_free(struct enrolment *enrolment);

#endif
