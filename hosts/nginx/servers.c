#include "servers.h"

#include "worker.h"

#include <nginx.h>

struct all_servers {
	ngx_array_t of_block[BLOCK_COUNT]; /* of struct server */
	/* One of each set of rules, and beside it its verifier, or NULL if no place applies it. */
	ngx_array_t settings, verifiers;
};

extern ngx_module_t ngx_dance_module;

static void free_verifier(void *verifier)
{
	dance_verifier_free(verifier);
}

static void pass_on_warnings(ngx_conf_t *cf, const struct settings *settings,
			     const dance_config *config)
{
	for (size_t i = 0; dance_config_warning(config, i) != NULL; i++)
		ngx_log_error(NGX_LOG_WARN, cf->log, 0, "dance: %s",
			      dance_config_warning(config, i));
	if (!settings_allow_any(settings) &&
	    dance_verifier_count(settings->verifier, DANCE_COUNT_ALLOW_PATTERNS) == 0)
		ngx_log_error(NGX_LOG_WARN, cf->log, 0,
			      "dance: the allow-list is empty, so nobody is authenticated");
}

/* It is made in the master, which can read the files. It starts its thread only in a worker. */
static bool make_verifier(ngx_conf_t *cf, const struct all_servers *all, struct settings *settings,
			  dance_config *config)
{
	ngx_pool_cleanup_t *const cleanup = ngx_pool_cleanup_add(cf->pool, 0);

	if (cleanup == NULL)
		return false;
	if (dance_verifier_new_sharing(&settings->verifier, config, all->verifiers.elts,
				       all->verifiers.nelts) != DANCE_OK) {
		ngx_log_error(NGX_LOG_EMERG, cf->log, 0, "dance: %s", dance_config_error(config));
		return false;
	}
	cleanup->handler = free_verifier;
	cleanup->data = settings->verifier;
	pass_on_warnings(cf, settings, config);
	return true;
}

static bool remember(struct all_servers *all, const struct settings *settings)
{
	const struct settings **const entry = ngx_array_push(&all->settings);
	dance_verifier **const verifier = ngx_array_push(&all->verifiers);

	if (entry == NULL || verifier == NULL)
		return false;
	*entry = settings;
	*verifier = settings->verifier;
	return true;
}

/* Servers with the same rules have one verifier, and so one verdict on a connection. */
static bool give_verifier(ngx_conf_t *cf, struct all_servers *all, struct settings *settings)
{
	const struct settings *const *const known = all->settings.elts;

	for (ngx_uint_t i = 0; i < all->settings.nelts; i++) {
		if (settings_are_alike(known[i], settings)) {
			settings->verifier = known[i]->verifier;
			return true;
		}
	}

	dance_config *const config = dance_config_new();
	const bool made =
		settings_apply(settings, config, cf->log) &&
		(!settings_are_used(settings) || make_verifier(cf, all, settings, config));

	dance_config_free(config);
	return made && remember(all, settings);
}

static bool any_is_used(const ngx_array_t *servers)
{
	const struct server *const all = servers->elts;

	for (ngx_uint_t i = 0; i < servers->nelts; i++)
		if (settings_are_used(all[i].settings))
			return true;
	return false;
}

ngx_int_t servers_add(ngx_conf_t *cf, enum block block, const struct settings *outer,
		      const ngx_array_t *core_confs, describe_fn *describe)
{
	struct all_servers *const all = (void *)ngx_get_conf(cf->cycle->conf_ctx, ngx_dance_module);
	void *const *const confs = core_confs->elts;

	for (ngx_uint_t i = 0; i < core_confs->nelts; i++) {
		struct server *const server = ngx_array_push(&all->of_block[block]);

		if (server == NULL)
			return NGX_ERROR;
		*server = describe(confs[i]);
		if (!give_verifier(cf, all, server->settings))
			return NGX_ERROR;
		if (server->settings->has_own && !settings_are_used(server->settings))
			settings_warn_of_disuse(server->settings, cf->log);
	}
	if (!any_is_used(&all->of_block[block]))
		settings_warn_of_disuse(outer, cf->log);
	return NGX_OK;
}

static void *create_conf(ngx_cycle_t *cycle)
{
	ngx_pool_t *const pool = cycle->pool;
	struct all_servers *const all = ngx_palloc(pool, sizeof(*all));
	bool made = all != NULL &&
		    ngx_array_init(&all->settings, pool, 4, sizeof(void *)) == NGX_OK &&
		    ngx_array_init(&all->verifiers, pool, 4, sizeof(void *)) == NGX_OK;

	for (size_t block = 0; made && block < BLOCK_COUNT; block++)
		made = ngx_array_init(&all->of_block[block], pool, 4, sizeof(struct server)) ==
		       NGX_OK;
	return made ? all : NULL;
}

static void warn_of_old_workers(const ngx_array_t *servers, ngx_cycle_t *cycle)
{
	const ngx_core_conf_t *const core = (void *)ngx_get_conf(cycle->conf_ctx, ngx_core_module);
	const struct server *const all = servers->elts;

	for (ngx_uint_t i = 0; core->shutdown_timeout == 0 && i < servers->nelts; i++)
		if (settings_recheck_zone_file(all[i].settings)) {
			ngx_log_error(
				NGX_LOG_WARN, cycle->log, 0,
				"dance: a reload of \"dance_zone_file\" does not close a revoked "
				"client's open connections; set \"worker_shutdown_timeout\"");
			return;
		}
}

static char *finish_conf(ngx_cycle_t *cycle, void *conf)
{
	const struct all_servers *const all = conf;
	const ngx_array_t *const http = &all->of_block[BLOCK_HTTP];
	const ngx_array_t *const stream = &all->of_block[BLOCK_STREAM];
	/* Where stream has `pass`, one of its servers may shake hands for an http server. */
	const bool has_pass = nginx_version >= 1025005;

	warn_of_old_workers(http, cycle);
	warn_of_old_workers(stream, cycle);
	if (any_is_used(http) && !contexts_prepare(http, cycle->log))
		return NGX_CONF_ERROR;
	if ((any_is_used(stream) || (has_pass && any_is_used(http))) &&
	    !contexts_prepare(stream, cycle->log))
		return NGX_CONF_ERROR;
	return NGX_CONF_OK;
}

static ngx_core_module_t callbacks = {ngx_string("dance"), create_conf, finish_conf};

ngx_module_t ngx_dance_module = {
	NGX_MODULE_V1,
	.ctx = &callbacks,
	.type = NGX_CORE_MODULE,
	.exit_process = worker_exit,
};
