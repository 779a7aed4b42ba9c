#include "connect/tunnel.h"

#include "net/dial.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct tunnel {
	const struct tunnel_plan *plan;
	int plain_fd, server_fd;
	struct event *io, *deadline;
	struct dial *dial;
	struct tls *tls;
	struct relay *relay;
};

static void finish(void *context, const char *error)
{
	struct tunnel *const tunnel = context;

	tunnel->plan->done(tunnel->plan->context, error);
	if (tunnel->relay == NULL && tunnel->plain_fd >= 0)
		socket_reset_on_close(tunnel->plain_fd);
	relay_free(tunnel->relay);
	dial_cancel(tunnel->dial);
	event_discard(tunnel->io);
	event_discard(tunnel->deadline);
	tls_close(tunnel->tls);
	if (tunnel->server_fd >= 0)
		close(tunnel->server_fd);
	if (tunnel->plain_fd >= 0)
		close(tunnel->plain_fd);
	free(tunnel);
}

static void on_handshake(evutil_socket_t fd, short what, void *context)
{
	struct tunnel *const tunnel = context;
	const ssize_t code = tls_handshake(tunnel->tls);
	const struct relay_plan plan = {.tls = tunnel->tls,
					.peer = tunnel->plain_fd < 0 ? RELAY_STDIO : RELAY_SOCKET,
					.fd = tunnel->plain_fd,
					.done = finish,
					.context = tunnel};

	(void)what;
	if (code == TLS_WANT_READ || code == TLS_WANT_WRITE)
		event_await(tunnel->io, fd, code == TLS_WANT_READ ? EV_READ : EV_WRITE,
			    on_handshake, NULL);
	else if (code < 0)
		finish(tunnel, tunnel->tls->error);
	else if ((tunnel->relay = relay_start(tunnel->plan->base, &plan)) == NULL)
		finish(tunnel, "out of memory");
	else
		event_del(tunnel->deadline);
}

static void on_connected(void *context, int fd, int error)
{
	struct tunnel *const tunnel = context;

	tunnel->dial = NULL;
	tunnel->server_fd = fd;
	if (fd < 0)
		finish(tunnel, strerror(error));
	else if ((tunnel->tls = tls_open(tunnel->plan->tls_context, fd, NULL)) == NULL)
		finish(tunnel, "can't set up TLS");
	else
		on_handshake(fd, EV_WRITE, tunnel);
}

static void on_deadline(evutil_socket_t fd, short what, void *context)
{
	(void)fd, (void)what;
	finish(context, "the handshake timed out");
}

void tunnel_start(const struct tunnel_plan *plan, int fd)
{
	const struct timeval timeout = timeval_of(plan->timeout_ms);
	struct tunnel *const tunnel = malloc(sizeof(*tunnel));

	if (tunnel == NULL) {
		plan->done(plan->context, "out of memory");
		close(fd);
		return;
	}
	*tunnel = (struct tunnel){
		.plan = plan,
		.plain_fd = fd,
		.server_fd = -1,
		.io = event_new(plan->base, -1, 0, on_handshake, tunnel),
		.deadline = evtimer_new(plan->base, on_deadline, tunnel),
		.dial = dial_start(plan->base, plan->server, on_connected, tunnel),
	};
	if (tunnel->io == NULL || tunnel->deadline == NULL || tunnel->dial == NULL)
		finish(tunnel, "out of memory");
	else
		evtimer_add(tunnel->deadline, &timeout);
}
