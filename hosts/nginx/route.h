/*
 * Whether a request has strayed: nginx ended it on the way to a location, before our gate there,
 * and an error_page or a post_action has taken it up. A bad header does that, and so do a server's
 * own `return`, a long body and `internal`. Nothing says where it was going, so it may have been
 * anywhere. It shows as a redirect with no gate before it.
 */
#ifndef NGINX_ROUTE_H
#define NGINX_ROUTE_H

#include "error_page.h"
#include "http.h"

/* When it enters the server. False without memory. */
bool route_note_server(const ngx_http_request_t *request);
/* When the request has passed the gate of the location that it is in. */
void route_note_gate(const ngx_http_request_t *request);
/* For a location's gates. It is never so in a server whose places are all alike. */
bool route_has_strayed(const ngx_http_request_t *request);
/* For each location of the server. False without memory. */
bool route_note_pages(struct settings *settings, const ngx_http_core_loc_conf_t *location);
/* Whether a request that has strayed takes this step to an error page. */
bool route_leads_to_page(ngx_http_request_t *request, error_page_step *step);

#endif
