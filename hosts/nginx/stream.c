/*
 * The stream module. A session is judged by the server that shook hands with it, and by the one
 * that serves it, which ssl_preread may have changed. `pass` begins a new session, with a new
 * judgement.
 */
#include "judgement.h"
#include "pool.h"
#include "servers.h"

#include <nginx.h>
#include <ngx_stream.h>

/* Debian's stream is itself a module. This file must load without it. */
#pragma weak ngx_stream_module
#pragma weak ngx_stream_core_module
#pragma weak ngx_stream_ssl_module
#pragma weak ngx_stream_add_variable
#pragma weak ngx_stream_finalize_session
#pragma weak ngx_stream_session_handler

#if nginx_version < 1025005
typedef ngx_stream_ssl_conf_t ngx_stream_ssl_srv_conf_t;
#else
#define HAS_VIRTUAL_SERVERS 1
#endif

#define WHERE (NGX_STREAM_MAIN_CONF | NGX_STREAM_SRV_CONF)
#define AS_COMMAND(name, arguments, group, set)                                                    \
	{ngx_string("dance_" #name),                                                               \
	 WHERE | (arguments),                                                                      \
	 settings_add,                                                                             \
	 NGX_STREAM_SRV_CONF_OFFSET,                                                               \
	 0,                                                                                        \
	 NULL},

struct stream_server {
	struct settings settings; /* first, for settings_add */
	struct place place;
	ngx_stream_content_handler_pt serve; /* proxy_pass or its like, which we stand before */
};

/* A session's time in one server. It lasts, with its rechecks, as long as the connection. */
struct stay {
	struct judgement judgement;
	const struct stream_server *server;
};

extern ngx_module_t ngx_stream_dance_module;

static const struct stream_server *server_of(const ngx_stream_session_t *session)
{
	return ngx_stream_get_module_srv_conf(session, ngx_stream_dance_module);
}

/* NULL unless the session's present server has judged it. */
static struct stay *stay_of(const ngx_stream_session_t *session)
{
	struct stay *const stay = ngx_stream_get_module_ctx(session, ngx_stream_dance_module);

	return stay != NULL && stay->server == server_of(session) ? stay : NULL;
}

static void end_stay(void *stay)
{
	judgement_end(&((struct stay *)stay)->judgement);
}

static void resume(ngx_event_t *event)
{
	const ngx_connection_t *const connection = event->data;

	connection->read->handler = ngx_stream_session_handler;
	ngx_stream_session_handler(connection->read);
}

/* What the client sends meanwhile stays where it is. */
static void on_read_while_waiting(ngx_event_t *event)
{
	const ngx_connection_t *const connection = event->data;

	if (connection->close || ngx_handle_read_event(event, 0) != NGX_OK)
		ngx_stream_finalize_session(connection->data, NGX_STREAM_OK);
}

static struct stay *start_stay(ngx_stream_session_t *session)
{
	struct stay *const stay = pool_add(session->connection->pool, end_stay, sizeof(*stay));

	if (stay == NULL)
		return NULL;
	stay->server = server_of(session);
	ngx_stream_set_ctx(session, stay, ngx_stream_dance_module);
	inquiry_start(&stay->judgement.inquiry, stay->server->settings.verifier,
		      session->connection, resume);
	return stay;
}

/* NGX_DECLINED to go on, NGX_DONE to be called again when the verdict has come, or a status. */
static ngx_int_t pass_gate(ngx_stream_session_t *session)
{
	const struct place *const place = &server_of(session)->place;
	ngx_connection_t *const connection = session->connection;
	struct stay *stay = stay_of(session);

	if (connection->close) /* it was cut off while another module waited */
		return NGX_STREAM_FORBIDDEN;
	if (place->mode == MODE_OFF)
		return NGX_DECLINED;
	if (stay == NULL && (stay = start_stay(session)) == NULL)
		return NGX_STREAM_INTERNAL_SERVER_ERROR;

	const enum access access = judgement_access(&stay->judgement, place->mode);

	if (access == ACCESS_WAITING) {
		connection->read->handler = on_read_while_waiting;
		connection->write->handler = event_ignore;
		return NGX_DONE;
	}
	if (access == ACCESS_GRANTED) {
		judgement_note_guest(&stay->judgement, connection);
		judgement_recheck(&stay->judgement, place, connection);
		return NGX_DECLINED;
	}
	judgement_refuse(&stay->judgement, connection);
	return access == ACCESS_FORBIDDEN ? NGX_STREAM_FORBIDDEN : NGX_STREAM_SERVICE_UNAVAILABLE;
}

/* A server that has no TLS yet may only be there to pick another. */
static ngx_int_t after_handshake(ngx_stream_session_t *session)
{
	return session->connection->ssl != NULL ? pass_gate(session) : NGX_DECLINED;
}

/* No phase will do for this: when ssl_preread has picked a server, it ends the last of them. */
static void before_serving(ngx_stream_session_t *session)
{
	const ngx_int_t status = pass_gate(session);

	if (status == NGX_DECLINED)
		server_of(session)->serve(session);
	else if (status != NGX_DONE)
		ngx_stream_finalize_session(session, (ngx_uint_t)status);
}

/* A server where dance is off shows the verdict of the last that judged the connection. */
static ngx_int_t get_variable(ngx_stream_session_t *session, ngx_stream_variable_value_t *value,
			      uintptr_t variable)
{
	const struct stay *const stay = server_of(session)->place.mode == MODE_OFF
						? pool_find(session->connection->pool, end_stay)
						: stay_of(session);

	return judgement_variable(stay != NULL ? &stay->judgement : NULL, value, variable);
}

/*
 * Whether it was loaded before this module. A reload does not link this file again, so the symbol
 * alone may be of a module that has gone, or that now comes later.
 */
static bool has_stream(const ngx_cycle_t *cycle)
{
	for (ngx_uint_t i = 0; cycle->modules[i] != &ngx_stream_dance_module; i++)
		if (cycle->modules[i] == &ngx_stream_module)
			return true;
	return false;
}

static ngx_int_t add_variables(ngx_conf_t *cf)
{
	for (uintptr_t i = 0; i < VARIABLE_COUNT && has_stream(cf->cycle); i++) {
		ngx_stream_variable_t *const variable = ngx_stream_add_variable(
			cf, &judgement_variable_names[i], NGX_STREAM_VAR_NOCACHEABLE);

		if (variable == NULL)
			return NGX_ERROR;
		variable->get_handler = get_variable;
		variable->data = i;
	}
	return NGX_OK;
}

static char *set_mode(ngx_conf_t *cf, ngx_command_t *command, void *conf)
{
	return has_stream(cf->cycle) ? ngx_conf_set_enum_slot(cf, command, conf)
				     : "needs ngx_stream_module to be loaded before this module; "
				       "if that is new, restart nginx";
}

/* nginx's own search would set the session's variables to a pattern's captures. */
static const struct stream_server *server_named(const ngx_stream_session_t *session, ngx_str_t name)
{
#ifdef HAS_VIRTUAL_SERVERS
	ngx_stream_virtual_names_t *const names = session->virtual_names;

	if (names == NULL || name.len == 0)
		return server_of(session);

	const ngx_stream_core_srv_conf_t *core = ngx_hash_find_combined(
		&names->names, ngx_hash_key(name.data, name.len), name.data, name.len);

	for (ngx_uint_t i = 0; core == NULL && i < names->nregex; i++)
		if (ngx_regex_exec(names->regex[i].regex->regex, &name, NULL, 0) >= 0)
			core = names->regex[i].server;
	if (core != NULL)
		return ngx_stream_get_module_srv_conf(core->ctx, ngx_stream_dance_module);
#else
	(void)name;
#endif
	return server_of(session);
}

static bool will_ask(SSL *ssl)
{
	const ngx_connection_t *const connection = ngx_ssl_get_connection(ssl);
	u_char name[SERVER_NAME_SIZE];

	/* After the handshake, the connection may have been passed to http. */
	return connection->ssl->handshaked ||
	       settings_are_used(
		       &server_named(connection->data, contexts_server_name(ssl, name))->settings);
}

static struct server describe(void *core_conf)
{
	void **const confs = ((ngx_stream_core_srv_conf_t *)core_conf)->ctx->srv_conf;
	const ngx_stream_ssl_srv_conf_t *const tls = confs[ngx_stream_ssl_module.ctx_index];

	return (struct server){confs[ngx_stream_dance_module.ctx_index], tls->ssl.ctx,
			       tls->verify != 0, (tls->protocols & NGX_SSL_TLSv1_3) != 0, will_ask};
}

static void stand_before_content(ngx_stream_core_srv_conf_t *core)
{
	struct stream_server *const server =
		ngx_stream_get_module_srv_conf(core->ctx, ngx_stream_dance_module);

	if ((server->serve = core->handler) != NULL)
		core->handler = before_serving;
}

/* This is the first phase after the handshake. */
static ngx_int_t attach(ngx_conf_t *cf)
{
	if (!has_stream(cf->cycle))
		return NGX_OK;

	ngx_stream_core_main_conf_t *const core =
		ngx_stream_conf_get_module_main_conf(cf, ngx_stream_core_module);
	ngx_stream_handler_pt *const handler =
		ngx_array_push(&core->phases[NGX_STREAM_PREREAD_PHASE].handlers);

	if (handler == NULL)
		return NGX_ERROR;
	*handler = after_handshake;
	for (ngx_uint_t i = 0; i < core->servers.nelts; i++)
		stand_before_content(((ngx_stream_core_srv_conf_t **)core->servers.elts)[i]);
	return servers_add(cf, BLOCK_STREAM,
			   ngx_stream_conf_get_module_srv_conf(cf, ngx_stream_dance_module),
			   &core->servers, describe);
}

/* A module that was loaded later would preread first, as Debian's njs is. */
static ngx_int_t go_first(ngx_cycle_t *cycle)
{
	const ngx_stream_core_main_conf_t *const core =
		has_stream(cycle)
			? ngx_stream_cycle_get_module_main_conf(cycle, ngx_stream_core_module)
			: NULL;

	if (core == NULL)
		return NGX_OK;

	ngx_stream_phase_handler_t *at = core->phase_engine.handlers;

	while (at->handler != after_handshake)
		at++;
	for (; at[-1].checker == at->checker; at--)
		at->handler = at[-1].handler;
	at->handler = after_handshake;
	return NGX_OK;
}

static void *create_server(ngx_conf_t *cf)
{
	struct stream_server *const server = ngx_pcalloc(cf->pool, sizeof(*server));

	if (server == NULL || !settings_init(&server->settings, cf->pool))
		return NULL;
	place_init(&server->place);
	return server;
}

static char *merge_server(ngx_conf_t *cf, void *parent, void *child)
{
	struct stream_server *const outer = parent, *const server = child;

	place_merge(&server->place, &outer->place, &server->settings, true);
	return settings_merge(cf, &outer->settings, &server->settings);
}

static ngx_command_t commands[] = {
	{ngx_string("dance"), WHERE | NGX_CONF_TAKE1, set_mode, NGX_STREAM_SRV_CONF_OFFSET,
	 offsetof(struct stream_server, place.mode), settings_modes},
	{ngx_string("dance_recheck"), WHERE | NGX_CONF_FLAG, ngx_conf_set_flag_slot,
	 NGX_STREAM_SRV_CONF_OFFSET, offsetof(struct stream_server, place.recheck), NULL},
	{ngx_string("dance_grace"), WHERE | NGX_CONF_TAKE1, ngx_conf_set_msec_slot,
	 NGX_STREAM_SRV_CONF_OFFSET, offsetof(struct stream_server, place.grace), NULL},
	RULE_DIRECTIVES(AS_COMMAND) ngx_null_command,
};

static ngx_stream_module_t callbacks = {
	.preconfiguration = add_variables,
	.postconfiguration = attach,
	.create_srv_conf = create_server,
	.merge_srv_conf = merge_server,
};

ngx_module_t ngx_stream_dance_module = {
	NGX_MODULE_V1,           .ctx = &callbacks, .commands = commands, .type = NGX_STREAM_MODULE,
	.init_module = go_first,
};
