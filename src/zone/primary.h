/* A zone's primary server, as the flags name it. */
#ifndef ZONE_PRIMARY_H
#define ZONE_PRIMARY_H

#include "cli/command.h"
#include "net/address.h"
#include "zone/tsig_key.h"

#include <dance/input.h>

extern const struct flag primary_flags[];

struct primary {
	struct endpoint endpoint;
	char shown[ADDRESS_TEXT_SIZE]; /* ADDRESS:PORT */
	struct tsig_key key;
};

/* Each complains if it fails. */
bool primary_read(struct primary *primary, const struct args *args);
bool primary_read_key(struct tsig_key *key, const struct args *args);
bool zone_read_name(char zone[DANCE_NAME_SIZE], const char *typed);

/* Both are in lower case, with no trailing dot. */
bool zone_contains(const char *zone, const char *name);
/* The name without its first label; NULL after the last. */
const char *zone_parent(const char *name);

#endif
