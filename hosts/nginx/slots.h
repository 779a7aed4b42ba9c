/*
 * Pointers that a request shares with its subrequests. A module's context is wiped by an internal
 * redirect, and a pool's cleanups take long to search, so these are kept among its variables.
 */
#ifndef NGINX_SLOTS_H
#define NGINX_SLOTS_H

#include <ngx_config.h>
#include <ngx_core.h>
#include <ngx_http.h>

enum slot {
	SLOT_VISIT,
	SLOT_RENEWAL,
	SLOT_ROUTES,
	SLOT_COUNT
};

struct slots {
	ngx_int_t variables[SLOT_COUNT];
};

ngx_int_t slots_reserve(struct slots *slots, ngx_conf_t *cf);
/* NULL until it is set. */
void *slot_get(const ngx_http_request_t *request, enum slot slot);
void slot_set(const ngx_http_request_t *request, enum slot slot, void *pointer);

#endif
