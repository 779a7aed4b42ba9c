/* Counts that any thread may add to, and the pages /metrics and /ready. */
#ifndef SERVE_METRICS_H
#define SERVE_METRICS_H

#include "net/address.h"
#include "serve/follower.h"

#include <dance/dance.h>
#include <event2/event.h>
#include <stdatomic.h>

enum {
	REASON_COUNT = DANCE_INTERNAL_ERROR + 1,
	LATENCY_BUCKETS = 10
};
enum failure {
	FAILED_TLS,
	FAILED_TIMEOUT,
	FAILED_OVERLOAD,
	FAILED_BACKEND,
	FAILED_MQTT,
	FAILED_PROXY_HEADER,
	FAILURE_COUNT
};

extern const char *const failure_names[FAILURE_COUNT];

struct metrics {
	atomic_ullong verdicts[REASON_COUNT], revocations[REASON_COUNT], failures[FAILURE_COUNT];
	atomic_ullong lookups[LATENCY_BUCKETS + 1], lookup_microseconds;
	atomic_ullong reloads, failed_reloads;
	atomic_uint connections;
	dance_verifier *verifier;
	const struct follower *followers;
	size_t follower_count;
	/* These are the main thread's. */
	bool dns_is_up, has_had_dns, draining;
	unsigned long long dns_outages;
	time_t certificate_expires;
};

void metrics_count_verdict(struct metrics *metrics, const dance_result *result);
/* Complains if it fails. Free it with evhttp_free. */
struct evhttp *metrics_serve(struct metrics *metrics, struct event_base *base,
			     struct address *address);

#endif
