/* The handlers that apply the verdict in http's phases. */
#ifndef NGINX_GATES_H
#define NGINX_GATES_H

#include "settings.h"

#include <ngx_http.h>

/* Its servers' configuration is a struct settings, and its locations' a struct place. */
extern ngx_module_t ngx_http_dance_module;

/* nginx's callbacks for the main configuration, and for when all of http has been read. */
void *gates_create(ngx_conf_t *cf);
ngx_int_t gates_attach(ngx_conf_t *cf);

#endif
