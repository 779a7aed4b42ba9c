/* One request's or session's verdict, and the wait for it. It goes when their pool does. */
#ifndef NGINX_JUDGEMENT_H
#define NGINX_JUDGEMENT_H

#include "settings.h"

#include <ngx_event.h>

enum access {
	ACCESS_WAITING,
	ACCESS_GRANTED,
	ACCESS_FORBIDDEN,
	ACCESS_UNAVAILABLE
};

struct judgement {
	enum access access;
	ngx_str_t name, reason; /* for the variables */

	const struct settings *settings;
	ngx_connection_t *connection;
	ngx_pool_t *pool;
	dance_result *pending;
	ngx_event_t keep_worker; /* a worker with no timer left would exit at a reload */
	dance_watch *watch;
	dance_ready_fn *resume;
	void *context;
};

/* `resume` is called later if this leaves it waiting. NULL without memory. */
struct judgement *judgement_start(const struct settings *settings, ngx_connection_t *connection,
				  ngx_pool_t *pool, dance_ready_fn *resume, void *context);
/* The one that was started in this pool, or NULL. */
struct judgement *judgement_in(const ngx_pool_t *pool);
/* Closes the connection once its client no longer passes. False without memory. */
bool judgement_watch(struct judgement *judgement);
/*
 * For $dance_name and $dance_reason. `field` is the offset of either, and `judgement` may be NULL.
 */
ngx_int_t judgement_variable(const struct judgement *judgement, ngx_variable_value_t *value,
			     uintptr_t field);

void judgement_exit_worker(ngx_cycle_t *cycle);

#endif
