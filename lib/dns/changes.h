/*
 * What the host has said may have changed in DNS. Changes are numbered, and an answer carries the
 * number that was current when it was asked for, its epoch. This can only make an answer stale.
 */
#ifndef DNS_CHANGES_H
#define DNS_CHANGES_H

#include "base/process.h"
#include "dns/topics.h"

struct changes {
	struct lock lock;
	struct table topics;
	struct list by_age;
	/* Answers of an earlier epoch are stale: what came after them is forgotten. */
	unsigned floor;
	atomic_uint epoch;
	atomic_uint trust_epoch;   /* at which the trust anchors or the zone files were replaced */
	_Atomic int64_t last_time; /* on the steady clock; 0 for never */
};

bool changes_init(struct changes *changes);
void changes_free(struct changes *changes);

void changes_note(struct changes *changes, struct change change);
void changes_note_new_trust(struct changes *changes);

bool changes_make_stale(struct changes *changes, const char *name, struct answer *answer);
/* Whether it was validated under anchors that have since been replaced. */
bool changes_distrust(const struct changes *changes, const struct answer *answer);
/* When the name's own records last changed; 0 if not within the longest TTL. */
int64_t changes_time_of(struct changes *changes, const char *name);

#endif
