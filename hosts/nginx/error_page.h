/*
 * Tells a refusal's error page from anything else that its request may be led to. The page is what
 * the operator spelt out: the target of error_page, and if that is a named location, the targets of
 * its `rewrite` and `try_files`. What a variable or a capture chooses, the client may have chosen.
 */
#ifndef NGINX_ERROR_PAGE_H
#define NGINX_ERROR_PAGE_H

#include "scripts.h"

struct error_page {
	ngx_str_t target;  /* a URI or a location's name; empty if there is no page */
	bool is_prefix;    /* a variable follows it */
	bool is_next_uri;  /* the redirect that is about to be made gives the target */
	void **named_conf; /* of the named location, once it has been entered */
};

/* Before the request is refused with this status. */
void error_page_expect(struct error_page *page, const ngx_http_request_t *request,
		       ngx_int_t status);
/* After a redirect, and before the server's script can change the URI. */
void error_page_note_redirect(struct error_page *page, const ngx_http_request_t *request);
/* Whether the request's location is the page's, so that its `return` may answer. */
bool error_page_has_location(struct error_page *page, const ngx_http_request_t *request);
/* Whether the request is about to read the page's file. */
bool error_page_has_file(struct error_page *page, const ngx_http_request_t *request);

#endif
