/* The directives that http and stream share. */
#ifndef NGINX_SETTINGS_H
#define NGINX_SETTINGS_H

#include <ngx_config.h>
#include <ngx_core.h>

#include <dance/openssl.h>

/* From the one that admits most. */
enum mode {
	MODE_OFF,
	MODE_OPTIONAL,
	MODE_ON
};

/* How a server or a location applies its server's rules. */
struct place {
	ngx_uint_t mode;
	ngx_flag_t recheck;
	ngx_msec_t grace;
	const struct place *mode_origin; /* the location that says `dance`; NULL if a server does */
	bool ends_recheck;               /* it is a location that says `dance_recheck off` */
	bool has_own_mode; /* that is this location, or the one that this `if` is in */
};

/* A server's rules, or those that servers inherit. */
struct settings {
	ngx_array_t given; /* of struct given; once merged, what it inherits comes first */
	bool has_own;
	ngx_array_t error_pages; /* in http, a pointer to each location's */
	/* These sum up the server and its locations. */
	const struct place *first_place;
	bool has_unlike_places;
	ngx_uint_t weakest_mode;
	struct place strictest;
	bool has_guests;
	dance_verifier *verifier; /* NULL if it is off in all of them */
};

/* One value of a directive. */
struct given {
	const struct rule *rule;
	const char *value;
	const u_char *file;
	ngx_uint_t line;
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

/* These two are nginx's callbacks. */
char *settings_add(ngx_conf_t *cf, ngx_command_t *command, void *conf);
char *settings_merge(ngx_conf_t *cf, void *parent, void *child);
bool settings_init(struct settings *settings, ngx_pool_t *pool);
/* Whether the server or one of its locations is other than off. */
bool settings_are_used(const struct settings *settings);
/* Whether two servers' directives make the same verifier. */
bool settings_are_alike(const struct settings *a, const struct settings *b);
bool settings_allow_any(const struct settings *settings);
bool settings_recheck_zone_file(const struct settings *settings);
/* Logs the first directive that is wrong. */
bool settings_apply(const struct settings *settings, dance_config *config, ngx_log_t *log);
/* Of rules that no place applies. */
void settings_warn_of_disuse(const struct settings *settings, ngx_log_t *log);

void place_init(struct place *place);
/* Also notes it in the server's settings. */
void place_merge(struct place *place, const struct place *outer, struct settings *settings,
		 bool rechecks_by_default);

#endif
