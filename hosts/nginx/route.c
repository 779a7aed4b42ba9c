#include "route.h"

#include "pool.h"

struct route {
	bool seeks_location, has_strayed;
	struct error_page page;
};

static void mark_as_route(void *route)
{
	(void)route;
}

static bool has_several_modes(const ngx_http_request_t *request)
{
	const struct settings *const settings = settings_of(request);

	return settings->weakest_mode != settings->strictest.mode;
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

static bool is_written_page(ngx_http_request_t *request)
{
	const struct settings *const settings = settings_of(request);
	const ngx_array_t *const *const lists = settings->error_pages.elts;

	for (ngx_uint_t i = 0; i < settings->error_pages.nelts; i++)
		if (error_page_is_among(lists[i], request))
			return true;
	return false;
}

/* nginx does not say which error_page it took, so any of the server's will do. */
bool route_leads_to_page(ngx_http_request_t *request, error_page_step *step)
{
	struct route *const route = pool_find(request->pool, mark_as_route);

	if (route == NULL || request != request->main)
		return false;
	if (route->page.target.len == 0 && is_written_page(request))
		error_page_begin_here(&route->page, request);
	return step(&route->page, request);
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
