/*
 * When DNS last said something of a name, kept after the answer has left the cache. A ticket's
 * record counts only if nothing has been heard since it was looked up, so a record that was seen to
 * go can't come back in a ticket.
 *
 * The size is fixed, and names share slots. Another name can thus make a ticket useless, which
 * costs a full handshake, but no flood can make a name be forgotten. Forked children share the
 * slots.
 */
#ifndef DNS_LAST_SEEN_H
#define DNS_LAST_SEEN_H

#include "dns/answer.h"

struct last_seen;

/* NULL without memory. */
struct last_seen *last_seen_new(void);
void last_seen_free(struct last_seen *last_seen);

void last_seen_note(struct last_seen *last_seen, const struct answer *answer);
bool last_seen_is_after(const struct last_seen *last_seen, const struct name_hash *hash,
			int64_t asked);

#endif
