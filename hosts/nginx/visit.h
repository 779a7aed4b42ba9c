/* An http request's judgement. It outlasts redirects, and subrequests share it. */
#ifndef NGINX_VISIT_H
#define NGINX_VISIT_H

#include "error_page.h"
#include "judgement.h"

struct visit {
	struct judgement judgement;
	/* While another module's server script has the request, which it may answer at length. */
	struct recheck script_recheck;
	bool is_early;       /* the request came in TLS early data */
	bool is_renewal;     /* a subrequest's, of a name that the request has had */
	bool was_applied;    /* some location has gone by the verdict, or the server has refused */
	bool has_lapsed;     /* its name was found expired, with no recheck following it */
	bool is_refused;     /* for good: nginx can only go on to an error page */
	bool skipped_script; /* another module's, which may have guarded a location that opts in */
	const struct place *refused_by; /* the `mode_origin` of the place that refused it */
	struct visit *replaced;         /* the request's last, whose recheck may go on */
	struct error_page page;
	ngx_msec_t answered;
	ngx_array_t *waiting; /* requests, if any are */
};

/* NULL if the request has not been judged. */
struct visit *visit_find(const ngx_http_request_t *request);
/* The same for the client's own request, of which this may be a copy, once it has been applied. */
struct visit *visit_of_client(const ngx_http_request_t *request);
/*
 * Starts the judgement, unless it has been. A verdict that has expired since is replaced, unless a
 * recheck follows it. A subrequest replaces it only by a name, since the request and its other
 * subrequests may be past their gates. NULL without memory.
 */
struct visit *visit_start(ngx_http_request_t *request, dance_verifier *verifier);
/* For a phase's handler to return. The phase is run again when the verdict has come. */
ngx_int_t visit_wait(struct visit *visit, ngx_http_request_t *request);
/* For a phase's handler to return. The request ends with `status` once that has returned. */
ngx_int_t visit_end_soon(ngx_http_request_t *request, ngx_int_t status);

#endif
