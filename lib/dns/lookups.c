#include "dns/lookups.h"

#include "base/clock.h"
#include "dns/quota.h"
#include "dns/source.h"
#include "input/rrtype.h"
#include "match/tlsa.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

enum {
	MOST_TRIES = 3,
	/* For a resolver's answer in place of the primary's. */
	FALLBACK_KEPT_MS = 60000,
	CHANGED_FALLBACK_KEPT_MS = 5000
};

struct lookups {
	unsigned timeout_ms, max_lookups;
	atomic_ullong started, failures;
	struct cache *cache;

	struct lock busy; /* held by the thread except while it sleeps */
	struct events *events;
	struct source *source;
	/* Lookups to start again. Inside its callback, libunbound would repeat the same answer. */
	struct list overtaken;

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
	struct list waiters, in_overtaken;
	const struct source *source; /* that it was last put to; only compared */
	int64_t started;
	unsigned epoch, tries;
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

static void on_answer(void *context, struct answer *answer);

static void start(struct lookup *lookup)
{
	struct lookups *const lookups = lookup->lookups;

	lookups->started += lookup->type == TLSA_TYPE;
	lookup->source = lookups->source;
	lookup->started = clock_steady();
	lookup->epoch = lookups->cache->changes.epoch;
	zone_keys_ask(lookups->source->zone_keys, lookup->name, lookup->type, on_answer, lookup);
}

static bool is_failure(const struct answer *answer)
{
	return answer == NULL || answer->reason == DANCE_DNS_FAILED ||
	       answer->reason == DANCE_DNS_BOGUS;
}

/* Whether a reload or a change came while it was in flight. Somebody may have joined it since. */
static bool was_overtaken(struct lookup *lookup, struct answer *answer)
{
	const struct lookups *const lookups = lookup->lookups;

	return lookup->source != lookups->source ||
	       (lookup->type == TLSA_TYPE && !is_failure(answer) &&
		changes_make_stale(&lookups->cache->changes, lookup->name, answer) &&
		++lookup->tries < MOST_TRIES);
}

/*
 * A resolver may still have what the primary has changed. A copy that its TTL shows to be older
 * than the change is not believed, and after any other the primary is soon tried again.
 */
static struct answer *doubt_fallback(const struct lookup *lookup, struct answer *answer)
{
	const int64_t changed = changes_time_of(&lookup->lookups->cache->changes, lookup->name);
	const int64_t soon =
		answer->asked + (changed != 0 ? CHANGED_FALLBACK_KEPT_MS : FALLBACK_KEPT_MS);

	if (answer->expires > soon)
		answer->expires = soon;
	if (changed == 0 || answer->reason != DANCE_AUTHENTICATED || answer->age == 0 ||
	    answer->asked - (answer->age + INT64_C(1)) * 1000 > changed)
		return answer;
	answer_release(answer);
	answer = answer_new_refusal(DANCE_DNS_FAILED, soon,
				    "the primary does not answer, and the resolver's copy is from "
				    "before the name last changed");
	if (answer != NULL)
		answer->epoch = lookup->epoch;
	return answer;
}

static void on_answer(void *context, struct answer *answer)
{
	struct lookup *const lookup = context;
	struct lookups *const lookups = lookup->lookups;

	/* Once the thread is gone, a failure says nothing about the name. */
	const bool running = lookups->wake_fd >= 0;

	/* The answer to an earlier query may be older than any change. */
	if (answer != NULL)
		answer->epoch =
			answer->asked < lookup->started && !is_failure(answer) ? 0 : lookup->epoch;
	if (running && was_overtaken(lookup, answer)) {
		answer_release(answer);
		list_append(&lookups->overtaken, &lookup->in_overtaken);
		return;
	}
	if (answer != NULL && answer->from_fallback)
		answer = doubt_fallback(lookup, answer);
	if (running && answer != NULL && lookup->type != TYPE_SOA) /* only probes ask for that */
		cache_put(lookups->cache, &lookup->entry.hash, answer);
	lookups->failures += is_failure(answer);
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

static struct answer *timed_out(const struct lookups *lookups, int64_t now)
{
	struct buffer whom = {0};

	dns_settings_name_resolvers(&lookups->source->settings, &whom);

	struct answer *const answer =
		answer_new_refusal(DANCE_DNS_TIMEOUT, now, "no answer came within %u ms from %s",
				   lookups->timeout_ms, buffer_text(&whom));

	buffer_free(&whom);
	return answer;
}

/* Returns when the thread must next look. Whoever comes later has a later deadline than that. */
static int64_t expire_waiters(struct lookups *lookups)
{
	const int64_t now = clock_steady();
	const struct waiter *first = first_waiter(lookups);

	if (first != NULL && first->deadline <= now) {
		lookups->failures++;
		fail_waiters(lookups, now, timed_out(lookups, now));
	}
	first = first_waiter(lookups);
	return first == NULL ? INT64_MAX : first->deadline;
}

static struct lookup *take_overtaken(struct lookups *lookups)
{
	struct list *const link = lookups->overtaken.next;

	if (list_is_empty(&lookups->overtaken))
		return NULL;
	/* NOLINTNEXTLINE(clang-analyzer-unix.Malloc): a freed lookup is in no list */
	list_remove(link);
	return CONTAINER(link, struct lookup, in_overtaken);
}

/* Starts the lookups that may start. False when it is time to stop. */
static bool start_lookups(struct lookups *lookups, int64_t *deadline)
{
	struct quota_request *request;

	for (struct lookup *lookup; (lookup = take_overtaken(lookups)) != NULL;)
		start(lookup);
	lock_take(&lookups->lock);
	while (!lookups->stopped && (request = quota_next(&lookups->quota)) != NULL) {
		struct lookup *const lookup = CONTAINER(request, struct lookup, request);

		lock_drop(&lookups->lock);
		start(lookup);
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
		const int64_t due = failover_tick(lookups->source->failover);

		if (!list_is_empty(&lookups->overtaken))
			continue;
		events_prepare(lookups->events, lookups->wake_fd, due < deadline ? due : deadline);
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
	failover_reset(lookups->source->failover);
	for (struct lookup *lookup; (lookup = take_overtaken(lookups)) != NULL;)
		on_answer(lookup, NULL);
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
	list_init(&lookup->in_overtaken);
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
	waiter->deadline = clock_steady() + lookups->timeout_ms;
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

struct lookups *lookups_new(const struct dns_settings *settings, struct cache *cache,
			    struct error_report *report)
{
	struct lookups *const lookups = calloc(1, sizeof(*lookups));

	if (lookups == NULL) {
		report_no_memory(report);
		return NULL;
	}
	lookups->timeout_ms = settings->timeout_ms;
	lookups->max_lookups = settings->max_lookups;
	lookups->cache = cache;
	lookups->wake_fd = -1;
	list_init(&lookups->by_deadline);
	list_init(&lookups->overtaken);
	lock_init(&lookups->busy, RANK_RESOLVER, NULL);
	lock_init(&lookups->lock, RANK_LOOKUPS, in_child);
	if (!table_init(&lookups->by_name) || !quota_init(&lookups->quota, lookups->max_lookups) ||
	    (lookups->events = events_new()) == NULL)
		report_no_memory(report);
	else if ((lookups->source = source_new(settings, lookups->events, report)) != NULL)
		return lookups;
	lookups_free(lookups);
	return NULL;
}

static void wake_thread(struct lookups *lookups)
{
	lock_take(&lookups->lock);
	if (lookups->wake_fd >= 0)
		eventfd_write(lookups->wake_fd, 1);
	lock_drop(&lookups->lock);
}

static bool replace_source(struct lookups *lookups, struct dns_settings settings,
			   struct error_report *report)
{
	struct source *const old = lookups->source;
	const bool trusts_alike = source_trusts_alike(old, &settings);

	if (trusts_alike && source_asks_alike(old, &settings))
		return true;
	settings.timeout_ms = lookups->timeout_ms;
	settings.max_lookups = lookups->max_lookups;

	struct source *const source = source_new(&settings, lookups->events, report);

	if (source == NULL)
		return false;
	if (!trusts_alike)
		changes_note_new_trust(&lookups->cache->changes);
	lookups->source = source;
	source_free(old);
	wake_thread(lookups);
	return true;
}

bool lookups_reload(struct lookups *lookups, const struct dns_settings *settings,
		    struct error_report *report)
{
	lock_take(&lookups->busy);

	const bool replaced = replace_source(lookups, *settings, report);

	lock_drop(&lookups->busy);
	return replaced;
}

void lookups_forget_keys(struct lookups *lookups)
{
	lock_take(&lookups->busy);
	failover_forget_keys(lookups->source->failover);
	lock_drop(&lookups->busy);
}

bool lookups_anchor_zone(struct lookups *lookups, size_t index, char zone[DANCE_NAME_SIZE])
{
	lock_take(&lookups->busy);

	const bool found = dns_settings_anchor_zone(&lookups->source->settings, index, zone);

	lock_drop(&lookups->busy);
	return found;
}

uint64_t lookups_count(const struct lookups *lookups, dance_count count)
{
	return count == DANCE_COUNT_LOOKUPS ? lookups->started : lookups->failures;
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
	source_free(lookups->source);
	events_free(lookups->events);
	quota_free(&lookups->quota);
	table_free(&lookups->by_name);
	free(lookups);
}
