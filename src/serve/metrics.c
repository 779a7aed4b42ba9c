#include "serve/metrics.h"

#include "cli/log.h"
#include "net/events.h"

#include <event2/buffer.h>
#include <event2/http.h>
#include <event2/listener.h>
#include <unistd.h>

enum {
	REST_MS = 100
};

const char *const failure_names[FAILURE_COUNT] = {"tls-error", "timeout", "overload",
						  "backend",   "mqtt",    "proxy-header"};

static const unsigned bucket_microseconds[LATENCY_BUCKETS] = {
	500, 1000, 5000, 10000, 25000, 50000, 100000, 500000, 1000000, 5000000};

void metrics_count_verdict(struct metrics *metrics, const dance_result *result)
{
	const uint64_t waited = dance_result_lookup_microseconds(result);
	size_t bucket = 0;

	metrics->verdicts[dance_result_reason(result)]++;
	if (waited == 0)
		return;
	while (bucket < LATENCY_BUCKETS && waited > bucket_microseconds[bucket])
		bucket++;
	metrics->lookups[bucket]++;
	metrics->lookup_microseconds += waited;
}

static void describe(struct evbuffer *page, const char *name, const char *type, const char *help)
{
	evbuffer_add_printf(page, "# HELP dance_%s %s\n# TYPE dance_%s %s\n", name, help, name,
			    type);
}

static void print_value(struct evbuffer *page, const char *name, const char *type, const char *help,
			unsigned long long value)
{
	describe(page, name, type, help);
	evbuffer_add_printf(page, "dance_%s %llu\n", name, value);
}

static void print_by_reason(struct evbuffer *page, const char *name, const char *help,
			    const atomic_ullong counts[REASON_COUNT])
{
	describe(page, name, "counter", help);
	for (dance_reason reason = DANCE_AUTHENTICATED; reason <= DANCE_INTERNAL_ERROR; reason++)
		if (reason != DANCE_PENDING)
			evbuffer_add_printf(page, "dance_%s{reason=\"%s\"} %llu\n", name,
					    dance_reason_name(reason), counts[reason]);
}

static void print_latency(struct evbuffer *page, const struct metrics *metrics)
{
	unsigned long long total = 0;

	describe(page, "lookup_seconds", "histogram", "How long handshakes waited for a lookup.");
	for (size_t i = 0; i < LATENCY_BUCKETS; i++)
		evbuffer_add_printf(page, "dance_lookup_seconds_bucket{le=\"%g\"} %llu\n",
				    bucket_microseconds[i] / 1e6, total += metrics->lookups[i]);
	total += metrics->lookups[LATENCY_BUCKETS];
	evbuffer_add_printf(
		page,
		"dance_lookup_seconds_bucket{le=\"+Inf\"} %llu\ndance_lookup_seconds_sum "
		"%.6f\ndance_lookup_seconds_count %llu\n",
		total, (double)metrics->lookup_microseconds / 1e6, total);
}

static void print_cache(struct evbuffer *page, dance_verifier *verifier)
{
	print_value(page, "cache_hits_total", "counter", "Names found in the cache.",
		    dance_verifier_count(verifier, DANCE_COUNT_CACHE_HITS));
	print_value(page, "cache_misses_total", "counter", "Names not found in the cache.",
		    dance_verifier_count(verifier, DANCE_COUNT_CACHE_MISSES));
	print_value(page, "cache_names", "gauge", "Names in the cache.",
		    dance_verifier_count(verifier, DANCE_COUNT_CACHE_NAMES));
	print_value(page, "cache_bytes", "gauge", "Memory that the cache takes.",
		    dance_verifier_count(verifier, DANCE_COUNT_CACHE_BYTES));
}

static void print_dns(struct evbuffer *page, const struct metrics *metrics)
{
	print_value(page, "dns_up", "gauge", "Whether the last probe had a validated answer.",
		    metrics->dns_is_up);
	print_value(page, "dns_outages_total", "counter", "Times that probes began to fail.",
		    metrics->dns_outages);
	print_value(page, "lookups_total", "counter",
		    "Names looked up, for handshakes and rechecks.",
		    dance_verifier_count(metrics->verifier, DANCE_COUNT_LOOKUPS));
	print_value(page, "connections_in_grace", "gauge",
		    "Connections whose record has expired while DNS gives no answer.",
		    dance_verifier_count(metrics->verifier, DANCE_COUNT_WATCHES_IN_GRACE));
}

static void print_followers(struct evbuffer *page, const struct metrics *metrics)
{
	static const char *const kinds[][3] = {
		{"follow_up", "gauge", "Whether the primary answers, and gives its changes."},
		{"follow_serial", "gauge", "The serial that has been acted on."},
		{"follow_changed_names_total", "counter",
		 "Changed names that the primary reported."},
		{"follow_whole_changes_total", "counter",
		 "Times that it could not say what changed."},
	};

	for (size_t k = 0; k < sizeof(kinds) / sizeof(kinds[0]) && metrics->follower_count > 0;
	     k++) {
		describe(page, kinds[k][0], kinds[k][1], kinds[k][2]);
		for (size_t i = 0; i < metrics->follower_count; i++) {
			const struct follower *const follower = &metrics->followers[i];
			const unsigned long long values[] = {follower->is_up, follower->serial,
							     follower->changed_names,
							     follower->whole_changes};

			evbuffer_add_printf(page, "dance_%s{zone=\"%s\"} %llu\n", kinds[k][0],
					    follower->zone, values[k]);
		}
	}
}

/*
 * An outage does not end it: every node shares that, and the cache and the grace period go on
 * working.
 */
static void on_ready_request(struct evhttp_request *request, void *context)
{
	const struct metrics *const metrics = context;
	const bool ready = metrics->has_had_dns && !metrics->draining;

	evbuffer_add_printf(evhttp_request_get_output_buffer(request), "%s\n",
			    ready               ? "ready"
			    : metrics->draining ? "draining"
						: "DNS has given no validated answer yet");
	evhttp_add_header(evhttp_request_get_output_headers(request), "Content-Type", "text/plain");
	evhttp_send_reply(request, ready ? HTTP_OK : HTTP_SERVUNAVAIL,
			  ready ? "OK" : "Service Unavailable", NULL);
}

static void on_request(struct evhttp_request *request, void *context)
{
	const struct metrics *const metrics = context;
	struct evbuffer *const page = evhttp_request_get_output_buffer(request);

	print_by_reason(page, "verdicts_total", "Handshakes that came to a verdict.",
			metrics->verdicts);
	print_by_reason(page, "revocations_total", "Open connections closed by a later verdict.",
			metrics->revocations);
	describe(page, "failures_total", "counter", "Connections that failed for another cause.");
	for (size_t i = 0; i < FAILURE_COUNT; i++)
		evbuffer_add_printf(page, "dance_failures_total{reason=\"%s\"} %llu\n",
				    failure_names[i], metrics->failures[i]);
	print_latency(page, metrics);
	print_cache(page, metrics->verifier);
	print_dns(page, metrics);
	print_followers(page, metrics);
	print_value(page, "certificate_expiry_timestamp_seconds", "gauge",
		    "When the server's certificate expires.",
		    (unsigned long long)metrics->certificate_expires);
	print_value(page, "connections", "gauge", "Open client connections.", metrics->connections);
	print_value(page, "reloads_total", "counter", "Reloads that took effect.",
		    metrics->reloads);
	print_value(page, "failed_reloads_total", "counter", "Reloads that left the old settings.",
		    metrics->failed_reloads);
	evhttp_add_header(evhttp_request_get_output_headers(request), "Content-Type",
			  "text/plain; version=0.0.4");
	evhttp_send_reply(request, HTTP_OK, "OK", NULL);
}

static void on_rested(evutil_socket_t fd, short what, void *listener)
{
	(void)fd, (void)what;
	evconnlistener_enable(listener);
}

/* Out of descriptors, the socket stays readable, so without a rest this would spin. */
static void on_accept_error(struct evconnlistener *listener, void *unused)
{
	const struct timeval pause = timeval_of(REST_MS);

	(void)unused;
	if (event_base_once(evconnlistener_get_base(listener), -1, EV_TIMEOUT, on_rested, listener,
			    &pause) == 0)
		evconnlistener_disable(listener);
}

struct evhttp *metrics_serve(struct metrics *metrics, struct event_base *base,
			     struct address *address)
{
	const int fd = address_listen(address, false);
	struct evhttp *const http = fd < 0 ? NULL : evhttp_new(base);
	struct evhttp_bound_socket *bound;

	if (http != NULL && evhttp_set_cb(http, "/metrics", on_request, metrics) == 0 &&
	    evhttp_set_cb(http, "/ready", on_ready_request, metrics) == 0 &&
	    (bound = evhttp_accept_socket_with_handle(http, fd)) != NULL) {
		evconnlistener_set_error_cb(evhttp_bound_socket_get_listener(bound),
					    on_accept_error);
		evhttp_set_allowed_methods(http, EVHTTP_REQ_GET | EVHTTP_REQ_HEAD);
		evhttp_set_max_headers_size(http, 8192);
		evhttp_set_max_body_size(http, 0);
		evhttp_set_timeout(http, 10);
		return http;
	}
	if (http != NULL)
		evhttp_free(http);
	if (fd >= 0 && close(fd) == 0)
		complain("out of memory");
	return NULL;
}
