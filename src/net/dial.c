#include "net/dial.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

enum {
	CONNECT_TIMEOUT_MS = 10000,
	BUSY_RETRY_MS = 20
};

struct dial {
	const struct address *address;
	dial_fn *done;
	void *context;
	struct event *event;
	size_t next;
	unsigned busy_ms;
	int fd, error;
};

void dial_cancel(struct dial *dial)
{
	if (dial == NULL)
		return;
	event_discard(dial->event);
	if (dial->fd >= 0)
		close(dial->fd);
	free(dial);
}

static void finish(struct dial *dial)
{
	const struct dial over = *dial;

	dial->fd = -1;
	dial_cancel(dial);
	over.done(over.context, over.fd, over.error);
}

static void give_up_socket(struct dial *dial, int error)
{
	if (dial->fd >= 0)
		close(dial->fd);
	dial->fd = -1;
	dial->error = error;
}

static void on_event(evutil_socket_t fd, short what, void *context);

static void wait_for(struct dial *dial, unsigned milliseconds)
{
	const struct timeval timeout = timeval_of(milliseconds);

	event_await(dial->event, dial->fd, dial->fd >= 0 ? EV_WRITE : 0, on_event, &timeout);
}

static void try_next(struct dial *dial)
{
	for (; dial->next < dial->address->count; dial->next++) {
		const struct endpoint *const to = &dial->address->endpoints[dial->next];

		dial->fd = socket(to->storage.ss_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC,
				  0);
		if (dial->fd >= 0 &&
		    (connect(dial->fd, (const struct sockaddr *)&to->storage, to->size) == 0 ||
		     errno == EINPROGRESS)) {
			socket_tune(dial->fd);
			dial->next++;
			wait_for(dial, CONNECT_TIMEOUT_MS);
			return;
		}
		give_up_socket(dial, errno);
		/* A Unix socket whose backlog is full says so, where TCP would wait. */
		if (dial->error == EAGAIN &&
		    (dial->busy_ms += BUSY_RETRY_MS) < CONNECT_TIMEOUT_MS) {
			wait_for(dial, BUSY_RETRY_MS);
			return;
		}
	}
	finish(dial);
}

static void on_event(evutil_socket_t fd, short what, void *context)
{
	struct dial *const dial = context;
	int error = ETIMEDOUT;
	socklen_t size = sizeof(error);

	if (what & EV_WRITE)
		getsockopt(fd, SOL_SOCKET, SO_ERROR, &error, &size);
	if (error == 0) {
		finish(dial);
		return;
	}
	give_up_socket(dial, error);
	try_next(dial);
}

struct dial *dial_start(struct event_base *base, const struct address *address, dial_fn *done,
			void *context)
{
	struct dial *const dial = malloc(sizeof(*dial));

	if (dial == NULL)
		return NULL;
	*dial = (struct dial){.address = address,
			      .done = done,
			      .context = context,
			      .fd = -1,
			      .event = event_new(base, -1, 0, on_event, dial)};
	if (dial->event == NULL) {
		free(dial);
		return NULL;
	}
	event_active(dial->event, EV_TIMEOUT, 0);
	return dial;
}
