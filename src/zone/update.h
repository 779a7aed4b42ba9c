/* One dynamic update (RFC 2136). The primary applies all of it, or none. */
#ifndef ZONE_UPDATE_H
#define ZONE_UPDATE_H

#include "zone/channel.h"

struct update {
	const char *zone;
	ldns_rr_list *conditions, *changes;
	size_t size; /* on the wire, at most */
	bool failed; /* for want of memory */
};

/* `zone` is borrowed. Names have no trailing dot. */
struct update update_of(const char *zone);
void update_clear(struct update *update);

void update_require_none(struct update *update, const char *name, ldns_rr_type type);
void update_delete(struct update *update, const char *name, ldns_rr_type type);
void update_add_tlsa(struct update *update, const char *name, uint32_t ttl, dance_bytes rdata);
void update_add_text(struct update *update, const char *name, uint32_t ttl, const char *text);
void update_add_alias(struct update *update, const char *name, uint32_t ttl, const char *target);

/* As nsupdate and knsupdate take it. */
void update_print(const struct update *update, FILE *out);

enum update_outcome {
	UPDATE_APPLIED,
	UPDATE_REFUSED,
	UPDATE_CONDITION_FAILED,
	UPDATE_UNKNOWN /* it was sent, and no sound answer came */
};

/* Unless it was applied, the channel says why. */
enum update_outcome update_send(const struct update *update, struct channel *channel);

#endif
