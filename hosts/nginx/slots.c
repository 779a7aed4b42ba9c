#include "slots.h"

#include "http.h"

static ngx_int_t get_nothing(ngx_http_request_t *request, ngx_http_variable_value_t *value,
			     uintptr_t unused)
{
	(void)request, (void)value, (void)unused;
	return NGX_ERROR;
}

/* No configuration can spell these names, and nothing can look them up. */
ngx_int_t slots_reserve(struct slots *slots, ngx_conf_t *cf)
{
	static ngx_str_t names[SLOT_COUNT] = {ngx_string("dance owner"), ngx_string("dance visit"),
					      ngx_string("dance renewal"),
					      ngx_string("dance routes")};

	for (size_t i = 0; i < SLOT_COUNT; i++) {
		ngx_http_variable_t *const variable =
			ngx_http_add_variable(cf, &names[i], NGX_HTTP_VAR_NOHASH);

		if (variable == NULL ||
		    (slots->variables[i] = ngx_http_get_variable_index(cf, &names[i])) == NGX_ERROR)
			return NGX_ERROR;
		variable->get_handler = get_nothing;
	}
	return NGX_OK;
}

static ngx_http_variable_value_t *variable_of(const ngx_http_request_t *request, enum slot slot)
{
	return &request->main->variables[whole_of(request)->slots.variables[slot]];
}

const ngx_http_request_t *slots_owner(const ngx_http_request_t *request)
{
	ngx_http_variable_value_t *const owner = variable_of(request, SLOT_OWNER);

	if (owner->data == NULL)
		owner->data = (void *)request->main;
	return (void *)owner->data;
}

bool slots_are_borrowed(const ngx_http_request_t *request)
{
	return slots_owner(request) != request->main;
}

void *slot_get(const ngx_http_request_t *request, enum slot slot)
{
	return variable_of(request, slot)->data;
}

void slot_set(const ngx_http_request_t *request, enum slot slot, void *pointer)
{
	if (!slots_are_borrowed(request))
		variable_of(request, slot)->data = pointer;
}
