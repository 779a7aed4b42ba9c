#include "pending.h"

#include "loop.h"
#include "result.h"
#include "verifier.h"

#include <semaphore.h>
#include <stdlib.h>
#include <string.h>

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
	size_t count;
	dance_bytes chain[]; /* the bytes follow */
};

static void wake_sleeper(struct waiter *waiter)
{
	sem_post(&CONTAINER(waiter, struct sleeper, waiter)->woken);
}

struct answer *pending_block(const dance_result *result, const struct key *key)
{
	struct sleeper sleeper = {.waiter.wake = wake_sleeper};
	int cancel_state;

	/* The waiter is on this stack, so the thread must not be cancelled under it. */
	pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancel_state);
	sem_init(&sleeper.woken, 0, 0);
	lookups_ask(result->verifier->lookups, result->claim, TLSA_TYPE, key, &sleeper.waiter);
	while (sem_wait(&sleeper.woken) != 0)
		continue;
	sem_destroy(&sleeper.woken);
	pthread_setcancelstate(cancel_state, NULL);
	return sleeper.waiter.answer;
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
	pending->finish(pending->result, pending->chain, pending->count, pending->waiter.answer);
	loop_release(notify.loop);
	free(pending);
	notify.ready(notify.context);
}

static struct pending *copy_chain(const dance_bytes *chain, size_t count)
{
	size_t size = sizeof(struct pending) + count * sizeof(*chain);

	for (size_t i = 0; i < count; i++)
		size += chain[i].size;

	struct pending *const pending = calloc(1, size);

	if (pending == NULL)
		return NULL;

	uint8_t *bytes = (uint8_t *)(pending->chain + count);

	for (size_t i = 0; i < count; bytes += chain[i++].size) {
		pending->chain[i] = (dance_bytes){bytes, chain[i].size};
		if (chain[i].size > 0)
			memcpy(bytes, chain[i].data, chain[i].size);
	}
	pending->count = count;
	return pending;
}

bool pending_start(dance_result *result, const struct key *key, const dance_bytes *chain,
		   size_t count, const struct notify *notify, pending_fn *finish)
{
	struct pending *const pending = copy_chain(chain, count);

	if (pending == NULL)
		return false;
	pending->waiter.wake = wake_loop;
	pending->task.run = run;
	list_init(&pending->task.link);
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
