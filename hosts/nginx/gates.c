/*
 * nginx can enter a server or a location at any time: by a rewrite, try_files, error_page,
 * X-Accel-Redirect, post_action or a subrequest. So no gate remembers that another was passed. Each
 * holds the verdict against the mode of the place where the request is now.
 *
 * A refused request meets the gates again on the way to its error page. They then let it reach that
 * page's `return` or static file, and nothing else, unless a location opts in with a mode of its
 * own. One that only inherits "off" from its server does not, or a back end for 503 would be a way
 * in.
 */
#include "gates.h"

#include "route.h"
#include "visit.h"

enum {
	HTTP_TOO_EARLY = 425 /* RFC 8470 */
};

static ngx_int_t status_of(const struct visit *visit)
{
	/* Early data proves nothing. The default server may allow it, whatever this one says. */
	if (visit->is_early)
		return HTTP_TOO_EARLY;
	return judgement_access(&visit->judgement, MODE_ON) == ACCESS_UNAVAILABLE
		       ? NGX_HTTP_SERVICE_UNAVAILABLE
		       : NGX_HTTP_FORBIDDEN;
}

static ngx_int_t refuse(struct visit *visit, ngx_http_request_t *request)
{
	const ngx_int_t status = status_of(visit);
	const struct slots *const client = slots_of_client(request);

	/* A location's set_real_ip_from would take effect only in a later phase. */
	if (whole_of(request)->real_ip != NULL)
		whole_of(request)->real_ip(request);
	judgement_refuse(&visit->judgement,
			 client != NULL ? client->connection : request->connection);
	visit->was_applied = true;
	if (request == request->main) {
		visit->is_refused = true;
		visit->refused_by = place_of(request)->mode_origin;
		error_page_expect(&visit->page, request, status);
	} else {
		request->error_page = 1;
	}
	/* nchan reads memory that it has not yet set, if a hook ends as it begins. */
	return is_copy(request) ? visit_end_soon(request, status) : status;
}

/*
 * NGX_OK if `*visit` has its verdict. Anything else is for the handler to return. A request that
 * some location has admitted keeps that verdict, until it comes to one that rechecks.
 */
static ngx_int_t await_verdict(struct visit **visit, ngx_http_request_t *request, bool rechecks)
{
	if ((*visit == NULL || !(*visit)->was_applied || rechecks) &&
	    (*visit = visit_start(request, settings_of(request)->verifier)) == NULL)
		return NGX_ERROR;
	return (*visit)->judgement.inquiry.verdict != NULL ? NGX_OK : visit_wait(*visit, request);
}

/* A subrequest can't be a guest while its variables show the request's name. */
static bool admits(const struct visit *visit, ngx_uint_t mode)
{
	if (visit->is_renewal && mode == MODE_OPTIONAL)
		mode = MODE_ON;
	return judgement_access(&visit->judgement, mode) == ACCESS_GRANTED;
}

/*
 * For a refused client on its way to an open location or an error page. The server's script must
 * run, since it may choose or guard that place, but it must not answer. nginx sends nothing for a
 * post_action, so the request passes for one meanwhile. Another module's script can't be muted, so
 * it is skipped, and then only an error page is in reach.
 */
static ngx_int_t run_script_muted(struct visit *visit, ngx_http_request_t *request)
{
	const bool post_action = request->post_action, header_only = request->header_only;

	visit->skipped_script = whole_of(request)->has_foreign_script;
	request->post_action = request->header_only = 1;
	while (next_phase(request)->checker == ngx_http_core_rewrite_phase)
		request->phase_handler++;

	const ngx_int_t status = whole_of(request)->rewrite(request);

	request->post_action = post_action;
	request->header_only = header_only;
	if (status == NGX_DECLINED)
		return status;
	take_back_reply(request);
	request->error_page = 1;
	return refuse(visit, request);
}

static void start_rechecks(const ngx_http_request_t *request, const struct place *place)
{
	struct visit *const visit = visit_of_client(request);

	if (visit == NULL)
		return;

	const struct place *const of_main = place_of(request->main);
	const bool is_rechecked = of_main->recheck && visit->judgement.recheck.verdict != NULL;
	const bool main_decides =
		of_main->mode != MODE_OFF && (is_rechecked || of_main->ends_recheck);

	if (request == request->main ? !of_main->ends_recheck : !main_decides)
		judgement_recheck(&visit->judgement, place, slots_of_client(request)->connection);
}

/* A request outlasts a refused subrequest, so that starts its rechecks too. */
static ngx_int_t apply(struct visit *visit, ngx_http_request_t *request, const struct place *place)
{
	visit->was_applied = true;
	start_rechecks(request, place);
	if (!admits(visit, place->mode))
		return refuse(visit, request);
	judgement_note_guest(&visit->judgement, request->connection);
	return NGX_DECLINED;
}

ngx_int_t gate_at_server(ngx_http_request_t *request)
{
	const struct place *const place = place_of(request);
	const ngx_uint_t weakest = whole_of(request)->has_foreign_script
					   ? place->mode
					   : settings_of(request)->weakest_mode;
	const bool rechecks = whole_of(request)->has_foreign_script && place->recheck;
	struct visit *visit = visit_find(request);

	if (!route_note_server(request))
		return NGX_ERROR;
	if (visit != NULL && visit->is_refused && request == request->main)
		error_page_note_redirect(&visit->page, request);
	/* An open location waits for no lookup, unless the script may want the variables first. */
	if (place->mode == MODE_OFF || (weakest == MODE_OFF && !scripts_exist(request->loc_conf)))
		return NGX_DECLINED;

	const ngx_int_t status = await_verdict(&visit, request, rechecks);

	if (status != NGX_OK)
		return status;
	if (rechecks && request != request->main && !visit->is_refused)
		return apply(visit, request, place);
	if (!admits(visit, place->mode))
		return visit->is_refused || admits(visit, weakest)
			       ? run_script_muted(visit, request)
			       : refuse(visit, request);
	judgement_note_guest(&visit->judgement, request->connection);
	if (rechecks && admits(visit, MODE_ON))
		recheck_start(&visit->script_recheck, visit->judgement.inquiry.verdict,
			      request->connection, place->grace);
	return NGX_DECLINED;
}

static bool opts_in(const struct visit *visit, const ngx_http_request_t *request)
{
	return !visit->skipped_script && place_of(request)->has_own_mode &&
	       admits(visit, place_of(request)->mode);
}

/* Whether it has been refused, and is where only its error page may be served. */
static bool is_confined(const struct visit *visit, const ngx_http_request_t *request)
{
	return visit != NULL && visit->is_refused &&
	       !(opts_in(visit, request) && opts_in(visit, request->main));
}

/* A `dance on` in another location guards that location, whatever error_page says. */
static ngx_int_t serve_error_page(struct visit *visit, ngx_http_request_t *request,
				  error_page_step *step)
{
	const struct place *const place = place_of(request);
	const bool is_guarded = place->mode_origin != NULL &&
				place->mode_origin != visit->refused_by &&
				!admits(visit, place->mode);

	request->error_page = 1; /* if this one fails, nginx's own is the next */
	return !is_guarded && request == request->main && step(&visit->page, request)
		       ? NGX_DECLINED
		       : refuse(visit, request);
}

/* A request that has strayed may have been meant for any location. Error pages are for anyone. */
static struct place place_to_satisfy(ngx_http_request_t *request, error_page_step *step)
{
	const struct place *const place = place_of(request);

	if (!route_has_strayed(request) || route_leads_to_page(request, step))
		return *place;

	struct place strictest = settings_of(request)->strictest;

	if (place->has_own_mode)
		strictest.mode = place->mode;
	return strictest;
}

/* `step` says whether what lies behind this gate belongs to an error page. */
static ngx_int_t pass_gate(ngx_http_request_t *request, error_page_step *step)
{
	struct visit *visit = visit_find(request);

	if (is_confined(visit, request))
		return serve_error_page(visit, request, step);

	const struct place place = place_to_satisfy(request, step);

	if (place.mode == MODE_OFF)
		return NGX_DECLINED;

	const ngx_int_t status = await_verdict(&visit, request, place.recheck);

	return status == NGX_OK ? apply(visit, request, &place) : status;
}

/*
 * A location that merely catches an error page gives its file, and does nothing else. Its script
 * and its other handlers are for the requests that it admits.
 */
static ngx_int_t skip_to_file(struct visit *visit, ngx_http_request_t *request)
{
	if (request->content_handler != NULL)
		return refuse(visit, request);
	while (next_phase(request)->handler != gate_before_files)
		request->phase_handler++;
	return NGX_DECLINED;
}

static void settle_rechecks(struct visit *visit, const struct place *place)
{
	for (struct visit *each = visit; place->ends_recheck && each != NULL; each = each->replaced)
		recheck_stop(&each->judgement.recheck);
	recheck_hand_over(&visit->script_recheck, &visit->judgement.recheck);
}

/*
 * Where no location matches, the rewrite module must not run the server's script a second time. It
 * sees to that only if it is first in the phase, and we have taken its place.
 */
ngx_int_t gate_at_location(ngx_http_request_t *request)
{
	const ngx_http_core_srv_conf_t *const server =
		ngx_http_get_module_srv_conf(request, ngx_http_core_module);
	const ngx_int_t status = pass_gate(request, error_page_has_location);
	struct visit *const visit = visit_find(request);

	if (status != NGX_DECLINED)
		return status;
	route_note_gate(request);
	if (visit != NULL && request == request->main)
		settle_rechecks(visit, place_of(request));
	if (is_confined(visit, request) && !error_page_owns_location(request))
		return skip_to_file(visit, request);
	if (request->loc_conf == server->ctx->loc_conf &&
	    next_phase(request)->handler == whole_of(request)->rewrite)
		request->phase_handler++;
	return NGX_DECLINED;
}

ngx_int_t gate_before_access(ngx_http_request_t *request)
{
	return pass_gate(request, error_page_has_no_back_end);
}

ngx_int_t gate_before_files(ngx_http_request_t *request)
{
	const ngx_int_t status = pass_gate(request, error_page_has_file);
	struct visit *const visit = visit_find(request);

	if (status != NGX_DECLINED || !is_confined(visit, request))
		return status;

	const ngx_int_t sent = error_page_send_file(&visit->page, request);

	return sent == NGX_DECLINED ? refuse(visit, request) : sent;
}
