#include "dns/failover.h"

#include "base/clock.h"

#include <stdlib.h>
#include <string.h>

enum {
	/* One that has gone silent is still asked first, so that its return is noticed. */
	SILENT_HEAD_START_MS = 100
};

struct upstream {
	struct resolver *resolver;
	/* Asks the primaries, and this one for keys and aliases outside their zones. */
	struct resolver *via_primaries;
	size_t pending;
	int64_t last_heard;
	bool silent;
};

struct failover {
	const struct dns_settings *settings;
	struct list waiting; /* the queries that have somebody left to ask */
	bool resetting;
	size_t count;
	struct upstream upstreams[]; /* the first stands for the primaries, and has no resolver */
};

struct query {
	struct failover *failover;
	struct list link;
	resolver_fn *callback; /* NULL once it has been called */
	void *context;
	size_t first, next; /* in `upstreams` */
	size_t unanswered;
	int64_t last_asked, next_due;
	uint16_t type;
	char name[];
};

struct attempt {
	struct query *query;
	struct upstream *upstream;
};

static void ask_next(struct query *query);

/* A primary's word is final only if it is secure: for a child zone it has just a referral. */
static bool is_final(const struct answer *answer, bool from_primary)
{
	if (answer == NULL)
		return false;
	return from_primary
		       ? answer->reason == DANCE_AUTHENTICATED || answer->reason == DANCE_DNS_ABSENT
		       : answer->reason != DANCE_DNS_FAILED;
}

static void conclude(struct query *query, struct answer *answer, const struct reply *reply)
{
	resolver_fn *const callback = query->callback;

	query->callback = NULL;
	list_remove(&query->link);
	if (--query->unanswered == 0) {
		void *const context = query->context;

		free(query);
		callback(context, answer, reply);
	} else {
		callback(query->context, answer, reply);
	}
}

static void take_answer(struct query *query, struct upstream *upstream, struct answer *answer,
			const struct reply *reply)
{
	const struct failover *const failover = query->failover;
	const bool from_primary = upstream == &failover->upstreams[0];
	const bool can_go_on = query->next < failover->count && !failover->resetting;

	upstream->pending--;
	if (answer != NULL && answer->reason != DANCE_DNS_FAILED) {
		upstream->silent = false;
		upstream->last_heard = clock_steady();
		answer->from_fallback = query->first == 0 && !from_primary;
	}
	if (query->callback != NULL &&
	    (is_final(answer, from_primary) || (!can_go_on && query->unanswered == 1))) {
		conclude(query, answer, reply);
		return;
	}
	answer_release(answer);
	query->unanswered--;
	if (query->callback == NULL && query->unanswered == 0)
		free(query);
	else if (query->callback != NULL && can_go_on &&
		 (query->unanswered == 0 || upstream == &failover->upstreams[query->next - 1]))
		ask_next(query);
}

static void on_answer(void *context, struct answer *answer, const struct reply *reply)
{
	const struct attempt attempt = *(struct attempt *)context;

	free(context);
	take_answer(attempt.query, attempt.upstream, answer, reply);
}

static struct resolver *resolver_for(const struct failover *failover,
				     const struct upstream *upstream)
{
	if (upstream->resolver != NULL)
		return upstream->resolver;
	for (size_t i = 1; i < failover->count; i++)
		if (!failover->upstreams[i].silent)
			return failover->upstreams[i].via_primaries;
	return failover->upstreams[1].via_primaries;
}

/* The query may be over, and freed, when this returns. */
static void ask_next(struct query *query)
{
	struct failover *const failover = query->failover;
	const int64_t share =
		failover->settings->timeout_ms / (int64_t)(failover->count - query->first);
	struct attempt *const attempt = malloc(sizeof(*attempt));

	/* Queries that another has answered still hold their sockets at one that is dead. */
	while (query->next + 1 < failover->count &&
	       failover->upstreams[query->next].pending >= failover->settings->max_lookups)
		query->next++;

	struct upstream *const upstream = &failover->upstreams[query->next++];

	query->last_asked = clock_steady();
	query->next_due =
		query->last_asked +
		(upstream->silent && share > SILENT_HEAD_START_MS ? SILENT_HEAD_START_MS : share);
	list_remove(&query->link);
	if (query->next < failover->count)
		list_append(&failover->waiting, &query->link);
	query->unanswered++;
	upstream->pending++;
	if (attempt == NULL) {
		query->next = failover->count;
		list_remove(&query->link);
		upstream->pending--;
		conclude(query, NULL, NULL);
		return;
	}
	*attempt = (struct attempt){query, upstream};
	resolver_ask(resolver_for(failover, upstream), query->name, query->type, on_answer,
		     attempt);
}

void failover_ask(struct failover *failover, const char *name, uint16_t type, resolver_fn *callback,
		  void *context)
{
	const size_t size = strlen(name) + 1;
	const size_t first = dns_settings_has_primary_for(failover->settings, name) ? 0 : 1;
	struct query *const query = failover->resetting ? NULL : malloc(sizeof(*query) + size);

	if (query == NULL) {
		callback(context, NULL, NULL);
		return;
	}
	*query = (struct query){.failover = failover,
				.callback = callback,
				.context = context,
				.first = first,
				.next = first,
				.type = type};
	list_init(&query->link);
	memcpy(query->name, name, size);
	ask_next(query);
}

static struct query *soonest(const struct failover *failover)
{
	struct query *found = NULL;

	/* NOLINTNEXTLINE(clang-analyzer-unix.Malloc): a query leaves the list before it is freed */
	LIST_EACH (link, &failover->waiting) {
		struct query *const query = CONTAINER(link, struct query, link);

		if (found == NULL || query->next_due < found->next_due)
			found = query;
	}
	return found;
}

static void for_each_resolver(const struct failover *failover,
			      void (*call)(struct resolver *resolver))
{
	for (size_t i = 1; i < failover->count; i++) {
		if (failover->upstreams[i].resolver != NULL)
			call(failover->upstreams[i].resolver);
		if (failover->upstreams[i].via_primaries != NULL)
			call(failover->upstreams[i].via_primaries);
	}
}

int64_t failover_tick(struct failover *failover)
{
	struct query *query;

	while ((query = soonest(failover)) != NULL && query->next_due <= clock_steady()) {
		struct upstream *const late = &failover->upstreams[query->next - 1];

		/* If it has answered for other names meanwhile, the fault is this name's zone. */
		late->silent |= late->last_heard < query->last_asked;
		ask_next(query);
	}
	for_each_resolver(failover, resolver_tidy);
	return query == NULL ? INT64_MAX : query->next_due;
}

static bool add_upstream(struct failover *failover, const char *forwarder, struct events *events)
{
	const struct dns_settings *const settings = failover->settings;
	struct upstream *const upstream = &failover->upstreams[failover->count++];

	upstream->resolver = resolver_new(settings, (struct destination){forwarder, false}, events);
	if (settings->primaries.size > 0)
		upstream->via_primaries =
			resolver_new(settings, (struct destination){forwarder, true}, events);
	return upstream->resolver != NULL &&
	       (upstream->via_primaries != NULL || settings->primaries.size == 0);
}

struct failover *failover_new(const struct dns_settings *settings, struct events *events,
			      struct error_report *report)
{
	const struct buffer *const forwarders = &settings->forwarders;
	const char *forwarder = NULL;
	size_t room = 2;
	bool made;

	while ((forwarder = buffer_next_string(forwarders, forwarder)) != NULL)
		room++;

	struct failover *const failover =
		calloc(1, sizeof(*failover) + room * sizeof(struct upstream));

	if (failover == NULL) {
		report_no_memory(report);
		return NULL;
	}
	failover->settings = settings;
	failover->count = 1;
	list_init(&failover->waiting);
	forwarder = buffer_next_string(forwarders, NULL);
	do
		made = add_upstream(failover, forwarder, events);
	while (made && forwarder != NULL &&
	       (forwarder = buffer_next_string(forwarders, forwarder)) != NULL);
	if ((made || report_no_memory(report)) &&
	    resolver_prepare(
		    resolver_for(failover, &failover->upstreams[settings->primaries.size == 0]),
		    report))
		return failover;
	failover_free(failover);
	return NULL;
}

void failover_forget_keys(struct failover *failover)
{
	for_each_resolver(failover, resolver_forget_keys);
}

void failover_reset(struct failover *failover)
{
	failover->resetting = true;
	for_each_resolver(failover, resolver_reset);
	failover->resetting = false;
}

void failover_free(struct failover *failover)
{
	if (failover == NULL)
		return;
	failover_reset(failover);
	for_each_resolver(failover, resolver_free);
	free(failover);
}
