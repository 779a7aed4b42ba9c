#include "judgement.h"

enum {
	LONGER_THAN_ANY_LOOKUP_MS = 86400 * 1000
};

/* What a TLS connection keeps between its requests. It counts only for the rules that made it. */
struct last_verdict {
	const dance_verifier *verifier;
	dance_result *result;
};

/* The worker's, made at its first client. */
static dance_loop *loop;
static ngx_connection_t *loop_connection;

static void on_loop_ready(ngx_event_t *event)
{
	(void)event;
	dance_loop_process(loop);
}

void judgement_exit_worker(ngx_cycle_t *cycle)
{
	(void)cycle;
	if (loop_connection != NULL) {
		if (loop_connection->read->active)
			ngx_del_event(loop_connection->read, NGX_READ_EVENT, 0);
		if (loop_connection->read->posted) {
			ngx_delete_posted_event(loop_connection->read);
		}
		ngx_free_connection(loop_connection);
		loop_connection->fd = -1;
	}
	dance_loop_free(loop);
	loop_connection = NULL;
	loop = NULL;
}

static bool open_loop(void)
{
	if (loop != NULL)
		return true;
	if (dance_loop_new(&loop) == DANCE_OK &&
	    (loop_connection = ngx_get_connection(dance_loop_fd(loop), ngx_cycle->log)) != NULL) {
		loop_connection->read->handler = on_loop_ready;
		loop_connection->read->log = loop_connection->write->log = ngx_cycle->log;
		if (ngx_add_event(loop_connection->read, NGX_READ_EVENT, NGX_LEVEL_EVENT) == NGX_OK)
			return true;
	}
	judgement_exit_worker(NULL);
	return false;
}

/*
 * A module's context is wiped by an internal redirect, and a connection has none. A cleanup stays.
 */
static void *find_in_pool(const ngx_pool_t *pool, ngx_pool_cleanup_pt handler)
{
	for (const ngx_pool_cleanup_t *cleanup = pool->cleanup; cleanup != NULL;
	     cleanup = cleanup->next)
		if (cleanup->handler == handler)
			return cleanup->data;
	return NULL;
}

static void *add_to_pool(ngx_pool_t *pool, ngx_pool_cleanup_pt handler, size_t size)
{
	ngx_pool_cleanup_t *const cleanup = ngx_pool_cleanup_add(pool, size);

	if (cleanup == NULL)
		return NULL;
	cleanup->handler = handler;
	return memset(cleanup->data, 0, size);
}

static void free_last_verdict(void *last)
{
	dance_result_free(((struct last_verdict *)last)->result);
}

/* Under HTTP/2 a request has a connection of its own, and TLS knows the real one. */
static struct last_verdict *last_verdict_of(const ngx_connection_t *connection)
{
	const ngx_connection_t *const real = ngx_ssl_get_connection(connection->ssl->connection);
	struct last_verdict *const last = find_in_pool(real->pool, free_last_verdict);

	return last != NULL ? last : add_to_pool(real->pool, free_last_verdict, sizeof(*last));
}

static void free_judgement(void *data)
{
	struct judgement *const judgement = data;

	if (judgement->keep_worker.timer_set)
		ngx_del_timer(&judgement->keep_worker);
	dance_result_free(judgement->pending);
	dance_watch_free(judgement->watch);
}

struct judgement *judgement_in(const ngx_pool_t *pool)
{
	return find_in_pool(pool, free_judgement);
}

static ngx_str_t text_of(const char *text)
{
	return (ngx_str_t){strlen(text), (u_char *)text};
}

static void refuse(struct judgement *judgement, enum access access, dance_reason reason,
		   const char *claim, const char *message)
{
	const ngx_uint_t level = access == ACCESS_GRANTED ? NGX_LOG_INFO : NGX_LOG_ERR;

	judgement->access = access;
	judgement->reason = text_of(dance_reason_name(reason));
	ngx_log_error(level, judgement->connection->log, 0, "dance: %s reason=%V claim=\"%s\": %s",
		      access == ACCESS_GRANTED ? "unauthenticated" : "refused", &judgement->reason,
		      claim != NULL ? claim : "", message);
}

static void refuse_for_memory(struct judgement *judgement)
{
	refuse(judgement, ACCESS_UNAVAILABLE, DANCE_INTERNAL_ERROR, NULL,
	       "there is no memory or descriptor");
}

static void take_verdict(struct judgement *judgement, const dance_result *result)
{
	const enum access refusal =
		dance_result_is_temporary(result) ? ACCESS_UNAVAILABLE : ACCESS_FORBIDDEN;

	if (dance_result_name(result) == NULL) {
		refuse(judgement, dance_result_alert(result) == 0 ? ACCESS_GRANTED : refusal,
		       dance_result_reason(result), dance_result_untrusted_claim(result),
		       dance_result_message(result));
		return;
	}

	ngx_str_t name = text_of(dance_result_name(result));

	if ((name.data = ngx_pstrdup(judgement->pool, &name)) == NULL) {
		refuse_for_memory(judgement);
		return;
	}
	judgement->access = ACCESS_GRANTED;
	judgement->name = name;
	judgement->reason = text_of(dance_reason_name(DANCE_AUTHENTICATED));
}

static void finish(struct judgement *judgement)
{
	struct last_verdict *const last = last_verdict_of(judgement->connection);

	dance_result_free(last->result);
	*last = (struct last_verdict){judgement->settings->verifier, judgement->pending};
	judgement->pending = NULL;
	take_verdict(judgement, last->result);
}

static void on_verdict(void *context)
{
	struct judgement *const judgement = context;

	if (judgement->keep_worker.timer_set)
		ngx_del_timer(&judgement->keep_worker);
	finish(judgement);
	judgement->resume(judgement->context);
}

static void do_nothing(ngx_event_t *event)
{
	(void)event;
}

static void judge(struct judgement *judgement)
{
	ngx_connection_t *const connection = judgement->connection;
	dance_verifier *const verifier = judgement->settings->verifier;
	const struct last_verdict *const last = last_verdict_of(connection);

	if (last != NULL && last->verifier == verifier && dance_result_is_current(last->result)) {
		take_verdict(judgement, last->result);
	} else if (last == NULL || !open_loop() ||
		   dance_openssl_collector_verify(&judgement->pending, connection->ssl->connection,
						  verifier, loop, on_verdict,
						  judgement) != DANCE_OK) {
		refuse_for_memory(judgement);
	} else if (dance_result_reason(judgement->pending) != DANCE_PENDING) {
		finish(judgement);
	} else {
		judgement->keep_worker = (ngx_event_t){
			.data = connection, .handler = do_nothing, .log = ngx_cycle->log};
		ngx_add_timer(&judgement->keep_worker, LONGER_THAN_ANY_LOOKUP_MS);
	}
}

struct judgement *judgement_start(const struct settings *settings, ngx_connection_t *connection,
				  ngx_pool_t *pool, dance_ready_fn *resume, void *context)
{
	struct judgement *const judgement = add_to_pool(pool, free_judgement, sizeof(*judgement));

	if (judgement == NULL)
		return NULL;
	judgement->settings = settings;
	judgement->connection = connection;
	judgement->pool = pool;
	judgement->resume = resume;
	judgement->context = context;
	if (connection->ssl != NULL)
		judge(judgement);
	else
		refuse(judgement,
		       settings->mode == MODE_OPTIONAL ? ACCESS_GRANTED : ACCESS_FORBIDDEN,
		       DANCE_NO_CERTIFICATE, NULL, "the connection has no TLS");
	return judgement;
}

/* It is closed as nginx closes one at worker_shutdown_timeout. */
static void on_revoked(void *context)
{
	const struct judgement *const judgement = context;
	const dance_result *const verdict = dance_watch_result(judgement->watch);
	ngx_connection_t *const connection = judgement->connection;

	ngx_log_error(NGX_LOG_ERR, connection->log, 0, "dance: revoked reason=%s name=\"%V\": %s",
		      dance_reason_name(dance_result_reason(verdict)), &judgement->name,
		      dance_result_message(verdict));
	connection->close = 1;
	connection->error = 1;
	connection->read->handler(connection->read);
}

bool judgement_watch(struct judgement *judgement)
{
	return judgement->name.len == 0 || judgement->watch != NULL ||
	       dance_watch_new(
		       &judgement->watch, loop, last_verdict_of(judgement->connection)->result,
		       (unsigned)judgement->settings->grace, on_revoked, judgement) == DANCE_OK;
}

ngx_int_t judgement_variable(const struct judgement *judgement, ngx_variable_value_t *value,
			     uintptr_t field)
{
	const ngx_str_t *const text =
		judgement == NULL ? NULL : (const void *)((const char *)judgement + field);

	if (text == NULL || text->len == 0)
		*value = (ngx_variable_value_t){.not_found = 1};
	else
		*value = (ngx_variable_value_t){
			.len = text->len & 0xfffffff, .valid = 1, .data = text->data};
	return NGX_OK;
}
