/*
 * nginx turns some requests away as it finds their location, before our gate there: with 413 for a
 * long body, 404 for `internal`, and 301 for a missing slash. Their error_page must not become a
 * way round that location's `dance`. No hook runs in between, so the page's target is given a
 * variable, which is empty, and notes the location's mode for the next gate to apply.
 */
#ifndef NGINX_EARLY_ERRORS_H
#define NGINX_EARLY_ERRORS_H

#include "gates.h"

ngx_int_t early_errors_add_variable(ngx_conf_t *cf);
/* For a location that guards itself, once it has inherited its error pages. */
bool early_errors_watch(ngx_conf_t *cf, ngx_http_core_loc_conf_t *location);

#endif
