#include "error_page.h"

static const u_char *fixed_page_for(const ngx_array_t *error_pages, ngx_int_t status)
{
	for (ngx_uint_t i = 0; error_pages != NULL && i < error_pages->nelts; i++) {
		const ngx_http_err_page_t *const page =
			(ngx_http_err_page_t *)error_pages->elts + i;

		if (page->status == status)
			return page->value.lengths == NULL ? page->value.value.data : NULL;
	}
	return NULL;
}

void error_page_expect(struct visit *visit, const ngx_http_request_t *request, ngx_int_t status)
{
	const ngx_http_core_loc_conf_t *const location =
		ngx_http_get_module_loc_conf(request, ngx_http_core_module);

	visit->is_refused = true;
	visit->refused_uri = request->uri;
	visit->fixed_page = fixed_page_for(location->error_pages, status);
}

static ngx_str_t last_segment(ngx_str_t uri)
{
	size_t end = uri.len, start;

	while (end > 0 && uri.data[end - 1] == '/')
		end--;
	for (start = end; start > 0 && uri.data[start - 1] != '/';)
		start--;
	return (ngx_str_t){end - start, start > 0 ? uri.data + start : uri.data};
}

/* Whether one of its segments is `name`, perhaps with a suffix such as ".html". */
static bool has_segment(ngx_str_t uri, ngx_str_t name)
{
	for (size_t start = 1, end = 1 + name.len; end <= uri.len; start++, end++)
		if (uri.data[start - 1] == '/' &&
		    memcmp(uri.data + start, name.data, name.len) == 0 &&
		    (end == uri.len || uri.data[end] == '/' || uri.data[end] == '.'))
			return true;
	return false;
}

bool error_page_is_clients_choice(const struct visit *visit, const ngx_http_request_t *request)
{
	const ngx_str_t uri = request->uri, asked_for = last_segment(visit->refused_uri);

	if (uri.len > 0 && uri.data == visit->fixed_page)
		return false;
	return uri.len == 0 || uri.data[uri.len - 1] == '/' ||
	       (asked_for.len > 0 && has_segment(uri, asked_for));
}
