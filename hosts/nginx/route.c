#include "route.h"

enum {
	/* nginx counts `uri_changes` down from here, by one for each redirect of any kind. */
	NO_REDIRECT_YET = NGX_HTTP_MAX_URI_CHANGES + 1,
	NO_GATE_YET
};

/* A request's or a subrequest's. */
struct route {
	const ngx_http_request_t *request;
	struct route *older;
	unsigned passed_at; /* `uri_changes` when it last passed a location's gate */
	bool has_strayed;
	struct error_page page;
};

/* After a cycle has used up the count, a post_action takes it round again. */
static bool is_unredirected(const ngx_http_request_t *request)
{
	return request->uri_changes == NO_REDIRECT_YET && !request->post_action;
}

static struct route *find_route(const ngx_http_request_t *request)
{
	const struct slots *const slots = slots_find(request);
	struct route *route = slots != NULL ? slots->routes : NULL;

	while (route != NULL && route->request != request)
		route = route->older;
	return route;
}

/* Its parent is a copy, whose context is the client's request's, until nchan clears it. */
static bool is_hook(const ngx_http_request_t *request)
{
	return is_copy(request) && request->parent == request->main;
}

static bool begins_astray(const ngx_http_request_t *request)
{
	if (!is_hook(request))
		return request == request->main && !is_unredirected(request);

	const struct route *const original =
		ngx_http_get_module_ctx(request->parent, ngx_http_dance_module);

	return original == NULL || original->has_strayed;
}

/* A subrequest that skips the server's phase is a clone, and starts past its parent's gates. */
static struct route *add_route(const ngx_http_request_t *request)
{
	struct slots *const slots = slots_of(request);
	struct route *const route = ngx_palloc(request->pool, sizeof(*route));
	const bool is_main = request == request->main;

	if (slots == NULL || route == NULL)
		return NULL;
	*route = (struct route){.request = request,
				.older = slots->routes,
				.passed_at = is_main ? NO_GATE_YET : NO_REDIRECT_YET,
				.has_strayed = begins_astray(request)};
	slots->routes = route;
	return route;
}

/* Brings it up to date. NULL without memory. */
static struct route *route_of(const ngx_http_request_t *request)
{
	struct route *route = ngx_http_get_module_ctx(request, ngx_http_dance_module);

	if (route == NULL && !is_unredirected(request))
		route = find_route(request);
	if (route == NULL && (route = add_route(request)) == NULL)
		return NULL;
	ngx_http_set_ctx(request, route, ngx_http_dance_module);
	route->has_strayed |= route->passed_at - request->uri_changes > 1;
	return route;
}

static bool route_matters(const ngx_http_request_t *request)
{
	return settings_of(request)->has_unlike_places;
}

bool route_note_server(const ngx_http_request_t *request)
{
	if (!route_matters(request) || !is_unredirected(request))
		return true;

	struct route *const route = route_of(request);

	if (route != NULL)
		route->passed_at = NO_GATE_YET;
	return route != NULL;
}

void route_note_gate(const ngx_http_request_t *request)
{
	struct route *const route = route_matters(request) ? route_of(request) : NULL;

	if (route != NULL)
		route->passed_at = request->uri_changes;
}

bool route_has_strayed(const ngx_http_request_t *request)
{
	for (; request != NULL && route_matters(request); request = request->parent) {
		const struct route *const route = route_of(request);

		if (route == NULL || route->has_strayed)
			return true;
		if (is_hook(request))
			break;
	}
	return false;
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
	struct route *const route = request == request->main ? route_of(request) : NULL;

	if (route == NULL)
		return false;
	if (step == error_page_has_location && is_written_page(request))
		error_page_begin_here(&route->page, request);
	return step(&route->page, request);
}
