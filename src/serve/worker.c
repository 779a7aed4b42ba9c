#include "serve/worker.h"

#include "cli/log.h"

#include <sys/eventfd.h>
#include <unistd.h>

static void on_lookups(evutil_socket_t fd, short what, void *context)
{
	const struct worker *const worker = context;

	(void)fd, (void)what;
	dance_loop_process(worker->loop);
}

static void on_orders(evutil_socket_t fd, short what, void *context)
{
	struct worker *const worker = context;

	(void)what;
	eventfd_read(fd, &(eventfd_t){0});
	if (atomic_exchange(&worker->rechecking, false))
		connections_recheck(&worker->connections);
	if (worker->draining) {
		listener_free(worker->listener);
		worker->listener = NULL;
	}
	if (worker->stopping)
		event_base_loopbreak(worker->base);
}

static void *run(void *context)
{
	struct worker *const worker = context;

	event_base_dispatch(worker->base);
	connections_close(&worker->connections);
	return NULL;
}

static struct event *watch(struct worker *worker, int fd, event_callback_fn callback)
{
	struct event *const event =
		fd < 0 ? NULL : event_new(worker->base, fd, EV_READ | EV_PERSIST, callback, worker);

	if (event != NULL)
		event_add(event, NULL);
	return event;
}

bool worker_start(struct worker *worker, struct server *server)
{
	*worker = (struct worker){.server = server,
				  .base = event_base_new(),
				  .orders_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)};
	if (worker->base == NULL || dance_loop_new(&worker->loop) != DANCE_OK ||
	    (worker->lookups = watch(worker, dance_loop_fd(worker->loop), on_lookups)) == NULL ||
	    (worker->orders = watch(worker, worker->orders_fd, on_orders)) == NULL)
		return complain("there is no memory or descriptor for a thread");
	connections_init(&worker->connections, server, worker->base, worker->loop);
	if ((worker->listener = listener_new(worker->base, &server->listen, server->threads > 1,
					     connections_accept, &worker->connections)) == NULL)
		return false;
	worker->running = pthread_create(&worker->thread, NULL, run, worker) == 0;
	return worker->running || complain("can't start a thread");
}

void worker_recheck(struct worker *worker)
{
	worker->rechecking = true;
	eventfd_write(worker->orders_fd, 1);
}

void worker_drain(struct worker *worker)
{
	worker->draining = true;
	eventfd_write(worker->orders_fd, 1);
}

void worker_stop(struct worker *worker)
{
	if (worker->running) {
		worker->stopping = true;
		worker_drain(worker);
		pthread_join(worker->thread, NULL);
	}
	listener_free(worker->listener);
	event_discard(worker->lookups);
	event_discard(worker->orders);
	if (worker->server != NULL && worker->orders_fd >= 0)
		close(worker->orders_fd);
	dance_loop_free(worker->loop);
	if (worker->base != NULL)
		event_base_free(worker->base);
}
