/* Zone transfers: whole (RFC 5936), and as changes (RFC 1995). */
#ifndef ZONE_TRANSFER_H
#define ZONE_TRANSFER_H

#include "zone/channel.h"

/* It is given no SOA record. False ends the transfer, for want of memory. */
typedef bool transfer_fn(void *context, const ldns_rr *record);

enum transfer_outcome {
	TRANSFER_FAILED, /* the channel says why */
	TRANSFER_DONE,
	TRANSFER_ONLY_WHOLE /* the primary can't say what changed; nothing more was read */
};

bool transfer_serial(struct channel *channel, const char *zone, uint32_t *serial);
bool transfer_whole(struct channel *channel, const char *zone, transfer_fn *take, void *context);
/* Gives each record that was added or removed since `serial`. Unless it fails, it updates that. */
enum transfer_outcome transfer_changes(struct channel *channel, const char *zone, uint32_t *serial,
				       transfer_fn *take, void *context);

#endif
