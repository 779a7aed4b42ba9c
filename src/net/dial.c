#include "net/dial.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
	CONNECT_TIMEOUT_MS = 10000,
	LOOKUP_TIMEOUT_MS = 5000,
	BUSY_RETRY_MS = 20
};

struct dial {
	struct destination *destination;
	struct address address;
	bool looked_up;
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

static bool endpoints_differ(const struct address *a, const struct address *b)
{
	for (size_t i = 0; a->count == b->count && i < a->count; i++)
		if (memcmp((const uint8_t *)&a->endpoints[i].storage,
			   (const uint8_t *)&b->endpoints[i].storage, a->endpoints[i].size) != 0)
			return true;
	return a->count != b->count;
}

static void on_event(evutil_socket_t fd, short what, void *context);

static void wait_for(struct dial *dial, unsigned milliseconds)
{
	const struct timeval timeout = timeval_of(milliseconds);

	event_await(dial->event, dial->fd, dial->fd >= 0 ? EV_WRITE : 0, on_event, &timeout);
}

static void try_next(struct dial *dial);

static void await_lookup(evutil_socket_t fd, short what, void *context)
{
	const struct timeval pause = timeval_of(BUSY_RETRY_MS);
	struct dial *const dial = context;
	struct address latest;

	(void)fd, (void)what;
	if (destination_is_refreshing(dial->destination) &&
	    (dial->busy_ms += BUSY_RETRY_MS) < LOOKUP_TIMEOUT_MS) {
		event_await(dial->event, -1, 0, await_lookup, &pause);
		return;
	}
	destination_address(dial->destination, &latest);
	if (endpoints_differ(&latest, &dial->address)) {
		dial->address = latest;
		dial->next = 0;
	}
	try_next(dial);
}

static void try_next(struct dial *dial)
{
	for (; dial->next < dial->address.count; dial->next++) {
		const struct endpoint *const to = &dial->address.endpoints[dial->next];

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
	if (dial->looked_up) {
		finish(dial);
		return;
	}
	dial->looked_up = true;
	destination_refresh(dial->destination);
	event_await(dial->event, -1, 0, await_lookup, &(struct timeval){0});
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

struct dial *dial_start(struct event_base *base, struct destination *destination, dial_fn *done,
			void *context)
{
	struct dial *const dial = malloc(sizeof(*dial));

	if (dial == NULL)
		return NULL;
	*dial = (struct dial){.destination = destination,
			      .done = done,
			      .context = context,
			      .fd = -1,
			      .event = event_new(base, -1, 0, on_event, dial)};
	if (dial->event == NULL) {
		free(dial);
		return NULL;
	}
	destination_address(destination, &dial->address);
	event_active(dial->event, EV_TIMEOUT, 0);
	return dial;
}
