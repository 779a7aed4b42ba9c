#include "error_page.h"

#include <ctype.h>

static bool starts_with(ngx_str_t text, ngx_str_t start)
{
	return start.len > 0 && text.len >= start.len &&
	       memcmp(text.data, start.data, start.len) == 0;
}

/* `text` follows a dollar sign. The client can choose neither of these. */
static bool is_harmless_variable(ngx_str_t text)
{
	const size_t start = text.len > 0 && text.data[0] == '{';
	size_t end = start;

	while (end < text.len && (isalnum(text.data[end]) || text.data[end] == '_'))
		end++;

	const size_t length = end - start;

	return (length == strlen("status") && memcmp(text.data + start, "status", length) == 0) ||
	       (length == strlen("dance_reason") &&
		memcmp(text.data + start, "dance_reason", length) == 0);
}

static struct error_page page_written_as(ngx_str_t text)
{
	for (size_t i = 0; i < text.len && text.data[i] != '?'; i++)
		if (text.data[i] == '$' &&
		    !is_harmless_variable((ngx_str_t){text.len - i - 1, text.data + i + 1}))
			return (struct error_page){.target = {i, text.data}, .is_prefix = true};
	return (struct error_page){.target = text,
				   .is_next_uri = text.len > 0 && text.data[0] == '/'};
}

void error_page_expect(struct error_page *page, const ngx_http_request_t *request, ngx_int_t status)
{
	const ngx_http_core_loc_conf_t *const location =
		ngx_http_get_module_loc_conf(request, ngx_http_core_module);
	const ngx_array_t *const pages = request->error_page ? NULL : location->error_pages;

	*page = (struct error_page){0};
	for (ngx_uint_t i = 0; pages != NULL && i < pages->nelts; i++) {
		const ngx_http_err_page_t *const written = (ngx_http_err_page_t *)pages->elts + i;

		if (written->status == status) {
			*page = page_written_as(written->value.value);
			return;
		}
	}
}

void error_page_note_redirect(struct error_page *page, const ngx_http_request_t *request)
{
	if (page->is_next_uri)
		*page = (struct error_page){.target = request->uri};
}

static bool is_spelt_out(const struct error_page *page, ngx_str_t target)
{
	return (!page->is_prefix && target.len == page->target.len &&
		starts_with(target, page->target)) ||
	       (page->named_conf != NULL && scripts_spell_out(page->named_conf, target));
}

/* Whether the variable after the prefix had no part in it, beyond the slash that begins $uri. */
static bool is_chosen_by(ngx_str_t prefix, const ngx_http_core_loc_conf_t *location)
{
	const ngx_str_t name = location->name;

	return location->regex == NULL &&
	       (name.len <= prefix.len ||
		(name.len == prefix.len + 1 && name.data[prefix.len] == '/'));
}

bool error_page_has_location(struct error_page *page, const ngx_http_request_t *request)
{
	const ngx_http_core_loc_conf_t *const location =
		ngx_http_get_module_loc_conf(request, ngx_http_core_module);

	if (location->named) {
		if (!is_spelt_out(page, location->name))
			return false;
		page->named_conf = request->loc_conf;
		return true;
	}
	if (page->is_prefix)
		return starts_with(request->uri, page->target) &&
		       is_chosen_by(page->target, location);
	return is_spelt_out(page, request->uri);
}

bool error_page_has_file(struct error_page *page, const ngx_http_request_t *request)
{
	if ((request->method & (NGX_HTTP_GET | NGX_HTTP_HEAD)) == 0 ||
	    !is_spelt_out(page, request->uri))
		return false;
	page->is_next_uri = request->uri.data[request->uri.len - 1] == '/'; /* for its index */
	return true;
}
