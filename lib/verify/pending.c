#include "verify/pending.h"

#include "base/clock.h"
#include "match/tlsa.h"
#include "verify/loop.h"
#include "verify/result.h"
#include "verify/verifier.h"

#include <semaphore.h>
#include <stdlib.h>

struct sleeper {
	struct waiter waiter;
	sem_t woken;
};

struct pending {
	struct waiter waiter;
	struct task task;
	struct notify notify;
	dance_result *result;
	pending_fn *finish;
	int64_t started;
};

static void note_wait(dance_result *result, int64_t started)
{
	result->lookup_microseconds = 1 + (uint64_t)(clock_steady_microseconds() - started);
}

static void wake_sleeper(struct waiter *waiter)
{
	sem_post(&CONTAINER(waiter, struct sleeper, waiter)->woken);
}

struct answer *pending_wait(dance_verifier *verifier, const char *name, uint16_t type,
			    const struct key *key)
{
	struct sleeper sleeper = {.waiter.wake = wake_sleeper};
	int cancel_state;

	/* The waiter is on this stack, so the thread must not be cancelled under it. */
	pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancel_state);
	sem_init(&sleeper.woken, 0, 0);
	lookups_ask(verifier->lookups, name, type, key, &sleeper.waiter);
	while (sem_wait(&sleeper.woken) != 0)
		continue;
	sem_destroy(&sleeper.woken);
	pthread_setcancelstate(cancel_state, NULL);
	return sleeper.waiter.answer;
}

struct answer *pending_block(dance_result *result, const struct key *key)
{
	const int64_t started = clock_steady_microseconds();
	struct answer *const answer = pending_wait(result->verifier, result->claim, TLSA_TYPE, key);

	note_wait(result, started);
	return answer;
}

static void wake_loop(struct waiter *waiter)
{
	struct pending *const pending = CONTAINER(waiter, struct pending, waiter);

	loop_post(pending->notify.loop, &pending->task);
}

static void run(struct task *task)
{
	struct pending *const pending = CONTAINER(task, struct pending, task);
	const struct notify notify = pending->notify;

	pending->result->pending = NULL;
	note_wait(pending->result, pending->started);
	pending->finish(pending->result, pending->waiter.answer);
	loop_release(notify.loop);
	free(pending);
	notify.ready(notify.context);
}

bool pending_start(dance_result *result, const struct key *key, const struct notify *notify,
		   pending_fn *finish)
{
	struct pending *const pending = calloc(1, sizeof(*pending));

	if (pending == NULL)
		return false;
	pending->waiter.wake = wake_loop;
	pending->started = clock_steady_microseconds();
	task_init(&pending->task, run);
	pending->notify = *notify;
	pending->result = result;
	pending->finish = finish;
	loop_hold(notify->loop);
	result->pending = pending;
	result->reason = DANCE_PENDING;
	lookups_ask(result->verifier->lookups, result->claim, TLSA_TYPE, key, &pending->waiter);
	return true;
}

void pending_cancel(struct pending *pending)
{
	if (pending == NULL)
		return;
	lookups_cancel(pending->result->verifier->lookups, &pending->waiter);
	loop_withdraw(pending->notify.loop, &pending->task);
	loop_release(pending->notify.loop);
	answer_release(pending->waiter.answer);
	free(pending);
}
