/* The handlers that apply the verdict in http's phases. */
#ifndef NGINX_GATES_H
#define NGINX_GATES_H

#include "http.h"

/* In the order in which a request meets them. Each must be the first of its phase. */
ngx_int_t gate_at_server(ngx_http_request_t *request);
ngx_int_t gate_at_location(ngx_http_request_t *request);
ngx_int_t gate_before_access(ngx_http_request_t *request);
ngx_int_t gate_before_files(ngx_http_request_t *request);

#endif
