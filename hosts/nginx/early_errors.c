#include "early_errors.h"

#include "visit.h"

#define VARIABLE "dance_internal_note_location"

static ngx_int_t note_location(ngx_http_request_t *request, ngx_http_variable_value_t *value,
			       uintptr_t unused)
{
	const struct settings *const settings =
		ngx_http_get_module_srv_conf(request, ngx_http_dance_module);
	const struct place *const place =
		ngx_http_get_module_loc_conf(request, ngx_http_dance_module);

	(void)unused;
	*value = (ngx_http_variable_value_t){.valid = 1, .data = (u_char *)""};
	if (place->mode == MODE_OFF)
		return NGX_OK;

	struct visit *const visit = visit_start(request, settings->verifier);

	if (visit == NULL) /* a variable can't fail its request, but nginx ends one that has this */
		request->connection->error = 1;
	else
		visit->owed_mode = ngx_max(visit->owed_mode, place->mode);
	return NGX_OK;
}

ngx_int_t early_errors_add_variable(ngx_conf_t *cf)
{
	ngx_str_t name = ngx_string(VARIABLE);
	ngx_http_variable_t *const variable =
		ngx_http_add_variable(cf, &name, NGX_HTTP_VAR_NOCACHEABLE | NGX_HTTP_VAR_NOHASH);

	if (variable == NULL)
		return NGX_ERROR;
	variable->get_handler = note_location;
	return NGX_OK;
}

static bool add_variable_to(ngx_conf_t *cf, ngx_http_err_page_t *page)
{
	const size_t size = sizeof("${" VARIABLE "}?") + page->value.value.len + page->args.len;
	ngx_str_t text = {.data = ngx_pcalloc(cf->pool, size)};

	if (text.data == NULL)
		return false;
	text.len = (size_t)(ngx_sprintf(text.data, "${" VARIABLE "}%V%s%V", &page->value.value,
					page->args.len > 0 ? "?" : "", &page->args) -
			    text.data);
	return ngx_http_compile_complex_value(&(ngx_http_compile_complex_value_t){
		       .cf = cf, .value = &text, .complex_value = &page->value}) == NGX_OK;
}

/* The pages are copied, because other locations may have inherited the same. */
bool early_errors_watch(ngx_conf_t *cf, ngx_http_core_loc_conf_t *location)
{
	const ngx_array_t *const written = location->error_pages;

	if (written == NULL)
		return true;
	location->error_pages = ngx_array_create(cf->pool, written->nelts, written->size);

	ngx_http_err_page_t *const pages =
		location->error_pages == NULL
			? NULL
			: ngx_array_push_n(location->error_pages, written->nelts);

	if (pages == NULL)
		return false;
	memcpy(pages, written->elts, written->nelts * written->size);
	for (ngx_http_err_page_t *page = pages; page < pages + written->nelts; page++)
		if ((page->status == NGX_HTTP_REQUEST_ENTITY_TOO_LARGE ||
		     page->status == NGX_HTTP_NOT_FOUND ||
		     page->status == NGX_HTTP_MOVED_PERMANENTLY) &&
		    !add_variable_to(cf, page))
			return false;
	return true;
}
