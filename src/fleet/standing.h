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
/* Whether it is a TLSA record or a CNAME, at that very name. */
bool standing_counts(const ldns_rr *record, const char *name);

#endif
