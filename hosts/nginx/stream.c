/* The stream module: a session is judged after its handshake, and closed when its record goes. */
#include "contexts.h"
#include "judgement.h"

#include <nginx.h>
#include <ngx_stream.h>

/* Debian's stream is itself a module. This file must load without it. */
#pragma weak ngx_stream_module
#pragma weak ngx_stream_core_module
#pragma weak ngx_stream_ssl_module
#pragma weak ngx_stream_add_variable
#pragma weak ngx_stream_core_run_phases

#if nginx_version < 1025005
typedef ngx_stream_ssl_conf_t ngx_stream_ssl_srv_conf_t;
#endif

#define WHERE (NGX_STREAM_MAIN_CONF | NGX_STREAM_SRV_CONF)
#define AS_COMMAND(name, arguments, group, set)                                                    \
	{ngx_string("dance_" #name),                                                               \
	 WHERE | (arguments),                                                                      \
	 settings_add,                                                                             \
	 NGX_STREAM_SRV_CONF_OFFSET,                                                               \
	 0,                                                                                        \
	 NULL},

extern ngx_module_t ngx_stream_dance_module;

static void resume(void *session)
{
	ngx_stream_core_run_phases(session);
}

static ngx_int_t on_session(ngx_stream_session_t *session)
{
	const struct settings *const settings =
		ngx_stream_get_module_srv_conf(session, ngx_stream_dance_module);
	ngx_connection_t *const connection = session->connection;

	if (settings->verifier == NULL)
		return NGX_DECLINED;

	struct judgement *judgement = judgement_in(connection->pool);

	if (judgement == NULL &&
	    (judgement = judgement_start(settings, connection, connection->pool, resume,
					 session)) == NULL)
		return NGX_ERROR;
	if (judgement->access == ACCESS_WAITING)
		return NGX_DONE;
	if (judgement->access == ACCESS_GRANTED)
		return judgement_watch(judgement) ? NGX_DECLINED : NGX_ERROR;
	return judgement->access == ACCESS_FORBIDDEN ? NGX_STREAM_FORBIDDEN
						     : NGX_STREAM_SERVICE_UNAVAILABLE;
}

static ngx_int_t get_variable(ngx_stream_session_t *session, ngx_stream_variable_value_t *value,
			      uintptr_t field)
{
	return judgement_variable(judgement_in(session->connection->pool), value, field);
}

static bool was_loaded_after_stream(void)
{
	return &ngx_stream_module != NULL;
}

static ngx_int_t add_variables(ngx_conf_t *cf)
{
	ngx_str_t names[] = {ngx_string("dance_name"), ngx_string("dance_reason")};

	for (size_t i = 0; i < 2 && was_loaded_after_stream(); i++) {
		ngx_stream_variable_t *const variable =
			ngx_stream_add_variable(cf, &names[i], NGX_STREAM_VAR_NOCACHEABLE);

		if (variable == NULL)
			return NGX_ERROR;
		variable->get_handler = get_variable;
		variable->data = i == 0 ? offsetof(struct judgement, name)
					: offsetof(struct judgement, reason);
	}
	return NGX_OK;
}

static char *set_mode(ngx_conf_t *cf, ngx_command_t *command, void *conf)
{
	return was_loaded_after_stream()
		       ? ngx_conf_set_enum_slot(cf, command, conf)
		       : "needs ngx_stream_module to be loaded before this module";
}

static struct tls_server describe(void *core_conf)
{
	void **const confs = ((ngx_stream_core_srv_conf_t *)core_conf)->ctx->srv_conf;
	const ngx_stream_ssl_srv_conf_t *const tls = confs[ngx_stream_ssl_module.ctx_index];

	return (struct tls_server){confs[ngx_stream_dance_module.ctx_index], tls->ssl.ctx,
				   tls->verify != 0, (tls->protocols & NGX_SSL_TLSv1_3) != 0};
}

/* This is the first phase after the handshake, and the handler that was added last runs first. */
static ngx_int_t attach(ngx_conf_t *cf)
{
	if (!was_loaded_after_stream())
		return NGX_OK;

	ngx_stream_core_main_conf_t *const core =
		ngx_stream_conf_get_module_main_conf(cf, ngx_stream_core_module);
	ngx_stream_handler_pt *const handler =
		ngx_array_push(&core->phases[NGX_STREAM_PREREAD_PHASE].handlers);

	if (handler == NULL)
		return NGX_ERROR;
	*handler = on_session;
	return contexts_prepare(cf, &core->servers, describe);
}

static ngx_command_t commands[] = {
	{ngx_string("dance"), WHERE | NGX_CONF_TAKE1, set_mode, NGX_STREAM_SRV_CONF_OFFSET,
	 offsetof(struct settings, mode), settings_modes},
	{ngx_string("dance_grace"), WHERE | NGX_CONF_TAKE1, ngx_conf_set_msec_slot,
	 NGX_STREAM_SRV_CONF_OFFSET, offsetof(struct settings, grace), NULL},
	RULE_DIRECTIVES(AS_COMMAND) ngx_null_command,
};

static ngx_stream_module_t callbacks = {
	.preconfiguration = add_variables,
	.postconfiguration = attach,
	.create_srv_conf = settings_create,
	.merge_srv_conf = settings_merge,
};

ngx_module_t ngx_stream_dance_module = {
	NGX_MODULE_V1,
	.ctx = &callbacks,
	.commands = commands,
	.type = NGX_STREAM_MODULE,
};
