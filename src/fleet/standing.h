/* What the primary says of one name, as far as that decides how it may be changed. */
#ifndef FLEET_STANDING_H
#define FLEET_STANDING_H

#include "zone/channel.h"

struct standing {
	ldns_pkt *reply;  /* to a query for its TLSA records */
	bool is_diverted; /* it is delegated, or below a DNAME, so records here would not count */
	bool has_records; /* TLSA, or a CNAME that may lead to some; a wildcard's count */
	bool is_alias;
	/* How many labels the "*" stands for; 0 if none answered, or it is unsigned. */
	size_t wildcard_depth;
};

/* On failure the channel says why. */
bool standing_ask(struct standing *standing, struct channel *channel, const char *name);
void standing_free(struct standing *standing);
/* As `wildcard_depth`, for a reply of any type. */
size_t standing_wildcard_depth(const ldns_pkt *reply, const char *name);

#endif
