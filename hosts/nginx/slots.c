#include "slots.h"

#include "http.h"
#include "pool.h"

static ngx_int_t get_nothing(ngx_http_request_t *request, ngx_http_variable_value_t *value,
			     uintptr_t unused)
{
	(void)request, (void)value, (void)unused;
	return NGX_ERROR;
}

/* No configuration can spell this name, and nothing can look it up. */
ngx_int_t slots_reserve(ngx_conf_t *cf)
{
	static ngx_str_t name = ngx_string("dance slots");
	ngx_http_variable_t *const variable = ngx_http_add_variable(cf, &name, NGX_HTTP_VAR_NOHASH);

	if (variable == NULL)
		return NGX_ERROR;
	variable->get_handler = get_nothing;
	return ngx_http_get_variable_index(cf, &name);
}

static ngx_http_variable_value_t *variable_of(const ngx_http_request_t *request)
{
	return &request->variables[whole_of(request)->slots_variable];
}

static void end_copy(void *slots)
{
	(void)slots;
}

struct slots *slots_of_client(const ngx_http_request_t *request)
{
	return (void *)variable_of(request->main)->data;
}

/* Some subrequests have variables of their own, and a copy of one sees only those. */
struct slots *slots_find(const ngx_http_request_t *request)
{
	if (is_copy(request))
		return pool_find(request->pool, end_copy);
	variable_of(request)->data = variable_of(request->main)->data;
	return slots_of_client(request);
}

struct slots *slots_of(const ngx_http_request_t *request)
{
	struct slots *slots = slots_find(request);

	if (slots != NULL)
		return slots;
	if (is_copy(request))
		return pool_add(request->pool, end_copy, sizeof(*slots));
	if ((slots = ngx_pcalloc(request->pool, sizeof(*slots))) == NULL)
		return NULL;
	slots->connection = request->connection;
	variable_of(request->main)->data = (void *)slots;
	return slots_find(request);
}
