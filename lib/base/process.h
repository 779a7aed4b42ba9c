/* The little that belongs to the whole process: two random values, and care across fork(). */
#ifndef BASE_PROCESS_H
#define BASE_PROCESS_H

#include "base/list.h"

#include <pthread.h>
#include <stdint.h>

struct process_secrets {
	uint8_t salt[16];
	uint64_t clock_id; /* shared only with processes that share our steady clock */
};

/* Locks are taken in this order. */
enum lock_rank {
	RANK_RESOLVER,
	RANK_UNBOUND_SETUP,
	RANK_LOOKUPS,
	RANK_LEAF,
	RANK_COUNT
};

/* A mutex that fork() waits for, so that the child finds whole what it guards. */
struct lock {
	pthread_mutex_t mutex;
	struct list link;
	void (*in_child)(struct lock *lock); /* runs after every lock is released */
};

/* Must succeed before anything else here is used. */
bool process_init(void);
const struct process_secrets *process_secrets(void);
/* libunbound has global state, which making or deleting a context changes. */
struct lock *process_unbound_lock(void);

void lock_init(struct lock *lock, enum lock_rank rank, void (*in_child)(struct lock *lock));
void lock_destroy(struct lock *lock);

static inline void lock_take(struct lock *lock)
{
	pthread_mutex_lock(&lock->mutex);
}

static inline void lock_drop(struct lock *lock)
{
	pthread_mutex_unlock(&lock->mutex);
}

#endif
