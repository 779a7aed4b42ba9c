/* The worker's dance_loop, which runs inside nginx's own, and events of ours in that. */
#ifndef NGINX_WORKER_H
#define NGINX_WORKER_H

#include <ngx_config.h>
#include <ngx_core.h>
#include <ngx_event.h>

#include <dance/dance.h>

#define CONTAINER(pointer, type, member) ((type *)((char *)(pointer)-offsetof(type, member)))
#define QUEUE_EACH(link, queue)                                                                    \
	for (ngx_queue_t * (link) = ngx_queue_head(queue), *following;                             \
	     following = ngx_queue_next(link), (link) != ngx_queue_sentinel(queue);                \
	     (link) = following)

/* It is made at the first call. NULL without memory or a descriptor. */
dance_loop *worker_loop(void);
void worker_exit(ngx_cycle_t *cycle);

/* nginx's debug log takes an event's data for a connection, so a handler uses CONTAINER. */
void event_init(ngx_event_t *event, ngx_connection_t *connection, ngx_event_handler_pt handler);
/*
 * Its handler runs once the present one has returned. So a handler may close a connection, and free
 * whatever its poster was walking through.
 */
void event_post(ngx_event_t *event);
/* Whether it is posted, a timer, or neither. */
void event_cancel(ngx_event_t *event);
void event_ignore(ngx_event_t *event);

/* In whatever state it is. For an HTTP/2 or HTTP/3 request, that is its stream alone. */
void connection_cut_off(ngx_connection_t *connection);

#endif
