/* What the operator wrote for nginx's rewrite and try_files modules, in one server or location. */
#ifndef NGINX_SCRIPTS_H
#define NGINX_SCRIPTS_H

#include <ngx_config.h>
#include <ngx_core.h>
#include <ngx_http.h>

#include <stdbool.h>

/* Whether it has any `set`, `if`, `rewrite` or `return`. */
bool scripts_exist(void *const *loc_conf);
/* Whether a `rewrite` or a `try_files` there has this very target, with no variable or capture. */
bool scripts_spell_out(void *const *loc_conf, ngx_str_t target);

#endif
