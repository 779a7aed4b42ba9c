/* The main thread starts the workers, then sees to signals and metrics. */
#include "serve/server.h"

#include "cli/log.h"
#include "serve/health.h"
#include "serve/worker.h"

#include <event2/http.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/signalfd.h>
#include <unistd.h>

enum {
	DRAIN_TICK_MS = 20
};

struct supervisor {
	struct server *server;
	struct worker *workers;
	struct event_base *base;
	struct event *signals, *drain_tick;
	struct evhttp *http;
	struct health *health;
	int signal_fd;
};

static void reload(const struct supervisor *supervisor)
{
	struct server *const server = supervisor->server;

	if (server->destination != NULL)
		destination_refresh(server->destination);
	if (!server_load(server)) {
		server->metrics.failed_reloads++;
		LOG_EVENT("reload-failed", "message", "the old settings stay");
		return;
	}
	server->metrics.reloads++;
	for (unsigned i = 0; i < server->threads; i++)
		worker_recheck(&supervisor->workers[i]);
	LOG_EVENT("reloaded");
}

static void on_drain_tick(evutil_socket_t fd, short what, void *context)
{
	const struct supervisor *const supervisor = context;

	(void)fd, (void)what;
	if (supervisor->server->metrics.connections == 0)
		event_base_loopbreak(supervisor->base);
}

static void drain(struct supervisor *supervisor)
{
	const struct timeval tick = timeval_of(DRAIN_TICK_MS),
			     deadline = timeval_of(supervisor->server->drain_timeout_ms);

	LOG_EVENT("draining");
	supervisor->server->metrics.draining = true;
	for (unsigned i = 0; i < supervisor->server->threads; i++)
		worker_drain(&supervisor->workers[i]);
	evtimer_add(supervisor->drain_tick, &tick);
	event_base_loopexit(supervisor->base, &deadline);
}

static void on_signal(evutil_socket_t fd, short what, void *context)
{
	struct supervisor *const supervisor = context;
	struct signalfd_siginfo signal;

	(void)what;
	if (read(fd, &signal, sizeof(signal)) != sizeof(signal))
		return;
	if (signal.ssi_signo == SIGHUP)
		reload(supervisor);
	else if (signal.ssi_signo == SIGTERM && !supervisor->server->metrics.draining)
		drain(supervisor);
	else
		event_base_loopbreak(supervisor->base);
}

/* Before any thread starts, so that each inherits the mask. */
static bool take_signals(struct supervisor *supervisor)
{
	sigset_t signals;

	signal(SIGPIPE, SIG_IGN);
	sigemptyset(&signals);
	sigaddset(&signals, SIGTERM);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGHUP);
	pthread_sigmask(SIG_BLOCK, &signals, NULL);
	return (supervisor->signal_fd = signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK)) >= 0 &&
	       (supervisor->signals = event_new(supervisor->base, supervisor->signal_fd,
						EV_READ | EV_PERSIST, on_signal, supervisor)) !=
		       NULL &&
	       event_add(supervisor->signals, NULL) == 0 &&
	       (supervisor->drain_tick = event_new(supervisor->base, -1, EV_PERSIST, on_drain_tick,
						   supervisor)) != NULL;
}

/* Sockets that share a port would share it with another server too, so one first binds alone. */
static bool port_is_free(struct address *address)
{
	const int fd = address_listen(address, false);

	return fd >= 0 && close(fd) == 0;
}

static bool start(struct supervisor *supervisor)
{
	struct server *const server = supervisor->server;
	const bool has_metrics = server->metrics_address.count > 0;
	char bound[ADDRESS_TEXT_SIZE], metrics[ADDRESS_TEXT_SIZE];

	if (supervisor->workers == NULL || supervisor->base == NULL || !take_signals(supervisor))
		return complain("there is no memory or descriptor to start with");
	if ((server->threads > 1 && !port_is_free(&server->listen)) ||
	    (has_metrics && (supervisor->http = metrics_serve(&server->metrics, supervisor->base,
							      &server->metrics_address)) == NULL))
		return false;
	for (size_t i = 0; i < server->follower_count; i++)
		if (!follower_start(&server->followers[i], server->verifier))
			return complain("can't start a thread");
	if ((supervisor->health = health_start(supervisor->base, &server->metrics, has_metrics)) ==
	    NULL)
		return complain("out of memory");
	for (unsigned i = 0; i < server->threads; i++)
		if (!worker_start(&supervisor->workers[i], server))
			return false;
	endpoint_format(bound, &server->listen.endpoints[0]);
	endpoint_format(metrics, &server->metrics_address.endpoints[0]);
	LOG_EVENT("listening", "address", bound, "stack", server->stack->name, "metrics",
		  has_metrics ? metrics : NULL);
	return true;
}

static void on_libevent_message(int severity, const char *message)
{
	(void)severity;
	complain("libevent: %s", message);
}

int server_run(struct server *server)
{
	event_set_log_callback(on_libevent_message);

	struct supervisor supervisor = {.server = server,
					.workers = calloc(server->threads, sizeof(struct worker)),
					.base = event_base_new(),
					.signal_fd = -1};
	const bool started = start(&supervisor);

	if (started)
		event_base_dispatch(supervisor.base);
	if (server->metrics.connections > 0)
		notice("open connections that are cut: %u", server->metrics.connections);
	for (unsigned i = 0; supervisor.workers != NULL && i < server->threads; i++)
		worker_stop(&supervisor.workers[i]);
	free(supervisor.workers);
	for (size_t i = 0; i < server->follower_count; i++)
		follower_stop(&server->followers[i]);
	health_stop(supervisor.health);
	if (supervisor.http != NULL)
		evhttp_free(supervisor.http);
	event_discard(supervisor.signals);
	event_discard(supervisor.drain_tick);
	if (supervisor.signal_fd >= 0)
		close(supervisor.signal_fd);
	if (supervisor.base != NULL)
		event_base_free(supervisor.base);
	return started ? EXIT_SUCCESS : EXIT_FAILURE;
}
