#include "error_page.h"

#include "http.h"

#define INDEX "index.html"

static const ngx_http_core_loc_conf_t *location_of(const ngx_http_request_t *request)
{
	return ngx_http_get_module_loc_conf(request, ngx_http_core_module);
}

static bool starts_with(ngx_str_t text, ngx_str_t start)
{
	return start.len > 0 && text.len >= start.len &&
	       memcmp(text.data, start.data, start.len) == 0;
}

static struct error_page page_written_as(ngx_str_t text)
{
	const size_t fixed = scripts_fixed_length(text);

	if (fixed < text.len)
		return (struct error_page){.target = {fixed, text.data}, .is_prefix = true};
	return (struct error_page){.target = text,
				   .is_next_uri = text.len > 0 && text.data[0] == '/'};
}

void error_page_expect(struct error_page *page, const ngx_http_request_t *request, ngx_int_t status)
{
	const ngx_array_t *const pages =
		request->error_page ? NULL : location_of(request)->error_pages;

	*page = (struct error_page){0};
	for (ngx_uint_t i = 0; pages != NULL && i < pages->nelts; i++) {
		const ngx_http_err_page_t *const written = (ngx_http_err_page_t *)pages->elts + i;

		if (written->status == status) {
			*page = page_written_as(written->value.value);
			return;
		}
	}
}

static ngx_str_t where_is(const ngx_http_request_t *request)
{
	return location_of(request)->named ? location_of(request)->name : request->uri;
}

/* Only $status and $dance_reason are worked out, since a `map` would keep its value. */
static bool is_written_for(ngx_http_complex_value_t *written, ngx_http_request_t *request)
{
	ngx_str_t text = written->value;

	return !page_written_as(text).is_prefix &&
	       (memchr(text.data, '?', text.len) != NULL ||
		ngx_http_complex_value(request, written, &text) == NGX_OK) &&
	       scripts_has_path(text, where_is(request));
}

bool error_page_is_among(const ngx_array_t *pages, ngx_http_request_t *request)
{
	for (ngx_uint_t i = 0; i < pages->nelts; i++)
		if (is_written_for(&((ngx_http_err_page_t *)pages->elts)[i].value, request))
			return true;
	return false;
}

void error_page_begin_here(struct error_page *page, const ngx_http_request_t *request)
{
	*page = (struct error_page){.target = where_is(request)};
}

void error_page_note_redirect(struct error_page *page, const ngx_http_request_t *request)
{
	if (page->is_next_uri)
		*page = (struct error_page){.target = request->uri};
}

static bool is_index_of(ngx_str_t target, ngx_str_t folder)
{
	return starts_with(target, folder) && folder.data[folder.len - 1] == '/' &&
	       target.len == folder.len + strlen(INDEX) &&
	       memcmp(target.data + folder.len, INDEX, strlen(INDEX)) == 0;
}

static bool is_page_or_its_index(ngx_str_t target, ngx_str_t page)
{
	return (target.len == page.len && starts_with(target, page)) || is_index_of(target, page);
}

/* After a location's script: whether that has changed the URI, and to a fixed one. */
static bool was_rewritten(struct error_page *page, const ngx_http_request_t *request)
{
	const u_char *const before = page->uri_before_script;

	page->uri_before_script = NULL;
	return before != NULL && before != request->uri.data &&
	       scripts_rewrite_to(page->own_conf, request->uri);
}

static ngx_str_t without_slash(ngx_str_t path)
{
	return (ngx_str_t){path.len - (path.len > 0 && path.data[path.len - 1] == '/'), path.data};
}

/* Whether the variable after the prefix has had no part in choosing the location. */
static bool is_named_by(ngx_str_t prefix, const ngx_http_core_loc_conf_t *location)
{
	const ngx_str_t name = without_slash(location->name);

	return location->regex == NULL && name.len == without_slash(prefix).len &&
	       starts_with(prefix, name);
}

bool error_page_has_location(struct error_page *page, ngx_http_request_t *request)
{
	const ngx_http_core_loc_conf_t *const location = location_of(request);

	if (page->is_prefix)
		return !location->named && is_named_by(page->target, location);
	if (!was_rewritten(page, request) && !is_index_of(where_is(request), page->rewritten) &&
	    !is_page_or_its_index(where_is(request), page->target) &&
	    !(page->own_conf != NULL &&
	      scripts_fall_back_on(page->own_conf, request, where_is(request))))
		return false;
	/* What led here stays the page, so that the file of that name may be read. */
	error_page_begin_here(page, request);
	if (error_page_owns_location(request)) {
		page->own_conf = request->loc_conf;
		page->uri_before_script = request->uri.data;
	}
	return true;
}

/* "location /" and a pattern catch the page among much else, and so does one that is guarded. */
bool error_page_owns_location(const ngx_http_request_t *request)
{
	const ngx_http_core_loc_conf_t *const location = location_of(request);
	const struct place *const place = place_of(request);

	return (!place->has_own_mode || place->mode != MODE_ON) && !location->noname &&
	       (location->named || location->internal ||
		(location->regex == NULL && location->name.len > 1));
}

/* proxy_pass and its like are content handlers, and files are served by the phase itself. */
bool error_page_has_no_back_end(struct error_page *page, ngx_http_request_t *request)
{
	if (was_rewritten(page, request))
		page->rewritten = request->uri;
	return request->content_handler == NULL;
}

/* Whether the request only reads, and from a root that the client can't choose. */
static bool may_read(const ngx_http_request_t *request)
{
	const ngx_http_core_loc_conf_t *const location = location_of(request);

	return (request->method & (NGX_HTTP_GET | NGX_HTTP_HEAD)) != 0 &&
	       (location->root_lengths == NULL ||
		scripts_fixed_length(location->root) == location->root.len);
}

/* Under `alias`, nginx puts the location's prefix before the name. */
static bool is_tried(const struct error_page *page, ngx_http_request_t *request)
{
	const ngx_str_t uri = request->uri;
	const size_t prefix = ngx_min(location_of(request)->alias, uri.len);

	return scripts_try_file(page->own_conf, request, uri) ||
	       scripts_try_file(page->own_conf, request,
				(ngx_str_t){uri.len - prefix, uri.data + prefix});
}

bool error_page_has_file(struct error_page *page, ngx_http_request_t *request)
{
	return may_read(request) && !page->is_prefix &&
	       (is_page_or_its_index(request->uri, page->target) ||
		is_page_or_its_index(request->uri, page->rewritten) ||
		(page->own_conf != NULL && is_tried(page, request)));
}

static ngx_int_t go_to_index(struct error_page *page, ngx_http_request_t *request)
{
	const size_t size = request->uri.len + strlen(INDEX);
	u_char *const index = ngx_pnalloc(request->pool, size);

	if (index == NULL)
		return NGX_ERROR;
	ngx_sprintf(index, "%V" INDEX, &request->uri);
	*page = (struct error_page){.target = {size, index}};
	return ngx_http_internal_redirect(request, &page->target, NULL);
}

/* We run the rest of the phase, since its own 404 or 301 would hide a temporary refusal. */
ngx_int_t error_page_send_file(struct error_page *page, ngx_http_request_t *request)
{
	ngx_int_t status = NGX_DECLINED;

	if (without_slash(request->uri).len < request->uri.len)
		return go_to_index(page, request);
	while (status == NGX_DECLINED && next_phase(request)->checker != NULL) {
		request->phase_handler++;
		status = phase_of(request)->handler(request);
	}
	if (status < NGX_HTTP_SPECIAL_RESPONSE || request->header_sent)
		return status;
	take_back_reply(request);
	return NGX_DECLINED;
}
