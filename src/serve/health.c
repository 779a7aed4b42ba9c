#include "serve/health.h"

#include "cli/log.h"
#include "net/events.h"

#include <stdlib.h>

enum {
	TICK_MS = 1000,
	TICKS_BETWEEN_PROBES = 5
};

struct health {
	struct metrics *metrics;
	bool always, failing;
	dance_loop *loop;
	struct event *answers, *tick;
	dance_probe *probe;
	unsigned idle_ticks;
	uint64_t failures_seen;
};

static void on_probe(void *context)
{
	struct health *const health = context;
	struct metrics *const metrics = health->metrics;
	const char *const failure = dance_probe_failure(health->probe);
	const bool was_ready = metrics->has_had_dns || !health->always;

	if (failure != NULL && !health->failing) {
		metrics->dns_outages += was_ready;
		LOG_EVENT(was_ready ? "dns-outage" : "not-ready", "message", failure);
	} else if (failure == NULL && health->failing) {
		LOG_EVENT(was_ready ? "dns-recovered" : "ready");
	}
	health->failing = failure != NULL;
	metrics->dns_is_up = failure == NULL;
	metrics->has_had_dns |= failure == NULL;
	dance_probe_free(health->probe);
	health->probe = NULL;
}

static void start_probe(struct health *health)
{
	health->idle_ticks = 0;
	dance_probe_start(&health->probe, health->metrics->verifier, health->loop, on_probe,
			  health);
}

static void on_tick(evutil_socket_t fd, short what, void *context)
{
	struct health *const health = context;
	const uint64_t failures =
		dance_verifier_count(health->metrics->verifier, DANCE_COUNT_FAILED_LOOKUPS);

	(void)fd, (void)what;
	if (health->probe != NULL)
		return;
	if (health->failing || failures != health->failures_seen ||
	    (health->always && ++health->idle_ticks >= TICKS_BETWEEN_PROBES))
		start_probe(health);
	health->failures_seen = failures;
}

static void on_answers(evutil_socket_t fd, short what, void *loop)
{
	(void)fd, (void)what;
	dance_loop_process(loop);
}

struct health *health_start(struct event_base *base, struct metrics *metrics, bool always)
{
	const struct timeval tick = timeval_of(TICK_MS);
	struct health *const health = malloc(sizeof(*health));

	if (health == NULL)
		return NULL;
	*health = (struct health){.metrics = metrics, .always = always};
	if (dance_loop_new(&health->loop) != DANCE_OK ||
	    (health->answers = event_new(base, dance_loop_fd(health->loop), EV_READ | EV_PERSIST,
					 on_answers, health->loop)) == NULL ||
	    (health->tick = event_new(base, -1, EV_PERSIST, on_tick, health)) == NULL ||
	    event_add(health->answers, NULL) < 0 || event_add(health->tick, &tick) < 0) {
		health_stop(health);
		return NULL;
	}
	if (always)
		start_probe(health);
	return health;
}

void health_stop(struct health *health)
{
	if (health == NULL)
		return;
	dance_probe_free(health->probe);
	event_discard(health->answers);
	event_discard(health->tick);
	dance_loop_free(health->loop);
	free(health);
}
