/*
 * Watches a zone's serial at its primary, and tells the library which names each change bears on.
 * A transfer is only a hint: no record of it is kept, so a forged one can admit nobody.
 */
#ifndef SERVE_FOLLOWER_H
#define SERVE_FOLLOWER_H

#include "zone/primary.h"

#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>

struct follower {
	char zone[DANCE_NAME_SIZE];
	dance_verifier *verifier;
	pthread_mutex_t lock; /* for the primary's key, which a reload replaces */
	struct primary primary;

	pthread_t thread;
	int stop_fd; /* -1 while there is no thread */
	sem_t first_try_over;
	unsigned failures; /* in a row */
	bool has_serial;

	/* for the metrics */
	atomic_bool is_up;
	atomic_uint serial;
	atomic_ullong changed_names, whole_changes;
};

/* It complains if it fails. */
bool follower_init(struct follower *follower, const char *typed_zone,
		   const struct primary *primary);
/* Returns once the primary has answered, or a moment has passed. */
bool follower_start(struct follower *follower, dance_verifier *verifier);
void follower_set_key(struct follower *follower, const struct tsig_key *key);
void follower_stop(struct follower *follower);

#endif
