/*
 * Another module's script, such as server_rewrite_by_lua, may answer a request before it has a
 * location, and at any length. The server's rechecks apply for that time, and for no longer.
 */
#ifndef NGINX_FOREIGN_SCRIPT_H
#define NGINX_FOREIGN_SCRIPT_H

#include "http.h"
#include "verdict.h"

/* For a main request, whose pool must hold `verdict` already. False without memory. */
bool foreign_script_enter(ngx_http_request_t *request, struct verdict *verdict);
/* When the request comes to a location. */
void foreign_script_leave(const ngx_http_request_t *request);

#endif
