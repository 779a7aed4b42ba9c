#include "dns/lookups.h"

#include "base/clock.h"
#include "dns/quota.h"
#include "dns/zone_keys.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

struct lookups {
	struct dns_settings settings;
	struct cache *cache;

	struct lock busy; /* held by the thread except while it sleeps */
	struct events *events;
	struct resolver *resolver;
	struct zone_keys *zone_keys;

	struct lock lock;
	struct table by_name;
	struct quota quota;
	struct list by_deadline;
	pthread_t thread;
	int wake_fd; /* -1 while there is no thread */
	bool stopped;
};

struct lookup {
	struct table_entry entry;
	struct lookups *lookups;
	struct quota_request request;
	struct list waiters;
	uint16_t type;
	char name[];
};

static void unlink_waiter(struct waiter *waiter)
{
	list_remove(&waiter->by_lookup);
	list_remove(&waiter->by_deadline);
	waiter->lookup = NULL;
}

static void wake(struct waiter *waiter, struct answer *answer)
{
	unlink_waiter(waiter);
	waiter->answer = answer == NULL ? NULL : answer_hold(answer);
	waiter->wake(waiter);
}

static void drop_lookup(struct lookup *lookup)
{
	quota_release(&lookup->lookups->quota, &lookup->request);
	table_remove(&lookup->lookups->by_name, &lookup->entry);
	free(lookup);
}

/* One in flight can't be recalled: it keeps its socket, so it keeps its share too. */
static void drop_if_unwanted(struct lookup *lookup)
{
	if (list_is_empty(&lookup->waiters) && !lookup->request.in_flight)
		drop_lookup(lookup);
}

static void on_answer(void *context, struct answer *answer)
{
	struct lookup *const lookup = context;
	struct lookups *const lookups = lookup->lookups;

	/* Once the thread is gone, a failure says nothing about the name. */
	if (answer != NULL && lookups->wake_fd >= 0)
		cache_put(lookups->cache, &lookup->entry.hash, answer);
	lock_take(&lookups->lock);
	while (!list_is_empty(&lookup->waiters))
		wake(CONTAINER(lookup->waiters.next, struct waiter, by_lookup), answer);
	drop_lookup(lookup);
	lock_drop(&lookups->lock);
	answer_release(answer);
}

static struct waiter *first_waiter(const struct lookups *lookups)
{
	return list_is_empty(&lookups->by_deadline)
		       ? NULL
		       : CONTAINER(lookups->by_deadline.next, struct waiter, by_deadline);
}

static void fail_waiters(struct lookups *lookups, int64_t due, struct answer *answer)
{
	for (struct waiter *waiter;
	     (waiter = first_waiter(lookups)) != NULL && waiter->deadline <= due;) {
		struct lookup *const lookup = waiter->lookup;

		wake(waiter, answer);
		drop_if_unwanted(lookup);
	}
	answer_release(answer);
}

/* Returns when the thread must next look. Whoever comes later has a later deadline than that. */
static int64_t expire_waiters(struct lookups *lookups)
{
	const unsigned timeout_ms = lookups->settings.timeout_ms;
	const int64_t now = clock_steady();
	const struct waiter *first = first_waiter(lookups);

	if (first != NULL && first->deadline <= now)
		fail_waiters(lookups, now,
			     answer_new_refusal(DANCE_DNS_TIMEOUT, now,
						"no answer came within %u ms", timeout_ms));
	first = first_waiter(lookups);
	return first == NULL ? INT64_MAX : first->deadline;
}

/* Starts the lookups that may start. False when it is time to stop. */
static bool start_lookups(struct lookups *lookups, int64_t *deadline)
{
	struct quota_request *request;

	lock_take(&lookups->lock);
	while (!lookups->stopped && (request = quota_next(&lookups->quota)) != NULL) {
		struct lookup *const lookup = CONTAINER(request, struct lookup, request);

		lock_drop(&lookups->lock);
		zone_keys_ask(lookups->zone_keys, lookup->name, lookup->type, on_answer, lookup);
		lock_take(&lookups->lock);
	}
	*deadline = expire_waiters(lookups);

	const bool stopped = lookups->stopped;

	lock_drop(&lookups->lock);
	return !stopped;
}

static void *run(void *context)
{
	struct lookups *const lookups = context;
	int64_t deadline;

	lock_take(&lookups->busy);
	while (start_lookups(lookups, &deadline)) {
		resolver_tidy(lookups->resolver);
		events_prepare(lookups->events, lookups->wake_fd, deadline);
		lock_drop(&lookups->busy);
		events_wait(lookups->events);
		lock_take(&lookups->busy);
		events_dispatch(lookups->events);
	}
	lock_drop(&lookups->busy);
	return NULL;
}

/* The host's signal handlers must not run on our thread. */
static bool start_thread(struct lookups *lookups)
{
	sigset_t all, before;

	if (lookups->wake_fd >= 0)
		return true;
	if ((lookups->wake_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)) < 0)
		return false;
	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);
	if (pthread_create(&lookups->thread, NULL, run, lookups) != 0) {
		close(lookups->wake_fd);
		lookups->wake_fd = -1;
	}
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	return lookups->wake_fd >= 0;
}

/* Clears up after a thread that is gone. */
static void abandon(struct lookups *lookups, const char *why)
{
	lock_take(&lookups->lock);
	fail_waiters(lookups, INT64_MAX, answer_new_refusal(DANCE_INTERNAL_ERROR, 0, "%s", why));
	close(lookups->wake_fd);
	lookups->wake_fd = -1;
	lock_drop(&lookups->lock);
	lock_take(&lookups->busy);
	resolver_reset(lookups->resolver);
	lock_drop(&lookups->busy);
}

/* Sockets are closed at once: later the child may have closed them and reused their numbers. */
static void in_child(struct lock *lock)
{
	struct lookups *const lookups = CONTAINER(lock, struct lookups, lock);

	if (lookups->wake_fd >= 0)
		abandon(lookups, "the process forked during the lookup");
}

static struct lookup *find_or_add(struct lookups *lookups, const char *name, uint16_t type,
				  const struct name_hash *hash)
{
	struct table_entry *const entry = table_find(&lookups->by_name, hash);

	if (entry != NULL)
		return CONTAINER(entry, struct lookup, entry);

	const size_t size = strlen(name) + 1;
	struct lookup *const lookup = malloc(sizeof(*lookup) + size);

	if (lookup == NULL)
		return NULL;
	*lookup = (struct lookup){.entry.hash = *hash, .lookups = lookups, .type = type};
	list_init(&lookup->waiters);
	memcpy(lookup->name, name, size);
	if (!quota_enqueue(&lookups->quota, &lookup->request, name)) {
		free(lookup);
		return NULL;
	}
	table_add(&lookups->by_name, &lookup->entry);
	return lookup;
}

static void add_waiter(struct lookups *lookups, struct lookup *lookup, struct waiter *waiter)
{
	list_init(&waiter->by_lookup);
	list_init(&waiter->by_deadline);
	if (lookup == NULL) {
		struct answer *const answer = answer_new_refusal(
			DANCE_INTERNAL_ERROR, 0, "%s",
			lookups->stopped ? "the verifier has been freed"
					 : "there is no memory, descriptor or thread for a lookup");

		wake(waiter, answer);
		answer_release(answer);
		return;
	}
	waiter->lookup = lookup;
	waiter->deadline = clock_steady() + lookups->settings.timeout_ms;
	list_append(&lookup->waiters, &waiter->by_lookup);
	list_append(&lookups->by_deadline, &waiter->by_deadline);
}

void lookups_ask(struct lookups *lookups, const char *name, uint16_t type,
		 const struct name_hash *hash, struct waiter *waiter)
{
	lock_take(&lookups->lock);

	const bool had_no_deadline = first_waiter(lookups) == NULL;
	struct lookup *const lookup = !lookups->stopped && start_thread(lookups)
					      ? find_or_add(lookups, name, type, hash)
					      : NULL;
	const bool startable = lookup != NULL && !lookup->request.in_flight &&
			       quota_has_room(&lookups->quota, &lookup->request);

	if (waiter != NULL)
		add_waiter(lookups, lookup, waiter);
	else if (lookup != NULL && !startable)
		drop_if_unwanted(lookup);
	if (lookup != NULL && (startable || had_no_deadline))
		eventfd_write(lookups->wake_fd, 1);
	lock_drop(&lookups->lock);
}

void lookups_cancel(struct lookups *lookups, struct waiter *waiter)
{
	lock_take(&lookups->lock);

	struct lookup *const lookup = waiter->lookup;

	if (lookup != NULL) {
		unlink_waiter(waiter);
		drop_if_unwanted(lookup);
	}
	lock_drop(&lookups->lock);
}

struct lookups *lookups_new(struct dns_settings *settings, struct cache *cache,
			    struct error_report *report)
{
	struct lookups *const lookups = calloc(1, sizeof(*lookups));

	if (lookups == NULL) {
		report_no_memory(report);
		return NULL;
	}
	lookups->settings = *settings;
	*settings = (struct dns_settings){0};
	lookups->cache = cache;
	lookups->wake_fd = -1;
	list_init(&lookups->by_deadline);
	lock_init(&lookups->busy, RANK_RESOLVER, NULL);
	lock_init(&lookups->lock, RANK_LOOKUPS, in_child);
	if (!table_init(&lookups->by_name) ||
	    !quota_init(&lookups->quota, lookups->settings.max_lookups) ||
	    (lookups->events = events_new()) == NULL)
		report_no_memory(report);
	else if ((lookups->resolver = resolver_new(&lookups->settings, lookups->events, report)) !=
			 NULL &&
		 ((lookups->zone_keys = zone_keys_new(lookups->resolver, &lookups->settings)) !=
			  NULL ||
		  report_no_memory(report)))
		return lookups;
	lookups_free(lookups);
	return NULL;
}

void lookups_stop(struct lookups *lookups)
{
	lock_take(&lookups->lock);
	lookups->stopped = true;

	const int wake_fd = lookups->wake_fd;

	lock_drop(&lookups->lock);
	if (wake_fd < 0)
		return;
	eventfd_write(wake_fd, 1);
	pthread_join(lookups->thread, NULL);
	abandon(lookups, "the verifier has been freed");
}

void lookups_free(struct lookups *lookups)
{
	struct quota_request *refresh;

	if (lookups == NULL)
		return;
	lock_destroy(&lookups->busy);
	lock_destroy(&lookups->lock);
	while (lookups->by_name.count > 0 && (refresh = quota_next(&lookups->quota)) != NULL)
		drop_lookup(CONTAINER(refresh, struct lookup, request));
	resolver_free(lookups->resolver);
	zone_keys_free(lookups->zone_keys);
	events_free(lookups->events);
	quota_free(&lookups->quota);
	table_free(&lookups->by_name);
	dns_settings_free(&lookups->settings);
	free(lookups);
}
