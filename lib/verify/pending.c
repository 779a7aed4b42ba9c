#include "verify/pending.h"

#include "verify/loop.h"

#include <semaphore.h>
#include <stdlib.h>

struct blocked_thread {
	struct waiter waiter;
	sem_t woken;
};

struct pending {
	struct waiter waiter;
	struct task task;
	struct lookups *lookups;
	dance_loop *loop;
	pending_fn *done;
	void *context;
};

static void wake_thread(struct waiter *waiter)
{
	sem_post(&CONTAINER(waiter, struct blocked_thread, waiter)->woken);
}

struct answer *pending_wait(struct lookups *lookups, const char *name, uint16_t type,
			    const struct name_hash *hash)
{
	struct blocked_thread thread = {.waiter.wake = wake_thread};
	int cancel_state;

	/* The waiter is on this stack, so the thread must not be cancelled under it. */
	pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancel_state);
	sem_init(&thread.woken, 0, 0);
	lookups_ask(lookups, name, type, hash, &thread.waiter);
	while (sem_wait(&thread.woken) != 0)
		continue;
	sem_destroy(&thread.woken);
	pthread_setcancelstate(cancel_state, NULL);
	return thread.waiter.answer;
}

static void wake_loop(struct waiter *waiter)
{
	struct pending *const pending = CONTAINER(waiter, struct pending, waiter);

	loop_post(pending->loop, &pending->task);
}

static void run(struct task *task)
{
	struct pending *const pending = CONTAINER(task, struct pending, task);
	const struct pending over = *pending;

	loop_release(pending->loop);
	free(pending);
	over.done(over.context, over.waiter.answer);
}

struct pending *pending_start(struct lookups *lookups, const char *name, uint16_t type,
			      const struct name_hash *hash, dance_loop *loop, pending_fn *done,
			      void *context)
{
	struct pending *const pending = malloc(sizeof(*pending));

	if (pending == NULL)
		return NULL;
	*pending = (struct pending){.waiter.wake = wake_loop,
				    .lookups = lookups,
				    .loop = loop_hold(loop),
				    .done = done,
				    .context = context};
	task_init(&pending->task, run);
	lookups_ask(lookups, name, type, hash, &pending->waiter);
	return pending;
}

void pending_cancel(struct pending *pending)
{
	if (pending == NULL)
		return;
	lookups_cancel(pending->lookups, &pending->waiter);
	loop_withdraw(pending->loop, &pending->task);
	loop_release(pending->loop);
	answer_release(pending->waiter.answer);
	free(pending);
}
