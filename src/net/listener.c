#include "net/listener.h"

#include "cli/log.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
	ACCEPTS_A_TURN = 16,
	REST_MS = 100
};

struct listener {
	int fd;
	struct event *event;
	listener_fn *accepted;
	void *context;
	bool starved;
};

static void on_readable(evutil_socket_t fd, short what, void *context);

static void on_rested(evutil_socket_t fd, short what, void *context)
{
	const struct listener *const listener = context;

	(void)fd, (void)what;
	event_await(listener->event, listener->fd, EV_READ | EV_PERSIST, on_readable, NULL);
}

/* The socket stays readable, so without a rest this would spin. */
static void rest(struct listener *listener)
{
	const struct timeval pause = timeval_of(REST_MS);

	if (!listener->starved)
		complain("can't accept connections for now: %s", strerror(errno));
	listener->starved = true;
	event_await(listener->event, -1, 0, on_rested, &pause);
}

static void on_readable(evutil_socket_t fd, short what, void *context)
{
	struct listener *const listener = context;

	(void)what;
	for (int i = 0; i < ACCEPTS_A_TURN; i++) {
		struct endpoint peer = {.size = sizeof(peer.storage)};
		const int accepted = accept4(fd, (struct sockaddr *)&peer.storage, &peer.size,
					     SOCK_NONBLOCK | SOCK_CLOEXEC);

		if (accepted < 0) {
			if (errno == EMFILE || errno == ENFILE || errno == ENOBUFS ||
			    errno == ENOMEM)
				rest(listener);
			return;
		}
		listener->starved = false;
		listener->accepted(listener->context, accepted, &peer);
	}
}

struct listener *listener_new(struct event_base *base, struct address *address, bool shared,
			      listener_fn *accepted, void *context)
{
	struct listener *const listener = malloc(sizeof(*listener));

	if (listener == NULL) {
		complain("out of memory");
		return NULL;
	}
	*listener = (struct listener){
		.fd = address_listen(address, shared), .accepted = accepted, .context = context};
	if (listener->fd >= 0 &&
	    (listener->event = event_new(base, listener->fd, EV_READ | EV_PERSIST, on_readable,
					 listener)) != NULL &&
	    event_add(listener->event, NULL) == 0)
		return listener;
	listener_free(listener);
	return NULL;
}

void listener_free(struct listener *listener)
{
	if (listener == NULL)
		return;
	event_discard(listener->event);
	if (listener->fd >= 0)
		close(listener->fd);
	free(listener);
}
