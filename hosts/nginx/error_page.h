/* Tells an error page from what the refused client asked for. */
#ifndef NGINX_ERROR_PAGE_H
#define NGINX_ERROR_PAGE_H

#include "visit.h"

/* Before the request is refused with this status. */
void error_page_expect(struct visit *visit, const ngx_http_request_t *request, ngx_int_t status);
/*
 * Whether the request's URI still comes from the one that was refused. A named location keeps the
 * URI, and "try_files /copy$uri" or a rewrite keeps its end.
 */
bool error_page_is_clients_choice(const struct visit *visit, const ngx_http_request_t *request);

#endif
