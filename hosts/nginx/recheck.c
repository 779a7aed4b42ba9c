#include "recheck.h"

enum {
	/* Most requests are over by then, and so never pay for a watch. */
	DELAY_MS = 250
};

/* One for all that hold a verdict and have the same grace. */
struct shared_watch {
	dance_watch *watch;
	ngx_msec_t grace;
	ngx_queue_t link, rechecks;
};

static void cut_off(ngx_event_t *event)
{
	connection_cut_off(event->data);
}

static void revoke_one(struct recheck *recheck, dance_reason reason, const char *message)
{
	const ngx_connection_t *const connection = recheck->event.data;

	ngx_log_error(NGX_LOG_ERR, connection->log, 0, "dance: revoked reason=%s name=\"%s\": %s",
		      dance_reason_name(reason), recheck->verdict->name, message);
	recheck->event.handler = cut_off;
	event_post(&recheck->event);
}

static void on_revoked(void *context)
{
	struct shared_watch *const shared = context;
	const dance_result *const result = dance_watch_result(shared->watch);

	/* It watches no longer, so nobody more may join it. */
	ngx_queue_remove(&shared->link);
	ngx_queue_init(&shared->link);
	QUEUE_EACH (link, &shared->rechecks)
		revoke_one(CONTAINER(link, struct recheck, link), dance_result_reason(result),
			   dance_result_message(result));
}

static struct shared_watch *watch_for(struct verdict *verdict, ngx_msec_t grace)
{
	QUEUE_EACH (link, &verdict->watches)
		if (CONTAINER(link, struct shared_watch, link)->grace == grace)
			return CONTAINER(link, struct shared_watch, link);

	struct shared_watch *const shared = ngx_alloc(sizeof(*shared), ngx_cycle->log);

	if (shared == NULL ||
	    dance_watch_new(&shared->watch, worker_loop(), verdict->result,
			    (unsigned)ngx_min(grace, UINT32_MAX), on_revoked, shared) != DANCE_OK) {
		ngx_free(shared);
		return NULL;
	}
	shared->grace = grace;
	ngx_queue_init(&shared->rechecks);
	ngx_queue_insert_tail(&verdict->watches, &shared->link);
	return shared;
}

static void join_watch(ngx_event_t *event)
{
	struct recheck *const recheck = CONTAINER(event, struct recheck, event);

	if ((recheck->watch = watch_for(recheck->verdict, recheck->grace)) == NULL) {
		revoke_one(recheck, DANCE_INTERNAL_ERROR, "there is no memory to watch the client");
		return;
	}
	ngx_queue_insert_tail(&recheck->watch->rechecks, &recheck->link);
}

void recheck_start(struct recheck *recheck, struct verdict *verdict, ngx_connection_t *connection,
		   ngx_msec_t grace)
{
	if (recheck->verdict == NULL) {
		recheck->verdict = verdict;
		recheck->grace = grace;
		event_init(&recheck->event, connection, join_watch);
		ngx_add_timer(&recheck->event, DELAY_MS);
	} else if (recheck->watch == NULL) {
		recheck->grace = grace;
	} else if (grace < recheck->grace && recheck->event.handler != cut_off) {
		/* A new watch counts from the first verdict, so it may only shorten the grace. */
		recheck_end(recheck);
		recheck->grace = grace;
		join_watch(&recheck->event);
	}
}

void recheck_stop(struct recheck *recheck)
{
	if (recheck->verdict == NULL || recheck->event.handler == cut_off)
		return;
	recheck_end(recheck);
	recheck->verdict = NULL;
}

/* The heir joins before the watch can end, since a new one would count from the first verdict. */
void recheck_hand_over(struct recheck *recheck, struct recheck *heir)
{
	if (recheck->watch != NULL && heir->event.timer_set) {
		event_cancel(&heir->event);
		join_watch(&heir->event);
	}
	recheck_stop(recheck);
}

void recheck_end(struct recheck *recheck)
{
	struct shared_watch *const shared = recheck->watch;

	event_cancel(&recheck->event);
	if (shared == NULL)
		return;
	recheck->watch = NULL;
	ngx_queue_remove(&recheck->link);
	if (!ngx_queue_empty(&shared->rechecks))
		return;
	ngx_queue_remove(&shared->link);
	dance_watch_free(shared->watch);
	ngx_free(shared);
}
