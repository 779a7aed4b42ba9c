#include "visit.h"

#include "http.h"
#include "pool.h"

enum {
	/* Under a record with no TTL, a request would otherwise be judged at every gate. */
	VERDICT_KEPT_MS = 1000
};

static void end_visit(void *visit)
{
	recheck_end(&((struct visit *)visit)->script_recheck);
	judgement_end(&((struct visit *)visit)->judgement);
}

static struct visit *new_visit(const ngx_http_request_t *request)
{
	return slots_of(request) != NULL ? pool_add(request->pool, end_visit, sizeof(struct visit))
					 : NULL;
}

struct visit *visit_of_client(const ngx_http_request_t *request)
{
	const struct slots *const slots = slots_of_client(request);

	return slots != NULL && slots->visit != NULL && slots->visit->was_applied ? slots->visit
										  : NULL;
}

/* A copy can't wait, so it has the verdict that the request went by, or is a client with no TLS. */
static struct visit *borrow(const ngx_http_request_t *copy)
{
	const struct visit *const original = visit_of_client(copy);
	struct visit *const visit = original != NULL ? new_visit(copy) : NULL;

	if (visit == NULL)
		return NULL;
	inquiry_share(&visit->judgement.inquiry, &original->judgement.inquiry);
	visit->judgement.logged_guest = true;
	visit->was_applied = true;
	visit->is_refused = original->is_refused;
	visit->skipped_script = original->skipped_script;
	return slots_find(copy)->visit = visit;
}

struct visit *visit_find(const ngx_http_request_t *request)
{
	const struct slots *const slots = slots_find(request);

	if (slots != NULL && slots->visit != NULL)
		return slots->visit;
	return is_copy(request) ? borrow(request) : NULL;
}

static void wake_requests(ngx_event_t *event)
{
	struct visit *const visit = CONTAINER(event, struct visit, judgement.inquiry.answered);
	const ngx_array_t *const waiting = visit->waiting;
	ngx_connection_t *const connection = event->data;

	visit->answered = ngx_current_msec;
	if (waiting == NULL)
		return;
	visit->waiting = NULL;
	for (ngx_uint_t i = 0; i < waiting->nelts; i++) {
		ngx_http_request_t *const request = ((ngx_http_request_t **)waiting->elts)[i];

		/* A write event may have let it through first. A post_action begins as "done". */
		if (request != request->main && request->done)
			continue;
		if (ngx_http_post_request(request, NULL) != NGX_OK) {
			connection_cut_off(connection);
			return;
		}
	}
	/* nginx was skipping a body, and would not come back to what has arrived meanwhile. */
	if (((ngx_http_request_t *)connection->data)->main->discard_body && connection->read->ready)
		event_post(connection->read);
	ngx_http_run_posted_requests(connection);
}

static struct visit *add_visit(ngx_http_request_t *request, dance_verifier *verifier,
			       bool is_renewal)
{
	ngx_connection_t *const connection = request->connection;
	struct visit *const visit = new_visit(request);

	if (visit == NULL)
		return NULL;
	visit->replaced = slots_find(request)->visit;
	*(is_renewal ? &slots_find(request)->renewal : &slots_find(request)->visit) = visit;
	visit->is_renewal = is_renewal;
	visit->is_early =
		connection->ssl != NULL && !SSL_is_init_finished(connection->ssl->connection);
	visit->answered = ngx_current_msec;
	inquiry_start(&visit->judgement.inquiry, verifier, connection, wake_requests);
	return visit;
}

static bool has_name(const struct visit *visit)
{
	return judgement_access(&visit->judgement, MODE_ON) == ACCESS_GRANTED;
}

static bool is_recent(const struct visit *visit)
{
	return visit->judgement.inquiry.verdict == NULL || visit->waiting != NULL ||
	       ngx_current_msec - visit->answered <= VERDICT_KEPT_MS;
}

static bool is_rechecked(const struct visit *visit)
{
	return visit->judgement.recheck.verdict != NULL || visit->script_recheck.verdict != NULL;
}

/* A recheck that starts afterwards does not revive it. */
static bool has_lapsed(struct visit *visit)
{
	if (has_name(visit) && !is_recent(visit) && !is_rechecked(visit))
		visit->has_lapsed |=
			!dance_result_is_current(visit->judgement.inquiry.verdict->result);
	return visit->has_lapsed;
}

static struct visit *renew(ngx_http_request_t *subrequest, dance_verifier *verifier)
{
	struct slots *const slots = slots_find(subrequest);
	struct visit *renewal = slots->renewal;

	if (renewal == NULL || !is_recent(renewal))
		renewal = add_visit(subrequest, verifier, true);
	if (renewal != NULL && has_name(renewal)) {
		renewal->was_applied = true;
		recheck_stop(&slots->visit->judgement.recheck); /* the renewal's begins next */
		slots->visit = renewal;
	}
	return renewal;
}

/* The old one stays in the pool, because variables may point into its verdict. */
struct visit *visit_start(ngx_http_request_t *request, dance_verifier *verifier)
{
	struct visit *const visit = visit_find(request);

	if (visit != NULL && (!has_lapsed(visit) || is_copy(request)))
		return visit;
	return visit != NULL && visit->was_applied && request != request->main
		       ? renew(request, verifier)
		       : add_visit(request, verifier, false);
}

/* A request that nginx has terminated may keep its pool a little longer. */
static void wake_nobody(void *visit)
{
	((struct visit *)visit)->waiting = NULL;
}

static bool add_waiting(struct visit *visit, ngx_http_request_t *request)
{
	if (visit->waiting == NULL) {
		ngx_http_cleanup_t *const cleanup = ngx_http_cleanup_add(request, 0);

		if (cleanup == NULL ||
		    (visit->waiting = ngx_array_create(request->pool, 1, sizeof(void *))) == NULL)
			return false;
		cleanup->handler = wake_nobody;
		cleanup->data = visit;
	}
	for (ngx_uint_t i = 0; i < visit->waiting->nelts; i++)
		if (((ngx_http_request_t **)visit->waiting->elts)[i] == request)
			return true;

	ngx_http_request_t **const entry = ngx_array_push(visit->waiting);

	if (entry != NULL)
		*entry = request;
	return entry != NULL;
}

static ngx_int_t pause_phases(ngx_http_request_t *request, ngx_http_event_handler_pt on_write)
{
	request->write_event_handler = on_write;
	/* That phase alone takes NGX_DONE to give up a reference. */
	if (phase_of(request)->checker == ngx_http_core_content_phase)
		request->main->count++;
	return NGX_DONE;
}

/* We don't watch for the client to close: what that means is for the content's handler to say. */
ngx_int_t visit_wait(struct visit *visit, ngx_http_request_t *request)
{
	return add_waiting(visit, request) ? pause_phases(request, ngx_http_core_run_phases)
					   : NGX_ERROR;
}

struct ending {
	ngx_event_t event;
	ngx_http_request_t *request;
	ngx_int_t status;
};

static void cancel_ending(void *ending)
{
	event_cancel(&((struct ending *)ending)->event);
}

static void end_request(ngx_event_t *event)
{
	const struct ending *const ending = CONTAINER(event, struct ending, event);
	ngx_connection_t *const connection = event->data;

	ngx_http_finalize_request(ending->request, ending->status);
	ngx_http_run_posted_requests(connection);
}

ngx_int_t visit_end_soon(ngx_http_request_t *request, ngx_int_t status)
{
	struct ending *const ending = pool_add(request->pool, cancel_ending, sizeof(*ending));

	if (ending == NULL)
		return NGX_ERROR;
	*ending = (struct ending){.request = request, .status = status};
	event_init(&ending->event, request->connection, end_request);
	event_post(&ending->event);
	return pause_phases(request, ngx_http_request_empty_handler);
}
