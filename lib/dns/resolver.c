/*
 * libunbound remembers bad news: after an outage or a sudden change of key it can fail a whole zone
 * for a minute, or for the key's TTL, and there is no call to make it forget. So a quick failure is
 * tried again on a young context, and if that one gets a secure answer it takes over. Both validate
 * from the same anchors, so the second opinion admits nobody whom a restart would not.
 */
#include "dns/resolver.h"

#include "base/bounds.h"
#include "base/clock.h"
#include "base/cursor.h"
#include "dns/diagnosis.h"
#include "match/tlsa.h"

#include <stdlib.h>
#include <unbound-event.h>
#include <unbound.h>

enum {
	YOUNG_MS = 2000,
	QUICK_MS = 1000,
	FAILURE_KEPT_MS = 1000
};
enum security {
	INSECURE,
	BOGUS,
	SECURE
};

struct context {
	struct list link;
	struct ub_ctx *unbound;
	int64_t first_used;
	struct list pending; /* queries */
};

struct resolver {
	const struct dns_settings *settings;
	struct destination to;
	struct events *events;
	struct list contexts;
	struct context *main, *spare;
	bool resetting;
};

struct query {
	struct list link;
	struct resolver *resolver;
	const char *name;
	uint16_t type;
	resolver_fn *callback;
	void *callback_context;
	struct context *context;
	int64_t asked;
	bool second_opinion;
};

static struct context *add_context(struct resolver *resolver, struct error_report *report)
{
	struct context *const context = calloc(1, sizeof(*context));

	if (context == NULL) {
		report_no_memory(report);
		return NULL;
	}
	if ((context->unbound = unbound_new(resolver->settings, resolver->to, resolver->events,
					    report)) == NULL) {
		free(context);
		return NULL;
	}
	list_init(&context->link);
	list_init(&context->pending);
	list_append(&resolver->contexts, &context->link);
	return context;
}

static void drop_context(struct context *context)
{
	unbound_free(context->unbound);
	list_remove(&context->link);
	free(context);
}

static bool is_young(const struct context *context)
{
	return clock_steady() - context->first_used < YOUNG_MS;
}

static struct answer *failure(const char *why)
{
	return answer_new_refusal(DANCE_DNS_FAILED, clock_steady() + FAILURE_KEPT_MS,
				  "the lookup failed: %s", why);
}

static struct answer *bogus(const struct resolver *resolver, const char *why)
{
	return answer_new_refusal(DANCE_DNS_BOGUS, clock_steady() + FAILURE_KEPT_MS,
				  "the answer is bogus: %s%s",
				  diagnose_bogus(why, resolver->to.forwarder), why);
}

static struct answer *unanswered(const struct resolver *resolver)
{
	struct buffer why = {0};

	if (resolver->to.forwarder == NULL)
		return failure("the zone files do not cover the name");
	dns_settings_name_resolvers(resolver->settings, &why);
	buffer_printf(&why, " gave no usable answer");

	struct answer *const answer = why.failed ? NULL : failure(buffer_text(&why));

	buffer_free(&why);
	return answer;
}

static struct answer *with_records(const struct query *query, struct reply *reply, int64_t expires)
{
	const bool is_direct = reply->route.size == 2 && reply->route.data[0] == NOT_BY_WILDCARD;

	if (query->type == TLSA_TYPE && !reply_sort_records(reply))
		return NULL;
	return answer_new_with_route(buffer_bytes(&reply->records),
				     is_direct ? BYTES("") : buffer_bytes(&reply->route), expires);
}

/* A bogus answer comes with data and no error code. Only SECURE counts (draft section 8.5). */
static struct answer *interpret(const struct query *query, struct reply *reply, dance_bytes message,
				int security, const char *why_bogus)
{
	if (security == BOGUS)
		return bogus(query->resolver,
			     why_bogus != NULL ? why_bogus : "DNSSEC validation failed");

	const bool parsed = reply_parse(reply, message, query->type, (time_t)(clock_wall() / 1000));

	if (!reply->answered)
		return unanswered(query->resolver);
	if (!parsed || (security == SECURE && !reply->signed_whole))
		return failure(
			"the answer is not a chain of aliases that ends in one set of records "
			"or a proved denial");
	if (security != SECURE && reply->ttl > MAX_NEGATIVE_TTL)
		reply->ttl = MAX_NEGATIVE_TTL;

	const int64_t expires = query->asked + (int64_t)reply->ttl * 1000;

	if (security != SECURE)
		return answer_new_unsigned(
			diagnose_insecure(query->resolver->settings, query->name, reply),
			query->type == TLSA_TYPE ? BYTES("") : buffer_bytes(&reply->records),
			expires);
	if (reply->records.size == 0)
		return answer_new_refusal(DANCE_DNS_ABSENT, expires,
					  "DNS securely shows no record at the name");
	return with_records(query, reply, expires);
}

static void finish(struct query *query, struct answer *answer, const struct reply *reply)
{
	if (answer != NULL) {
		answer->asked = query->asked;
		answer->age = reply != NULL ? reply->age : 0;
	}
	query->callback(query->callback_context, answer, reply);
	free(query);
}

static struct context *second_opinion(const struct query *query)
{
	struct resolver *const resolver = query->resolver;
	struct error_report ignored = {0};

	if (resolver->resetting || resolver->settings->zones.size > 0 || query->second_opinion ||
	    is_young(query->context) || clock_steady() - query->asked > QUICK_MS)
		return NULL;
	if (resolver->spare == NULL || !is_young(resolver->spare))
		resolver->spare = add_context(resolver, &ignored);
	return resolver->spare;
}

static void submit(struct query *query, struct context *context);

static void on_reply(void *argument, int rcode, void *packet, int size, int security,
		     char *why_bogus, int limited)
{
	struct query *const query = argument;
	struct resolver *const resolver = query->resolver;
	const dance_bytes message = {packet, rcode == 0 && packet != NULL ? (size_t)size : 0};
	struct reply reply = {0};
	struct answer *const answer = interpret(query, &reply, message, security, why_bogus);
	const bool failed = answer == NULL || answer->reason == DANCE_DNS_FAILED ||
			    answer->reason == DANCE_DNS_BOGUS;
	struct context *const other = failed ? second_opinion(query) : NULL;

	(void)limited;
	list_remove(&query->link);
	if (other != NULL) {
		answer_release(answer);
		reply_free(&reply);
		query->second_opinion = true;
		submit(query, other);
		return;
	}
	if (!failed && security == SECURE && query->context == resolver->spare) {
		resolver->main = resolver->spare;
		resolver->spare = NULL;
	}
	finish(query, answer, &reply);
	reply_free(&reply);
}

/* libunbound joins a query to its twin in flight, so the answer is as old as the twin's. */
static int64_t time_of_asking(const struct query *query, const struct context *context)
{
	for (struct list *link = context->pending.next; link != &context->pending;
	     link = link->next) {
		const struct query *const twin = CONTAINER(link, struct query, link);

		if (twin->type == query->type && strcmp(twin->name, query->name) == 0)
			return twin->asked;
	}
	return clock_steady();
}

static void submit(struct query *query, struct context *context)
{
	query->context = context;
	query->asked = time_of_asking(query, context);
	if (context->first_used == 0)
		context->first_used = query->asked;
	list_append(&context->pending, &query->link);

	const int status =
		ub_resolve_event(context->unbound, query->name[0] != '\0' ? query->name : ".",
				 query->type, 1, query, on_reply, NULL);

	if (status != 0) {
		list_remove(&query->link);
		finish(query, failure(ub_strerror(status)), NULL);
	}
}

void resolver_ask(struct resolver *resolver, const char *name, uint16_t type, resolver_fn *callback,
		  void *context)
{
	struct query *const query = malloc(sizeof(*query));
	struct error_report report;

	if (query == NULL) {
		callback(context, NULL, NULL);
		return;
	}
	*query = (struct query){.resolver = resolver,
				.name = name,
				.type = type,
				.callback = callback,
				.callback_context = context};
	list_init(&query->link);
	report.error = DANCE_OK;
	if (!resolver_prepare(resolver, &report))
		finish(query, failure(report.message), NULL);
	else
		submit(query, resolver->main);
}

struct resolver *resolver_new(const struct dns_settings *settings, struct destination to,
			      struct events *events)
{
	struct resolver *const resolver = malloc(sizeof(*resolver));

	if (resolver != NULL) {
		*resolver = (struct resolver){.settings = settings, .to = to, .events = events};
		list_init(&resolver->contexts);
	}
	return resolver;
}

bool resolver_prepare(struct resolver *resolver, struct error_report *report)
{
	return resolver->main != NULL || (resolver->main = add_context(resolver, report)) != NULL;
}

void resolver_tidy(struct resolver *resolver)
{
	for (struct list *link = resolver->contexts.next, *next; link != &resolver->contexts;
	     link = next) {
		struct context *const context = CONTAINER(link, struct context, link);

		next = link->next;
		if (context != resolver->main && context != resolver->spare &&
		    list_is_empty(&context->pending))
			drop_context(context);
	}
}

void resolver_forget_keys(struct resolver *resolver)
{
	if (resolver->to.forwarder != NULL)
		resolver->main = resolver->spare = NULL;
}

void resolver_reset(struct resolver *resolver)
{
	resolver->resetting = true;
	resolver->main = resolver->spare = NULL;
	for (struct list *link = resolver->contexts.next, *next; link != &resolver->contexts;
	     link = next) {
		next = link->next;
		drop_context(CONTAINER(link, struct context, link));
	}
	resolver->resetting = false;
}

void resolver_free(struct resolver *resolver)
{
	if (resolver != NULL)
		resolver_reset(resolver);
	free(resolver);
}
