/* The handlers that apply the verdict in http's phases. */
#ifndef NGINX_GATES_H
#define NGINX_GATES_H

#include "settings.h"
#include "slots.h"

extern ngx_module_t ngx_http_dance_module;

/* What is the same in all of http. */
struct whole {
	struct slots slots;
	ngx_http_handler_pt real_ip, rewrite; /* of nginx's own modules; the first may be NULL */
	bool has_foreign_script;              /* such as server_rewrite_by_lua, in any server */
};

static inline const struct whole *whole_of(const ngx_http_request_t *request)
{
	return ngx_http_get_module_main_conf(request, ngx_http_dance_module);
}

static inline const struct settings *settings_of(const ngx_http_request_t *request)
{
	return ngx_http_get_module_srv_conf(request, ngx_http_dance_module);
}

static inline const struct place *place_of(const ngx_http_request_t *request)
{
	return ngx_http_get_module_loc_conf(request, ngx_http_dance_module);
}

/* nginx's callbacks for the main configuration, and for when all of http has been read. */
void *gates_create(ngx_conf_t *cf);
ngx_int_t gates_attach(ngx_conf_t *cf);
/* For when the phases have been put together. A module that was loaded later would run first. */
ngx_int_t gates_go_first(ngx_cycle_t *cycle);

#endif
