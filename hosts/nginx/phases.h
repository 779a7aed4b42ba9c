/* Puts the gates among nginx's handlers, and notes which others are there. */
#ifndef NGINX_PHASES_H
#define NGINX_PHASES_H

#include "http.h"

/* nginx's callbacks for the main configuration, and for when all of http has been read. */
void *phases_create(ngx_conf_t *cf);
ngx_int_t phases_attach(ngx_conf_t *cf);
/* For when the phases have been put together. A module that was loaded later would run first. */
ngx_int_t phases_put_gates_first(ngx_cycle_t *cycle);

#endif
