/*
 * The event base that libunbound runs on. libevent's would print, or exit, when descriptors run
 * out, and would share its epoll set with a forked child.
 */
#ifndef DNS_EVENTS_H
#define DNS_EVENTS_H

#include <stdint.h>

struct events;
struct ub_event_base;

struct events *events_new(void);
void events_free(struct events *events);
struct ub_event_base *events_base(struct events *events);

/* One turn. Only events_wait sleeps, and it touches nothing that libunbound owns. */
void events_prepare(struct events *events, int wake_fd, int64_t deadline);
void events_wait(struct events *events);
void events_dispatch(struct events *events);

#endif
