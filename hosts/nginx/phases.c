#include "phases.h"

#include "gates.h"

void *phases_create(ngx_conf_t *cf)
{
	return ngx_pcalloc(cf->pool, sizeof(struct whole));
}

/* It is the one module of nginx's that has the same handler in these two phases. */
static ngx_http_handler_pt find_real_ip(const ngx_http_core_main_conf_t *core)
{
	const ngx_array_t *const early = &core->phases[NGX_HTTP_POST_READ_PHASE].handlers;
	const ngx_array_t *const late = &core->phases[NGX_HTTP_PREACCESS_PHASE].handlers;

	for (ngx_uint_t i = 0; early->nelts > 0 && i < late->nelts; i++)
		if (((ngx_http_handler_pt *)late->elts)[i] == *(ngx_http_handler_pt *)early->elts)
			return *(ngx_http_handler_pt *)early->elts;
	return NULL;
}

static const struct {
	ngx_http_phases phase;
	ngx_http_handler_pt handler;
} gates[] = {{NGX_HTTP_SERVER_REWRITE_PHASE, gate_at_server},
	     {NGX_HTTP_REWRITE_PHASE, gate_at_location},
	     {NGX_HTTP_PREACCESS_PHASE, gate_before_access},
	     {NGX_HTTP_CONTENT_PHASE, gate_before_files}};

#define GATE_COUNT (sizeof(gates) / sizeof(gates[0]))

ngx_int_t phases_attach(ngx_conf_t *cf)
{
	ngx_http_core_main_conf_t *const core =
		ngx_http_conf_get_module_main_conf(cf, ngx_http_core_module);
	struct whole *const whole = ngx_http_conf_get_module_main_conf(cf, ngx_http_dance_module);

	if ((whole->slots_variable = slots_reserve(cf)) == NGX_ERROR)
		return NGX_ERROR;
	whole->real_ip = find_real_ip(core);
	whole->rewrite = *(ngx_http_handler_pt *)core->phases[NGX_HTTP_REWRITE_PHASE].handlers.elts;
	for (size_t i = 0; i < GATE_COUNT; i++) {
		ngx_http_handler_pt *const handler =
			ngx_array_push(&core->phases[gates[i].phase].handlers);

		if (handler == NULL)
			return NGX_ERROR;
		*handler = gates[i].handler;
	}
	return NGX_OK;
}

/* The handlers of one phase are those that have the same `next`. */
static void put_first(ngx_http_phase_handler_t *first, ngx_http_handler_pt gate)
{
	ngx_http_phase_handler_t *at = first;

	while (at->handler != gate)
		at++;
	for (; at > first && at[-1].checker == at->checker && at[-1].next == at->next; at--)
		at->handler = at[-1].handler;
	at->handler = gate;
}

/* Lua adds no handler under `nginx -t`, and the usual error log leaves out warnings. */
static void warn_of_shut_locations(const ngx_http_core_main_conf_t *core, ngx_log_t *log)
{
	ngx_http_core_srv_conf_t *const *const servers = core->servers.elts;

	for (ngx_uint_t i = 0; i < core->servers.nelts; i++) {
		const ngx_http_conf_ctx_t *const confs = servers[i]->ctx;
		const struct settings *const settings =
			ngx_http_get_module_srv_conf(confs, ngx_http_dance_module);
		const struct place *const place =
			ngx_http_get_module_loc_conf(confs, ngx_http_dance_module);

		if (place->mode != settings->weakest_mode)
			ngx_log_error(
				NGX_LOG_ERR, log, 0,
				"dance: another module's script runs before a location is "
				"chosen, so only an error page can be more open than its server, "
				"in %s:%ui",
				servers[i]->file_name, servers[i]->line);
	}
}

ngx_int_t phases_put_gates_first(ngx_cycle_t *cycle)
{
	const ngx_http_core_main_conf_t *const core =
		ngx_http_cycle_get_module_main_conf(cycle, ngx_http_core_module);
	struct whole *const whole =
		ngx_http_cycle_get_module_main_conf(cycle, ngx_http_dance_module);

	if (core == NULL)
		return NGX_OK;
	for (size_t i = 0; i < GATE_COUNT; i++)
		put_first(core->phase_engine.handlers, gates[i].handler);
	/* Besides our gate, and nginx's own. */
	whole->has_foreign_script = core->phases[NGX_HTTP_SERVER_REWRITE_PHASE].handlers.nelts > 2;
	if (whole->has_foreign_script)
		warn_of_shut_locations(core, cycle->log);
	return NGX_OK;
}
