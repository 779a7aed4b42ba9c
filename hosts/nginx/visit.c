#include "visit.h"

#include "pool.h"

static void end_visit(void *visit)
{
	judgement_end(&((struct visit *)visit)->judgement);
}

struct visit *visit_find(const ngx_http_request_t *request)
{
	return pool_find(request->main->pool, end_visit);
}

static void wake_requests(ngx_event_t *event)
{
	struct visit *const visit = CONTAINER(event, struct visit, judgement.inquiry.answered);
	const ngx_array_t *const waiting = visit->waiting;
	ngx_connection_t *const connection = event->data;

	if (waiting == NULL)
		return;
	visit->waiting = NULL;
	for (ngx_uint_t i = 0; i < waiting->nelts; i++) {
		if (ngx_http_post_request(((ngx_http_request_t **)waiting->elts)[i], NULL) !=
		    NGX_OK) {
			connection_cut_off(connection);
			return;
		}
	}
	ngx_http_run_posted_requests(connection);
}

struct visit *visit_start(ngx_http_request_t *request, dance_verifier *verifier)
{
	ngx_connection_t *const connection = request->connection;
	struct visit *visit = visit_find(request);

	if (visit != NULL ||
	    (visit = pool_add(request->main->pool, end_visit, sizeof(*visit))) == NULL)
		return visit;
	visit->is_early = connection->ssl != NULL && connection->ssl->in_early;
	inquiry_start(&visit->judgement.inquiry, verifier, connection, wake_requests);
	return visit;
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

/* A client that has sent its request and closed is still served, as it is with no wait. */
ngx_int_t visit_wait(struct visit *visit, ngx_http_request_t *request)
{
	if (!add_waiting(visit, request))
		return NGX_ERROR;
	request->write_event_handler = ngx_http_core_run_phases;
	return NGX_DONE;
}
