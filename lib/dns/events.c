#include "dns/events.h"

#include "base/clock.h"
#include "base/list.h"

#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <sys/time.h>
#include <time.h>
#include <unbound-event.h>

#define NEVER INT64_MAX

enum {
	MAX_SLEEP_MS = 3600 * 1000
};

typedef void event_fn(int fd, short bits, void *context);

struct events {
	struct ub_event_base base;
	struct list active;
	size_t event_count, capacity;
	struct pollfd *polled; /* the first is the wake-up descriptor */
	size_t polled_count;
	int sleep_ms;
	struct pollfd *spare; /* replaces `polled` at the next turn, when that is too small */
};

struct event {
	struct ub_event base;
	struct events *events;
	struct list link;
	int fd;
	short bits;
	event_fn *callback;
	void *context;
	int64_t interval, due;
	size_t slot; /* in `polled`; 0 if added since the turn began */
};

static struct event *own(struct ub_event *event)
{
	return CONTAINER(event, struct event, base);
}

static void add_bits(struct ub_event *event, short bits)
{
	own(event)->bits = (short)(own(event)->bits | bits);
}

static void delete_bits(struct ub_event *event, short bits)
{
	own(event)->bits = (short)(own(event)->bits & ~bits);
}

static void set_fd(struct ub_event *event, int fd)
{
	own(event)->fd = fd;
}

static int deactivate(struct ub_event *event)
{
	list_remove(&own(event)->link);
	return 0;
}

static void free_event(struct ub_event *event)
{
	deactivate(event);
	own(event)->events->event_count--;
	free(own(event));
}

static int activate(struct ub_event *base, struct timeval *timeout)
{
	struct event *const event = own(base);

	if (event->fd >= 0)
		fcntl(event->fd, F_SETFD, FD_CLOEXEC);
	event->interval = timeout == NULL ? -1 : timeout->tv_sec * 1000 + timeout->tv_usec / 1000;
	event->due = timeout == NULL ? NEVER : clock_steady() + event->interval;
	event->slot = 0;
	list_append(&event->events->active, &event->link);
	return 0;
}

static int add_timer(struct ub_event *event, struct ub_event_base *base, event_fn *callback,
		     void *context, struct timeval *timeout)
{
	(void)base;
	own(event)->fd = -1;
	own(event)->bits = UB_EV_TIMEOUT;
	own(event)->callback = callback;
	own(event)->context = context;
	return activate(event, timeout);
}

/* Room is made for each event when it is created, so that a turn can't fail. */
static bool reserve_slot(struct events *events)
{
	if (events->event_count + 2 <= events->capacity)
		return true;

	struct pollfd *const larger = calloc(2 * events->capacity, sizeof(*larger));

	if (larger == NULL)
		return false;
	free(events->spare);
	events->spare = larger;
	events->capacity *= 2;
	return true;
}

static struct ub_event *new_event(struct ub_event_base *base, int fd, short bits,
				  event_fn *callback, void *context)
{
	static struct ub_event_vmt methods = {
		.add_bits = add_bits,
		.del_bits = delete_bits,
		.set_fd = set_fd,
		.free = free_event,
		.add = activate,
		.del = deactivate,
		.add_timer = add_timer,
		.del_timer = deactivate,
	};
	struct events *const events = CONTAINER(base, struct events, base);
	struct event *const event = reserve_slot(events) ? malloc(sizeof(*event)) : NULL;

	if (event == NULL)
		return NULL;
	*event = (struct event){.base = {UB_EVENT_MAGIC, &methods},
				.events = events,
				.fd = fd,
				.bits = bits,
				.callback = callback,
				.context = context};
	list_init(&event->link);
	events->event_count++;
	return &event->base;
}

/* libunbound calls this on a base that it only borrowed, if it fails to start. */
static void keep_base(struct ub_event_base *base)
{
	(void)base;
}

struct events *events_new(void)
{
	static struct ub_event_base_vmt methods = {.free = keep_base, .new_event = new_event};
	struct events *const events = calloc(1, sizeof(*events));

	if (events == NULL)
		return NULL;
	events->base = (struct ub_event_base){UB_EVENT_MAGIC, &methods};
	list_init(&events->active);
	events->capacity = 1;
	if (reserve_slot(events))
		return events;
	free(events);
	return NULL;
}

void events_free(struct events *events)
{
	if (events == NULL)
		return;
	free(events->polled);
	free(events->spare);
	free(events);
}

struct ub_event_base *events_base(struct events *events)
{
	return &events->base;
}

static void watch(struct events *events, struct event *event)
{
	const short wanted = (short)((event->bits & UB_EV_READ ? POLLIN : 0) |
				     (event->bits & UB_EV_WRITE ? POLLOUT : 0));

	event->slot = event->fd >= 0 && wanted != 0 ? events->polled_count++ : 0;
	if (event->slot != 0)
		events->polled[event->slot] = (struct pollfd){.fd = event->fd, .events = wanted};
}

void events_prepare(struct events *events, int wake_fd, int64_t deadline)
{
	if (events->spare != NULL) {
		free(events->polled);
		events->polled = events->spare;
		events->spare = NULL;
	}
	events->polled[0] = (struct pollfd){.fd = wake_fd, .events = POLLIN};
	events->polled_count = 1;
	LIST_EACH (link, &events->active) {
		struct event *const event = CONTAINER(link, struct event, link);

		watch(events, event);
		if (event->due < deadline)
			deadline = event->due;
	}

	const int64_t left = deadline - clock_steady();

	events->sleep_ms = left < 0 ? 0 : left > MAX_SLEEP_MS ? MAX_SLEEP_MS : (int)left;
}

void events_wait(struct events *events)
{
	const struct timespec pause = {.tv_nsec = 10000000};
	eventfd_t wakes;

	/* It fails without memory, or if the descriptor limit is lowered. Timers must still run. */
	if (poll(events->polled, events->polled_count, events->sleep_ms) < 0)
		nanosleep(&pause, NULL);
	else if (events->polled[0].revents != 0)
		eventfd_read(events->polled[0].fd, &wakes);
}

static short what_happened(const struct event *event, int64_t now)
{
	const int seen = event->slot == 0 ? 0 : event->events->polled[event->slot].revents;
	const int ready = (seen & ~POLLOUT ? UB_EV_READ : 0) | (seen & ~POLLIN ? UB_EV_WRITE : 0);

	if ((ready & event->bits) != 0)
		return (short)(ready & event->bits);
	return event->due <= now ? UB_EV_TIMEOUT : 0;
}

/* A callback may add, delete or free any event, so each is back in `active` before its call. */
void events_dispatch(struct events *events)
{
	const int64_t now = clock_steady();
	struct list turn;

	list_init(&turn);
	while (!list_is_empty(&events->active))
		list_append(&turn, events->active.next);
	while (!list_is_empty(&turn)) {
		struct event *const event = CONTAINER(turn.next, struct event, link);
		const short happened = what_happened(event, now);

		list_append(&events->active, &event->link);
		if (happened == 0)
			continue;
		if (!(event->bits & UB_EV_PERSIST))
			list_remove(&event->link);
		else if (event->interval >= 0)
			event->due = now + event->interval;
		event->callback(event->fd, happened, event->context);
	}
}
