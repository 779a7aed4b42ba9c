/* The devices in the files and folders that a subcommand is given. */
#ifndef FLEET_DEVICES_H
#define FLEET_DEVICES_H

#include "cli/command.h"

#include <dance/input.h>

struct device {
	char *name; /* from --name, which may be a wildcard, or from its certificate */
	char *path;
	const dance_file *file;
	size_t first, count; /* its items there: the leaf, then the issuers that follow it */
};

struct devices {
	const struct args *args;
	bool keeps_cas; /* a file of CAs is no error, and goes in `cas` */
	struct device *all, *cas;
	size_t count, ca_count;
	dance_file **files;
	size_t file_count, passed_over;
};

/* Reads every operand, by --name and --service. It complains if it fails. */
bool devices_read(struct devices *devices);
void devices_free(struct devices *devices);

bool certificate_is_ca(dance_bytes der);
bool certificate_is_raw_key(dance_bytes der);
bool certificate_issued(dance_bytes issuer, dance_bytes child);

#endif
