/*
 * Connects to each of an address's endpoints in turn, without blocking. If all fail, it may have
 * moved.
 */
#ifndef NET_DIAL_H
#define NET_DIAL_H

#include "net/destination.h"
#include "net/events.h"

struct dial;

/* Gets the socket to keep, or -1 and an errno. The dial is over, and is not to be cancelled. */
typedef void dial_fn(void *context, int fd, int error);

/* Never calls back before it returns. NULL without memory. */
struct dial *dial_start(struct event_base *base, struct destination *destination, dial_fn *done,
			void *context);
void dial_cancel(struct dial *dial);

#endif
