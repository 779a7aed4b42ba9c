/* What the operator wrote for nginx's rewrite and try_files modules, in one server or location. */
#ifndef NGINX_SCRIPTS_H
#define NGINX_SCRIPTS_H

#include <ngx_config.h>
#include <ngx_core.h>
#include <ngx_http.h>

#include <stdbool.h>

/* Whether it has any `set`, `if`, `rewrite` or `return`. */
bool scripts_exist(void *const *loc_conf);
/* Whether its `try_files` has this file, or this last resort, whatever the client has sent. */
bool scripts_try_file(void *const *loc_conf, ngx_http_request_t *request, ngx_str_t path);
bool scripts_fall_back_on(void *const *loc_conf, ngx_http_request_t *request, ngx_str_t target);
/* The same for a `rewrite`. We can't tell which one ran, so all of them must have fixed targets. */
bool scripts_rewrite_to(void *const *loc_conf, ngx_str_t target);
/* Where a path has its first variable or capture that a client could set; or else `text.len`. */
size_t scripts_fixed_length(ngx_str_t text);
/* Whether `uri` is `path`, with or without arguments. */
bool scripts_has_path(ngx_str_t uri, ngx_str_t path);

#endif
