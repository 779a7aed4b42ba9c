/* The http module's configuration, as a request sees it. */
#ifndef NGINX_HTTP_H
#define NGINX_HTTP_H

#include "settings.h"
#include "slots.h"

extern ngx_module_t ngx_http_dance_module;

/* What is the same in all of http. */
struct whole {
	ngx_int_t slots_variable;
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

static inline const ngx_http_phase_handler_t *phase_of(const ngx_http_request_t *request)
{
	const ngx_http_core_main_conf_t *const core =
		ngx_http_get_module_main_conf(request, ngx_http_core_module);

	return &core->phase_engine.handlers[request->phase_handler];
}

/* After the last handler, it has no checker. */
static inline const ngx_http_phase_handler_t *next_phase(const ngx_http_request_t *request)
{
	return phase_of(request) + 1;
}

/* Its status may be all that told of a malformed body, whose rest must not pass for a request. */
static inline void take_back_reply(ngx_http_request_t *request)
{
	ngx_http_clean_header(request);
	request->keepalive = 0;
}

#endif
