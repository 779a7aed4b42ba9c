/* The http module: its directives and variables. gates.c applies them. */
#include "phases.h"
#include "route.h"
#include "servers.h"
#include "visit.h"

#define IN_SERVER (NGX_HTTP_MAIN_CONF | NGX_HTTP_SRV_CONF)
#define IN_LOCATION (IN_SERVER | NGX_HTTP_LOC_CONF)
#define AS_COMMAND(name, arguments, group, set)                                                    \
	{ngx_string("dance_" #name),                                                               \
	 IN_SERVER | (arguments),                                                                  \
	 settings_add,                                                                             \
	 NGX_HTTP_SRV_CONF_OFFSET,                                                                 \
	 0,                                                                                        \
	 NULL},

/* An error page or a log that is where dance is off may still say who the client was. */
static ngx_int_t get_variable(ngx_http_request_t *request, ngx_http_variable_value_t *value,
			      uintptr_t variable)
{
	const struct visit *const visit = visit_find(request);
	const bool shows =
		visit != NULL && (place_of(request)->mode != MODE_OFF || visit->was_applied);

	return judgement_variable(shows ? &visit->judgement : NULL, value, variable);
}

static ngx_int_t add_variables(ngx_conf_t *cf)
{
	for (uintptr_t i = 0; i < VARIABLE_COUNT; i++) {
		ngx_http_variable_t *const variable = ngx_http_add_variable(
			cf, &judgement_variable_names[i], NGX_HTTP_VAR_NOCACHEABLE);

		if (variable == NULL)
			return NGX_ERROR;
		variable->get_handler = get_variable;
		variable->data = i;
	}
	return NGX_OK;
}

static const ngx_http_core_srv_conf_t *server_named(const ngx_http_addr_conf_t *address,
						    ngx_str_t name)
{
	ngx_http_virtual_names_t *const names = address->virtual_names;

	if (names == NULL || name.len == 0)
		return address->default_server;

	const ngx_http_core_srv_conf_t *server = ngx_hash_find_combined(
		&names->names, ngx_hash_key(name.data, name.len), name.data, name.len);

	for (ngx_uint_t i = 0; server == NULL && i < names->nregex; i++)
		if (ngx_regex_exec(names->regex[i].regex->regex, &name, NULL, 0) >= 0)
			server = names->regex[i].server;
	return server != NULL ? server : address->default_server;
}

static bool will_ask(SSL *ssl)
{
	const ngx_connection_t *const connection = ngx_ssl_get_connection(ssl);
	const ngx_http_connection_t *const http = connection->data;
	u_char name[SERVER_NAME_SIZE];

	/* After the handshake, the connection's data is something else. */
	return connection->ssl->handshaked ||
	       settings_are_used(ngx_http_get_module_srv_conf(
		       server_named(http->addr_conf, contexts_server_name(ssl, name))->ctx,
		       ngx_http_dance_module));
}

static struct server describe(void *core_conf)
{
	void **const confs = ((ngx_http_core_srv_conf_t *)core_conf)->ctx->srv_conf;
	const ngx_http_ssl_srv_conf_t *const tls = confs[ngx_http_ssl_module.ctx_index];

	return (struct server){confs[ngx_http_dance_module.ctx_index], tls->ssl.ctx,
			       tls->verify != 0, (tls->protocols & NGX_SSL_TLSv1_3) != 0, will_ask};
}

static ngx_int_t attach(ngx_conf_t *cf)
{
	const ngx_http_core_main_conf_t *const core =
		ngx_http_conf_get_module_main_conf(cf, ngx_http_core_module);

	if (phases_attach(cf) != NGX_OK)
		return NGX_ERROR;
	return servers_add(cf, BLOCK_HTTP,
			   ngx_http_conf_get_module_srv_conf(cf, ngx_http_dance_module),
			   &core->servers, describe);
}

static void *create_server(ngx_conf_t *cf)
{
	struct settings *const settings = ngx_palloc(cf->pool, sizeof(*settings));

	return settings != NULL && settings_init(settings, cf->pool) ? settings : NULL;
}

static void *create_location(ngx_conf_t *cf)
{
	struct place *const place = ngx_palloc(cf->pool, sizeof(*place));

	if (place != NULL)
		place_init(place);
	return place;
}

static char *merge_location(ngx_conf_t *cf, void *parent, void *child)
{
	const ngx_http_core_loc_conf_t *const location =
		ngx_http_conf_get_module_loc_conf(cf, ngx_http_core_module);
	struct settings *const settings =
		ngx_http_conf_get_module_srv_conf(cf, ngx_http_dance_module);
	struct place *const outer = parent, *const place = child;
	const bool asks_for_rechecks = place->recheck == 1 && location->name.len > 0;

	if (location->noname) { /* `if` or limit_except */
		place->has_own_mode = outer->has_own_mode;
		place->ends_recheck = outer->ends_recheck;
	}
	place_merge(place, outer, settings, false);
	if (asks_for_rechecks && place->mode == MODE_OFF)
		ngx_log_error(NGX_LOG_WARN, cf->log, 0,
			      "dance: \"dance_recheck\" does not apply in location \"%V\" itself, "
			      "because \"dance\" is off there",
			      &location->name);
	return route_note_pages(settings, location) ? NGX_CONF_OK : NGX_CONF_ERROR;
}

static char *set_mode(ngx_conf_t *cf, ngx_command_t *command, void *conf)
{
	struct place *const place = conf;

	if ((place->has_own_mode = cf->cmd_type == NGX_HTTP_LOC_CONF))
		place->mode_origin = place;
	return ngx_conf_set_enum_slot(cf, command, conf);
}

static char *set_recheck(ngx_conf_t *cf, ngx_command_t *command, void *conf)
{
	struct place *const place = conf;
	char *const error = ngx_conf_set_flag_slot(cf, command, conf);

	place->ends_recheck = cf->cmd_type == NGX_HTTP_LOC_CONF && place->recheck == 0;
	return error;
}

static ngx_command_t commands[] = {
	{ngx_string("dance"), IN_LOCATION | NGX_CONF_TAKE1, set_mode, NGX_HTTP_LOC_CONF_OFFSET,
	 offsetof(struct place, mode), settings_modes},
	{ngx_string("dance_recheck"), IN_LOCATION | NGX_CONF_FLAG, set_recheck,
	 NGX_HTTP_LOC_CONF_OFFSET, offsetof(struct place, recheck), NULL},
	{ngx_string("dance_grace"), IN_LOCATION | NGX_CONF_TAKE1, ngx_conf_set_msec_slot,
	 NGX_HTTP_LOC_CONF_OFFSET, offsetof(struct place, grace), NULL},
	RULE_DIRECTIVES(AS_COMMAND) ngx_null_command,
};

static ngx_http_module_t callbacks = {
	.preconfiguration = add_variables,
	.postconfiguration = attach,
	.create_main_conf = phases_create,
	.create_srv_conf = create_server,
	.merge_srv_conf = settings_merge,
	.create_loc_conf = create_location,
	.merge_loc_conf = merge_location,
};

ngx_module_t ngx_http_dance_module = {
	NGX_MODULE_V1,
	.ctx = &callbacks,
	.commands = commands,
	.type = NGX_HTTP_MODULE,
	.init_module = phases_put_gates_first,
};
