/*
 * Pointers that a request shares with its subrequests. A module's context is wiped by an internal
 * redirect, and a pool's cleanups take long to search, so these are kept among its variables.
 *
 * A module such as nchan runs subrequests under a copy of the request. That shares the variables,
 * but has a pool and a connection of its own, which soon go. So a copy reads the slots, and can't
 * set them.
 */
#ifndef NGINX_SLOTS_H
#define NGINX_SLOTS_H

#include <ngx_config.h>
#include <ngx_core.h>
#include <ngx_http.h>

#include <stdbool.h>

enum slot {
	SLOT_OWNER,
	SLOT_VISIT,
	SLOT_RENEWAL,
	SLOT_ROUTES,
	SLOT_COUNT
};

struct slots {
	ngx_int_t variables[SLOT_COUNT];
};

ngx_int_t slots_reserve(struct slots *slots, ngx_conf_t *cf);
/* The client's own main request, which is the first to ask. */
const ngx_http_request_t *slots_owner(const ngx_http_request_t *request);
bool slots_are_borrowed(const ngx_http_request_t *request);
/* NULL until it is set. */
void *slot_get(const ngx_http_request_t *request, enum slot slot);
void slot_set(const ngx_http_request_t *request, enum slot slot, void *pointer);

#endif
