#include "base/process.h"

#include <gnutls/crypto.h>

static pthread_mutex_t registry = PTHREAD_MUTEX_INITIALIZER;
static struct list ranks[RANK_COUNT];
static struct lock unbound_lock;
static struct process_secrets secrets;
static bool ready;

static void each_lock(void (*action)(struct lock *lock))
{
	for (size_t rank = 0; rank < RANK_COUNT; rank++)
		LIST_EACH (link, &ranks[rank])
			action(CONTAINER(link, struct lock, link));
}

static void call_in_child(struct lock *lock)
{
	if (lock->in_child != NULL)
		lock->in_child(lock);
}

static void before_fork(void)
{
	pthread_mutex_lock(&registry);
	each_lock(lock_take);
}

static void after_fork(void)
{
	each_lock(lock_drop);
	pthread_mutex_unlock(&registry);
}

static void after_fork_in_child(void)
{
	after_fork();
	/*
	 * Leaves first: they stop sharing descriptors with the parent before anything is posted to
	 * them.
	 */
	for (size_t rank = RANK_COUNT; rank-- > 0;)
		LIST_EACH (link, &ranks[rank])
			call_in_child(CONTAINER(link, struct lock, link));
}

static void init_once(void)
{
	for (size_t rank = 0; rank < RANK_COUNT; rank++)
		list_init(&ranks[rank]);
	lock_init(&unbound_lock, RANK_UNBOUND_SETUP, NULL);
	ready = gnutls_rnd(GNUTLS_RND_RANDOM, &secrets, sizeof(secrets)) == 0 &&
		pthread_atfork(before_fork, after_fork, after_fork_in_child) == 0;
}

bool process_init(void)
{
	static pthread_once_t once = PTHREAD_ONCE_INIT;

	pthread_once(&once, init_once);
	return ready;
}

const struct process_secrets *process_secrets(void)
{
	return &secrets;
}

struct lock *process_unbound_lock(void)
{
	return &unbound_lock;
}

void lock_init(struct lock *lock, enum lock_rank rank, void (*in_child)(struct lock *lock))
{
	*lock = (struct lock){.mutex = PTHREAD_MUTEX_INITIALIZER, .in_child = in_child};
	list_init(&lock->link);
	pthread_mutex_lock(&registry);
	list_append(&ranks[rank], &lock->link);
	pthread_mutex_unlock(&registry);
}

void lock_destroy(struct lock *lock)
{
	pthread_mutex_lock(&registry);
	list_remove(&lock->link);
	pthread_mutex_unlock(&registry);
	pthread_mutex_destroy(&lock->mutex);
}
