/* The http module: each request is judged by its own server block, before any other phase. */
#include "contexts.h"
#include "judgement.h"

#include <ngx_http.h>

#define WHERE (NGX_HTTP_MAIN_CONF | NGX_HTTP_SRV_CONF)
#define AS_COMMAND(name, arguments, group, set)                                                    \
	{ngx_string("dance_" #name),                                                               \
	 WHERE | (arguments),                                                                      \
	 settings_add,                                                                             \
	 NGX_HTTP_SRV_CONF_OFFSET,                                                                 \
	 0,                                                                                        \
	 NULL},

enum {
	HTTP_TOO_EARLY = 425 /* RFC 8470 */
};

extern ngx_module_t ngx_http_dance_module;

static ngx_int_t outcome(ngx_http_request_t *request, const struct judgement *judgement)
{
	if (judgement->access != ACCESS_WAITING)
		return judgement->access == ACCESS_GRANTED     ? NGX_DECLINED
		       : judgement->access == ACCESS_FORBIDDEN ? NGX_HTTP_FORBIDDEN
							       : NGX_HTTP_SERVICE_UNAVAILABLE;
	request->read_event_handler = ngx_http_test_reading;
	request->write_event_handler = ngx_http_request_empty_handler;
	return NGX_DONE;
}

static void resume(void *context)
{
	ngx_http_request_t *const request = context;
	ngx_connection_t *const connection = request->connection;
	const ngx_int_t status = outcome(request, judgement_in(request->pool));

	ngx_http_set_log_request(connection->log, request);
	request->read_event_handler = ngx_http_block_reading;
	request->write_event_handler = ngx_http_core_run_phases;
	if (status == NGX_DECLINED)
		ngx_http_core_run_phases(request);
	else
		ngx_http_finalize_request(request, status);
	ngx_http_run_posted_requests(connection);
}

/* A request is judged once. One that was refused comes here again only for its error_page. */
static ngx_int_t on_request(ngx_http_request_t *request)
{
	const struct settings *const settings =
		ngx_http_get_module_srv_conf(request, ngx_http_dance_module);

	if (settings->verifier == NULL || request != request->main)
		return NGX_DECLINED;

	const struct judgement *judgement = judgement_in(request->pool);

	if (judgement != NULL && judgement->access != ACCESS_WAITING)
		return NGX_DECLINED;
	/* Early data proves nothing. The default server may allow it, whatever this one says. */
	if (settings->mode == MODE_ON && request->connection->ssl != NULL &&
	    request->connection->ssl->in_early)
		return HTTP_TOO_EARLY;
	if (judgement == NULL)
		judgement = judgement_start(settings, request->connection, request->pool, resume,
					    request);
	return judgement != NULL ? outcome(request, judgement) : NGX_HTTP_INTERNAL_SERVER_ERROR;
}

static ngx_int_t get_variable(ngx_http_request_t *request, ngx_http_variable_value_t *value,
			      uintptr_t field)
{
	return judgement_variable(judgement_in(request->main->pool), value, field);
}

static ngx_int_t add_variables(ngx_conf_t *cf)
{
	ngx_str_t names[] = {ngx_string("dance_name"), ngx_string("dance_reason")};

	for (size_t i = 0; i < 2; i++) {
		ngx_http_variable_t *const variable =
			ngx_http_add_variable(cf, &names[i], NGX_HTTP_VAR_NOCACHEABLE);

		if (variable == NULL)
			return NGX_ERROR;
		variable->get_handler = get_variable;
		variable->data = i == 0 ? offsetof(struct judgement, name)
					: offsetof(struct judgement, reason);
	}
	return NGX_OK;
}

static struct tls_server describe(void *core_conf)
{
	void **const confs = ((ngx_http_core_srv_conf_t *)core_conf)->ctx->srv_conf;
	const ngx_http_ssl_srv_conf_t *const tls = confs[ngx_http_ssl_module.ctx_index];

	return (struct tls_server){confs[ngx_http_dance_module.ctx_index], tls->ssl.ctx,
				   tls->verify != 0, (tls->protocols & NGX_SSL_TLSv1_3) != 0};
}

/*
 * A request that nginx rejects early skips the first phase, and its error_page starts at one of the
 * others. In each phase the handler that was added last runs first, and modules are loaded last.
 */
static ngx_int_t attach(ngx_conf_t *cf)
{
	static const ngx_http_phases phases[] = {
		NGX_HTTP_POST_READ_PHASE, NGX_HTTP_SERVER_REWRITE_PHASE, NGX_HTTP_REWRITE_PHASE};
	ngx_http_core_main_conf_t *const core =
		ngx_http_conf_get_module_main_conf(cf, ngx_http_core_module);

	for (size_t i = 0; i < sizeof(phases) / sizeof(phases[0]); i++) {
		ngx_http_handler_pt *const handler =
			ngx_array_push(&core->phases[phases[i]].handlers);

		if (handler == NULL)
			return NGX_ERROR;
		*handler = on_request;
	}
	return contexts_prepare(cf, &core->servers, describe);
}

static ngx_command_t commands[] = {
	{ngx_string("dance"), WHERE | NGX_CONF_TAKE1, ngx_conf_set_enum_slot,
	 NGX_HTTP_SRV_CONF_OFFSET, offsetof(struct settings, mode), settings_modes},
	RULE_DIRECTIVES(AS_COMMAND) ngx_null_command,
};

static ngx_http_module_t callbacks = {
	.preconfiguration = add_variables,
	.postconfiguration = attach,
	.create_srv_conf = settings_create,
	.merge_srv_conf = settings_merge,
};

ngx_module_t ngx_http_dance_module = {
	NGX_MODULE_V1,
	.ctx = &callbacks,
	.commands = commands,
	.type = NGX_HTTP_MODULE,
	.exit_process = judgement_exit_worker,
};
