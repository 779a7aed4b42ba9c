/* Small comforts for libevent. */
#ifndef NET_EVENTS_H
#define NET_EVENTS_H

#include <event2/event.h>

static inline struct timeval timeval_of(unsigned milliseconds)
{
	return (struct timeval){milliseconds / 1000, (suseconds_t)(milliseconds % 1000) * 1000};
}

static inline void event_discard(struct event *event)
{
	if (event != NULL)
		event_free(event);
}

/* Points an event that is made once at what is to be awaited next. */
static inline void event_await(struct event *event, int fd, short what, event_callback_fn callback,
			       const struct timeval *timeout)
{
	event_del(event);
	event_assign(event, event_get_base(event), fd, what, callback,
		     event_get_callback_arg(event));
	event_add(event, timeout);
}

#endif
