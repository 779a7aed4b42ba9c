#include "verdict.h"

#include "pool.h"

#include <dance/openssl.h>

enum {
	LONGER_THAN_ANY_LOOKUP_MS = 86400 * 1000,
	/* Otherwise one handshake would buy a path validation for each server's rules. */
	MOST_FAILED_MATCHES = 4,
	/* And under a record with no TTL, one for each request. */
	FAILED_MATCH_KEPT_MS = 1000
};

/*
 * What a TLS session keeps. It is judged by one set of rules at a time, and other inquiries wait.
 * After `pass`, http may begin a second session on the connection, and anyone may be behind that.
 */
struct ledger {
	ngx_connection_t *connection;
	const ngx_ssl_connection_t *session;
	ngx_queue_t verdicts, inquiries;
	struct verdict *pending;
	ngx_event_t keep_worker; /* a worker with no timer left would exit at a reload */
};

static struct verdict without_tls = {.reason = DANCE_NO_CERTIFICATE,
				     .message = "the connection has no TLS",
				     .may_be_guest = true};
static struct verdict without_memory = {.reason = DANCE_INTERNAL_ERROR,
					.message = "there is no memory or descriptor",
					.is_temporary = true};
static struct verdict past_limit = {
	.reason = DANCE_OVER_LIMIT,
	.message = "the connection has failed to match under the rules of 4 other servers",
	.may_be_guest = true};

static struct verdict *hold(struct verdict *verdict)
{
	verdict->references++;
	return verdict;
}

static void release(struct verdict *verdict)
{
	if (verdict == NULL || verdict->result == NULL || --verdict->references > 0)
		return;
	dance_result_free(verdict->result);
	ngx_free(verdict);
}

static void forget(struct verdict *verdict)
{
	ngx_queue_remove(&verdict->link);
	release(verdict);
}

static void stop_waiting(struct inquiry *inquiry)
{
	ngx_queue_remove(&inquiry->link);
	ngx_queue_init(&inquiry->link);
}

static void close_ledger(void *data)
{
	struct ledger *const ledger = data;

	event_cancel(&ledger->keep_worker);
	release(ledger->pending);
	QUEUE_EACH (link, &ledger->verdicts)
		forget(CONTAINER(link, struct verdict, link));
	QUEUE_EACH (link, &ledger->inquiries)
		stop_waiting(CONTAINER(link, struct inquiry, link));
}

/* Under HTTP/2 and HTTP/3 a request has a connection of its own, and TLS knows the real one. */
static struct ledger *ledger_of(const ngx_connection_t *connection)
{
	ngx_connection_t *const real = ngx_ssl_get_connection(connection->ssl->connection);
	struct ledger *ledger = pool_find(real->pool, close_ledger);

	if ((ledger != NULL && ledger->session == real->ssl) ||
	    (ledger = pool_add(real->pool, close_ledger, sizeof(*ledger))) == NULL)
		return ledger;
	ledger->connection = real;
	ledger->session = real->ssl;
	ngx_queue_init(&ledger->verdicts);
	ngx_queue_init(&ledger->inquiries);
	event_init(&ledger->keep_worker, real, event_ignore);
	return ledger;
}

static struct verdict *find(struct ledger *ledger, const dance_verifier *verifier)
{
	QUEUE_EACH (link, &ledger->verdicts)
		if (CONTAINER(link, struct verdict, link)->verifier == verifier)
			return CONTAINER(link, struct verdict, link);
	return NULL;
}

static bool is_failed_match(const struct verdict *verdict)
{
	return verdict->name == NULL && dance_result_record(verdict->result, 0) != NULL;
}

static bool still_stands(const struct verdict *verdict)
{
	return dance_result_is_current(verdict->result) ||
	       (is_failed_match(verdict) &&
		ngx_current_msec - verdict->made < FAILED_MATCH_KEPT_MS);
}

static unsigned count_failed_matches(struct ledger *ledger)
{
	unsigned count = 0;

	QUEUE_EACH (link, &ledger->verdicts) {
		const struct verdict *const verdict = CONTAINER(link, struct verdict, link);

		count += is_failed_match(verdict) && still_stands(verdict);
	}
	return count;
}

static struct verdict *enter_pending(struct ledger *ledger)
{
	struct verdict *const verdict = ledger->pending;
	const dance_result *const result = verdict->result;

	verdict->reason = dance_result_reason(result);
	verdict->name = dance_result_name(result);
	verdict->claim = dance_result_untrusted_claim(result);
	verdict->message = dance_result_message(result);
	verdict->is_temporary = dance_result_is_temporary(result);
	verdict->may_be_guest = dance_result_alert(result) == 0;
	verdict->made = ngx_current_msec;
	ngx_queue_init(&verdict->watches);
	ngx_queue_insert_tail(&ledger->verdicts, &verdict->link);
	ledger->pending = NULL;
	return verdict;
}

static void on_result(void *context);

/* NULL if it has to wait. */
static struct verdict *judge(struct ledger *ledger, dance_verifier *verifier)
{
	const ngx_connection_t *const connection = ledger->connection;
	struct verdict *const verdict = ngx_calloc(sizeof(*verdict), connection->log);

	ngx_log_debug0(NGX_LOG_DEBUG_CORE, connection->log, 0, "dance: judging the connection");
	if (verdict == NULL || worker_loop() == NULL ||
	    dance_openssl_collector_verify(&verdict->result, connection->ssl->connection, verifier,
					   worker_loop(), on_result, ledger) != DANCE_OK) {
		ngx_free(verdict);
		return &without_memory;
	}
	verdict->verifier = verifier;
	ledger->pending = hold(verdict);
	if (dance_result_reason(verdict->result) != DANCE_PENDING)
		return enter_pending(ledger);
	ngx_add_timer(&ledger->keep_worker, LONGER_THAN_ANY_LOOKUP_MS);
	return NULL;
}

static struct verdict *verdict_for(struct ledger *ledger, dance_verifier *verifier)
{
	struct verdict *const last = find(ledger, verifier);

	if (last != NULL && still_stands(last))
		return last;
	if (ledger->pending != NULL)
		return NULL;
	if (ledger->connection->ssl != ledger->session) /* it is being closed */
		return &without_tls;
	if (count_failed_matches(ledger) >= MOST_FAILED_MATCHES)
		return &past_limit;
	if (last != NULL)
		forget(last);
	return judge(ledger, verifier);
}

/* Those who waited take the verdict even if it has expired already, as one with no TTL has. */
static void answer_all(struct ledger *ledger, const dance_verifier *verifier,
		       struct verdict *verdict)
{
	QUEUE_EACH (link, &ledger->inquiries) {
		struct inquiry *const inquiry = CONTAINER(link, struct inquiry, link);

		if (inquiry->verifier != verifier)
			continue;
		stop_waiting(inquiry);
		inquiry->verdict = hold(verdict);
		event_post(&inquiry->answered);
	}
}

static void on_result(void *context)
{
	struct ledger *const ledger = context;
	struct verdict *verdict = enter_pending(ledger);

	event_cancel(&ledger->keep_worker);
	answer_all(ledger, verdict->verifier, verdict);
	while (ledger->pending == NULL && !ngx_queue_empty(&ledger->inquiries)) {
		dance_verifier *const verifier =
			CONTAINER(ngx_queue_head(&ledger->inquiries), struct inquiry, link)
				->verifier;

		if ((verdict = verdict_for(ledger, verifier)) != NULL)
			answer_all(ledger, verifier, verdict);
	}
}

void inquiry_start(struct inquiry *inquiry, dance_verifier *verifier, ngx_connection_t *connection,
		   ngx_event_handler_pt on_answer)
{
	struct ledger *const ledger = connection->ssl != NULL ? ledger_of(connection) : NULL;

	inquiry->verifier = verifier;
	ngx_queue_init(&inquiry->link);
	event_init(&inquiry->answered, connection, on_answer);
	if (ledger == NULL) {
		inquiry->verdict = connection->ssl == NULL ? &without_tls : &without_memory;
	} else if ((inquiry->verdict = verdict_for(ledger, verifier)) != NULL) {
		hold(inquiry->verdict);
	} else {
		ngx_queue_insert_tail(&ledger->inquiries, &inquiry->link);
	}
}

void inquiry_share(struct inquiry *inquiry, const struct inquiry *other)
{
	*inquiry = (struct inquiry){.verdict = hold(other->verdict)};
	ngx_queue_init(&inquiry->link);
}

void inquiry_end(struct inquiry *inquiry)
{
	stop_waiting(inquiry);
	event_cancel(&inquiry->answered);
	release(inquiry->verdict);
	inquiry->verdict = NULL;
}
