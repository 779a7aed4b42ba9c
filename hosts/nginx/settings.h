/* The directives that http and stream share, and the verifier that they make. */
#ifndef NGINX_SETTINGS_H
#define NGINX_SETTINGS_H

#include <ngx_config.h>
#include <ngx_core.h>

#include <dance/openssl.h>

enum mode {
	MODE_OFF,
	MODE_ON,
	MODE_OPTIONAL,
	MODE_COUNT
};

struct settings {
	ngx_uint_t mode;
	ngx_msec_t grace;
	ngx_array_t given;        /* the other directives of this block */
	dance_verifier *verifier; /* NULL if it is off */
	/* Shared by servers that have no directive of their own. */
	dance_verifier *for_heirs[MODE_COUNT];
};

/*
 * Each is X(NAME, ARGUMENTS, GROUP, SETTER). A block that has any of a group inherits none of it.
 */
#define RULE_DIRECTIVES(X)                                                                         \
	X(allow, NGX_CONF_1MORE, GROUP_ALLOW, dance_config_allow)                                  \
	X(allow_any, NGX_CONF_NOARGS | NGX_CONF_TAKE1, GROUP_ALLOW, set_allow_any)                 \
	X(allow_file, NGX_CONF_1MORE, GROUP_ALLOW, add_allow_file)                                 \
	X(deny, NGX_CONF_1MORE, GROUP_ADDS_UP, dance_config_deny)                                  \
	X(resolver, NGX_CONF_1MORE, GROUP_SOURCE, dance_config_add_resolver)                       \
	X(zone_file, NGX_CONF_1MORE, GROUP_SOURCE, dance_config_add_zone_file)                     \
	X(trust_anchor, NGX_CONF_1MORE, GROUP_ALONE, dance_config_add_trust_anchor)                \
	X(ca_file, NGX_CONF_1MORE, GROUP_ALONE, dance_config_add_ca_file)                          \
	X(service, NGX_CONF_1MORE, GROUP_ALONE, dance_config_add_service)                          \
	X(usages, NGX_CONF_1MORE, GROUP_ALONE, dance_config_set_usage_list)                        \
	X(draft, NGX_CONF_TAKE1, GROUP_ALONE, set_draft)                                           \
	X(unsignalled, NGX_CONF_NOARGS | NGX_CONF_TAKE1, GROUP_ALONE, set_unsignalled)             \
	X(accept_server_eku, NGX_CONF_NOARGS | NGX_CONF_TAKE1, GROUP_ALONE, set_server_eku)        \
	X(min_key_bits, NGX_CONF_TAKE1, GROUP_ALONE, set_min_key_bits)                             \
	X(dns_timeout, NGX_CONF_TAKE1, GROUP_ALONE, set_dns_timeout)                               \
	X(max_lookups, NGX_CONF_TAKE1, GROUP_ALONE, set_max_lookups)                               \
	X(cache_size, NGX_CONF_TAKE1, GROUP_ALONE, set_cache_size)

extern ngx_conf_enum_t settings_modes[];

/* These three are nginx's callbacks. */
char *settings_add(ngx_conf_t *cf, ngx_command_t *command, void *conf);
void *settings_create(ngx_conf_t *cf);
char *settings_merge(ngx_conf_t *cf, void *parent, void *child);

#endif
