/* Live revocation: judges an authenticated client again each time its verdict expires. */
#include "base/clock.h"
#include "verify/loop.h"
#include "verify/verify.h"

#include <stdlib.h>

/* Even a record with no TTL is not asked for more often than this. */
enum {
	MIN_INTERVAL_MS = 1000,
	RETRY_MS = 5000
};

struct dance_watch {
	struct task task;
	dance_loop *loop;
	struct client *client;
	unsigned grace_ms;
	int64_t expired; /* when the last good verdict did, or will */
	bool over;
	dance_ready_fn *revoked;
	void *context;
	dance_result result;
};

static void check_at(dance_watch *watch, int64_t when)
{
	const int64_t soonest = clock_steady() + MIN_INTERVAL_MS;

	loop_schedule(watch->loop, &watch->task, when > soonest ? when : soonest);
}

static void revoke_client(dance_watch *watch)
{
	watch->over = true;
	watch->revoked(watch->context);
}

/*
 * Only a verdict ends the connection at once. Failing to find out ends it after the grace period.
 */
static void on_verdict(void *context)
{
	dance_watch *const watch = context;
	const int64_t now = clock_steady(), grace_ends = watch->expired + watch->grace_ms;

	if (watch->result.reason == DANCE_AUTHENTICATED)
		check_at(watch, watch->expired = watch->result.expires);
	else if (dance_result_is_temporary(&watch->result) && now < grace_ends)
		check_at(watch, now + RETRY_MS < grace_ends ? now + RETRY_MS : grace_ends);
	else
		revoke_client(watch);
}

static void check(struct task *task)
{
	dance_watch *const watch = CONTAINER(task, dance_watch, task);

	verify_by_lookup(&watch->result, watch->client,
			 &(struct ready_callback){watch->loop, on_verdict, watch});
	if (watch->result.reason != DANCE_PENDING)
		on_verdict(watch);
}

dance_error dance_watch_new(dance_watch **watch, dance_loop *loop, const dance_result *result,
			    unsigned grace_ms, dance_ready_fn *revoked, void *context)
{
	if (watch == NULL)
		return DANCE_E_INVALID;
	*watch = NULL;
	if (loop == NULL || revoked == NULL || dance_result_reason(result) != DANCE_AUTHENTICATED)
		return DANCE_E_INVALID;

	struct client *const client = client_copy(result->client);
	dance_watch *const made = client == NULL ? NULL : malloc(sizeof(*made));

	if (made == NULL) {
		free(client);
		return DANCE_E_MEMORY;
	}
	*made = (dance_watch){.loop = loop_hold(loop),
			      .client = client,
			      .grace_ms = grace_ms,
			      .expired = result->expires,
			      .revoked = revoked,
			      .context = context};
	task_init(&made->task, check);
	result_init(&made->result, result->verifier, (struct proof){0});
	if (made->result.policy == result->policy)
		check_at(made, made->expired);
	else /* the rules changed during the handshake */
		dance_watch_recheck(made);
	*watch = made;
	return DANCE_OK;
}

void dance_watch_recheck(dance_watch *watch)
{
	if (watch == NULL || watch->over)
		return;
	/* A lookup in progress would be judged by the old rules. */
	result_reset(&watch->result);
	loop_withdraw(watch->loop, &watch->task);
	loop_post(watch->loop, &watch->task);
}

const dance_result *dance_watch_result(const dance_watch *watch)
{
	return watch == NULL ? NULL : &watch->result;
}

void dance_watch_free(dance_watch *watch)
{
	if (watch == NULL)
		return;
	loop_withdraw(watch->loop, &watch->task);
	result_destroy(&watch->result);
	loop_release(watch->loop);
	free(watch->client);
	free(watch);
}
