/* Accepts connections, and rests for a moment when descriptors run out. */
#ifndef NET_LISTENER_H
#define NET_LISTENER_H

#include "net/address.h"
#include "net/events.h"

struct listener;

typedef void listener_fn(void *context, int fd, const struct endpoint *peer);

/* Complains if it fails. */
struct listener *listener_new(struct event_base *base, struct address *address, bool shared,
			      listener_fn *accepted, void *context);
void listener_free(struct listener *listener);

#endif
