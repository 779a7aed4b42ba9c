#include "route.h"

#include "pool.h"

struct route {
	bool seeks_location, has_strayed;
};

static void mark_as_route(void *route)
{
	(void)route;
}

static bool has_several_modes(const ngx_http_request_t *request)
{
	const struct settings *const settings = settings_of(request);

	return settings_weakest_mode(settings) != settings_strictest_mode(settings);
}

/* NULL without memory. A search that was under way can't have ended in this new place. */
static struct route *arrive(const ngx_http_request_t *request)
{
	struct route *route = pool_find(request->pool, mark_as_route);

	if (route == NULL &&
	    (route = pool_add(request->pool, mark_as_route, sizeof(*route))) != NULL)
		route->has_strayed =
			request->uri_changes <= NGX_HTTP_MAX_URI_CHANGES; /* redirected */
	if (route != NULL)
		route->has_strayed |= route->seeks_location;
	return route;
}

ngx_int_t route_note_server(ngx_http_request_t *request)
{
	if (request != request->main || !has_several_modes(request))
		return NGX_DECLINED;

	struct route *const route = arrive(request);

	if (route == NULL)
		return NGX_ERROR;
	route->seeks_location = true;
	return NGX_DECLINED;
}

bool route_has_strayed(ngx_http_request_t *request)
{
	if (!has_several_modes(request))
		return false;

	const struct route *const route = arrive(request->main);

	return route == NULL || route->has_strayed;
}

bool route_note_pages(struct settings *settings, const ngx_http_core_loc_conf_t *location)
{
	const ngx_array_t *const *const known = settings->error_pages.elts;
	const size_t count = settings->error_pages.nelts;
	const ngx_array_t **entry;

	if (location->error_pages == NULL ||
	    (count > 0 && known[count - 1] == location->error_pages))
		return true;
	if ((entry = ngx_array_push(&settings->error_pages)) != NULL)
		*entry = location->error_pages;
	return entry != NULL;
}

static bool has_fixed_page(const ngx_array_t *pages, ngx_str_t uri)
{
	const ngx_http_err_page_t *const all = pages->elts;

	for (const ngx_http_err_page_t *page = all; page < all + pages->nelts; page++)
		if (page->value.lengths == NULL && page->value.value.len == uri.len &&
		    ngx_strncmp(page->value.value.data, uri.data, uri.len) == 0)
			return true;
	return false;
}

bool route_ends_in_fixed_page(const ngx_http_request_t *request)
{
	const struct settings *const settings = settings_of(request);
	const ngx_array_t *const *const lists = settings->error_pages.elts;

	for (ngx_uint_t i = 0; i < settings->error_pages.nelts; i++)
		if (has_fixed_page(lists[i], request->uri))
			return true;
	return false;
}

/* A subrequest that strays counts against its request. */
static ngx_int_t find_location(ngx_http_request_t *request, ngx_http_phase_handler_t *phase)
{
	struct route *const route = pool_find(request->pool, mark_as_route);

	if (route != NULL)
		route->seeks_location = true;

	const ngx_int_t status = ngx_http_core_find_config_phase(request, phase);

	/* On any other status the request has been ended, and may have been freed. */
	if (route != NULL && status == NGX_AGAIN)
		route->seeks_location = false;
	return status;
}

/* That phase takes no handlers, so we stand in for it. */
ngx_int_t route_attach(ngx_cycle_t *cycle)
{
	const ngx_http_core_main_conf_t *const core =
		ngx_http_cycle_get_module_main_conf(cycle, ngx_http_core_module);

	for (ngx_http_phase_handler_t *phase = core != NULL ? core->phase_engine.handlers : NULL;
	     phase != NULL && phase->checker != NULL; phase++)
		if (phase->checker == ngx_http_core_find_config_phase)
			phase->checker = find_location;
	return NGX_OK;
}
