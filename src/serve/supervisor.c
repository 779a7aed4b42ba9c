/* The main thread starts the workers, then sees to signals and metrics. */
#include "serve/server.h"

#include "cli/log.h"
#include "serve/worker.h"

#include <event2/http.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/signalfd.h>
#include <unistd.h>

enum {
	DRAIN_TICK_MS = 20
};

struct foreman {
	struct server *server;
	struct worker *workers;
	struct event_base *base;
	struct event *signals, *drain_tick;
	struct evhttp *http;
	int signal_fd;
	bool draining;
};

static void reload(const struct foreman *foreman)
{
	struct server *const server = foreman->server;

	if (!server_load(server)) {
		server->metrics.failed_reloads++;
		LOG_EVENT("reload-failed", "message", "the old settings stay");
		return;
	}
	server->metrics.reloads++;
	for (unsigned i = 0; i < server->threads; i++)
		worker_recheck(&foreman->workers[i]);
	LOG_EVENT("reloaded", "message",
		  args_has(server->args, "zone-file")
			  ? "zone files are not read again; that needs a restart"
			  : NULL);
}

static void on_drain_tick(evutil_socket_t fd, short what, void *context)
{
	const struct foreman *const foreman = context;

	(void)fd, (void)what;
	if (foreman->server->metrics.connections == 0)
		event_base_loopbreak(foreman->base);
}

static void drain(struct foreman *foreman)
{
	const struct timeval tick = timeval_of(DRAIN_TICK_MS),
			     deadline = timeval_of(foreman->server->drain_timeout_ms);

	LOG_EVENT("draining");
	foreman->draining = true;
	for (unsigned i = 0; i < foreman->server->threads; i++)
		worker_drain(&foreman->workers[i]);
	evtimer_add(foreman->drain_tick, &tick);
	event_base_loopexit(foreman->base, &deadline);
}

static void on_signal(evutil_socket_t fd, short what, void *context)
{
	struct foreman *const foreman = context;
	struct signalfd_siginfo signal;

	(void)what;
	if (read(fd, &signal, sizeof(signal)) != sizeof(signal))
		return;
	if (signal.ssi_signo == SIGHUP)
		reload(foreman);
	else if (signal.ssi_signo == SIGTERM && !foreman->draining)
		drain(foreman);
	else
		event_base_loopbreak(foreman->base);
}

/* Before any thread starts, so that each inherits the mask. */
static bool take_signals(struct foreman *foreman)
{
	sigset_t signals;

	signal(SIGPIPE, SIG_IGN);
	sigemptyset(&signals);
	sigaddset(&signals, SIGTERM);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGHUP);
	pthread_sigmask(SIG_BLOCK, &signals, NULL);
	return (foreman->signal_fd = signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK)) >= 0 &&
	       (foreman->signals = event_new(foreman->base, foreman->signal_fd,
					     EV_READ | EV_PERSIST, on_signal, foreman)) != NULL &&
	       event_add(foreman->signals, NULL) == 0 &&
	       (foreman->drain_tick =
			event_new(foreman->base, -1, EV_PERSIST, on_drain_tick, foreman)) != NULL;
}

/* Sockets that share a port would share it with another server too, so one first binds alone. */
static bool port_is_free(struct address *address)
{
	const int fd = address_listen(address, false);

	return fd >= 0 && close(fd) == 0;
}

static bool start(struct foreman *foreman)
{
	struct server *const server = foreman->server;
	const bool has_metrics = server->metrics_address.count > 0;
	char bound[ADDRESS_TEXT_SIZE], metrics[ADDRESS_TEXT_SIZE];

	if (foreman->workers == NULL || foreman->base == NULL || !take_signals(foreman))
		return complain("there is no memory or descriptor to start with");
	if ((server->threads > 1 && !port_is_free(&server->listen)) ||
	    (has_metrics && (foreman->http = metrics_serve(&server->metrics, foreman->base,
							   &server->metrics_address)) == NULL))
		return false;
	for (unsigned i = 0; i < server->threads; i++)
		if (!worker_start(&foreman->workers[i], server))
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

	struct foreman foreman = {.server = server,
				  .workers = calloc(server->threads, sizeof(struct worker)),
				  .base = event_base_new(),
				  .signal_fd = -1};
	const bool started = start(&foreman);

	if (started)
		event_base_dispatch(foreman.base);
	if (server->metrics.connections > 0)
		notice("open connections that are cut: %u", server->metrics.connections);
	for (unsigned i = 0; foreman.workers != NULL && i < server->threads; i++)
		worker_stop(&foreman.workers[i]);
	free(foreman.workers);
	if (foreman.http != NULL)
		evhttp_free(foreman.http);
	event_discard(foreman.signals);
	event_discard(foreman.drain_tick);
	if (foreman.signal_fd >= 0)
		close(foreman.signal_fd);
	if (foreman.base != NULL)
		event_base_free(foreman.base);
	return started ? EXIT_SUCCESS : EXIT_FAILURE;
}
