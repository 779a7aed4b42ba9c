/*
 * Tells a refusal's error page from anything else that its request may be led to. The page is what
 * the operator spelt out: the target of error_page, and if that has a location of its own, the
 * targets of `rewrite` and `try_files` there. What a variable chooses, the client may have chosen.
 */
#ifndef NGINX_ERROR_PAGE_H
#define NGINX_ERROR_PAGE_H

#include "scripts.h"

struct error_page {
	ngx_str_t target;    /* a URI or a location's name; empty if there is no page */
	bool is_prefix;      /* a variable follows it */
	bool is_next_uri;    /* the redirect that is about to be made gives the target */
	void **own_conf;     /* of its own location, once that has been entered */
	ngx_str_t rewritten; /* the file that a `rewrite` there has chosen */
	const u_char *uri_before_script; /* while that location's script may be running */
};

/* Before the request is refused with this status. */
void error_page_expect(struct error_page *page, const ngx_http_request_t *request,
		       ngx_int_t status);
/* After a redirect, and before the server's script can change the URI. */
void error_page_note_redirect(struct error_page *page, const ngx_http_request_t *request);
/* For a request that nginx has redirected by itself: whether one of `pages` spells out where to. */
bool error_page_is_among(const ngx_array_t *pages, ngx_http_request_t *request);
void error_page_begin_here(struct error_page *page, const ngx_http_request_t *request);

/* Whether the request is still on the way to its page. The three are in the order of the phases. */
typedef bool error_page_step(struct error_page *page, ngx_http_request_t *request);
error_page_step error_page_has_location, error_page_has_no_back_end, error_page_has_file;

/* Whether the request's location is the page's alone, so that its `return` may answer. */
bool error_page_owns_location(const ngx_http_request_t *request);
/*
 * For a content handler. NGX_DECLINED if the file can't be read. A folder leads to its index.html,
 * and never to a listing.
 */
ngx_int_t error_page_send_file(struct error_page *page, ngx_http_request_t *request);

#endif
