/*
 * What a request shares with its subrequests. A module's context is wiped by an internal redirect,
 * and a pool's cleanups take long to search, so it is found through a variable.
 *
 * A module such as nchan runs subrequests under a copy of a request. That has a pool and a
 * connection of its own, and may end before the client's request or after it. So a copy has slots
 * of its own, and neither it nor the client's request keeps a pointer into the other.
 */
#ifndef NGINX_SLOTS_H
#define NGINX_SLOTS_H

#include <ngx_config.h>
#include <ngx_core.h>
#include <ngx_http.h>

#include <stdbool.h>

struct slots {
	ngx_connection_t *connection;
	struct visit *visit, *renewal;
	struct route *routes;
};

static inline bool is_copy(const ngx_http_request_t *request)
{
	return request->connection->fd == (ngx_socket_t)-1;
}

/* Returns the variable's index, or NGX_ERROR. */
ngx_int_t slots_reserve(ngx_conf_t *cf);
/* NULL until they have been made. */
struct slots *slots_find(const ngx_http_request_t *request);
/* Finds or makes them. NULL without memory. */
struct slots *slots_of(const ngx_http_request_t *request);
/* Those of the client's own request. NULL if it has none, or has ended. */
struct slots *slots_of_client(const ngx_http_request_t *request);

#endif
