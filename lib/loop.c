#include "loop.h"

#include "verifier.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

struct dance_loop {
	atomic_uint references;
	dance_verifier *verifier;
	struct lock lock;
	struct list ready;
	int fd;
};

/* The descriptor keeps its number, but must not share its counter with the parent. */
static void in_child(struct lock *lock)
{
	const dance_loop *const loop = CONTAINER(lock, dance_loop, lock);
	const int fd = eventfd(!list_is_empty(&loop->ready), EFD_CLOEXEC | EFD_NONBLOCK);

	if (fd < 0)
		return;
	dup3(fd, loop->fd, O_CLOEXEC);
	close(fd);
}

dance_error dance_loop_new(dance_loop **loop, dance_verifier *verifier)
{
	if (loop == NULL)
		return DANCE_E_INVALID;
	*loop = NULL;
	if (verifier == NULL)
		return DANCE_E_INVALID;

	dance_loop *const made = calloc(1, sizeof(*made));

	if (made == NULL)
		return DANCE_E_MEMORY;
	if ((made->fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)) < 0) {
		free(made);
		return DANCE_E_SYSTEM;
	}
	atomic_init(&made->references, 1);
	made->verifier = verifier_hold(verifier);
	list_init(&made->ready);
	lock_init(&made->lock, RANK_LEAF, in_child);
	*loop = made;
	return DANCE_OK;
}

dance_loop *loop_hold(dance_loop *loop)
{
	loop->references++;
	return loop;
}

void loop_release(dance_loop *loop)
{
	if (loop == NULL || --loop->references > 0)
		return;
	lock_destroy(&loop->lock);
	close(loop->fd);
	verifier_release(loop->verifier);
	free(loop);
}

void dance_loop_free(dance_loop *loop)
{
	loop_release(loop);
}

dance_verifier *loop_verifier(const dance_loop *loop)
{
	return loop->verifier;
}

int dance_loop_fd(const dance_loop *loop)
{
	return loop == NULL ? -1 : loop->fd;
}

void loop_post(dance_loop *loop, struct task *task)
{
	lock_take(&loop->lock);
	if (list_is_empty(&loop->ready))
		eventfd_write(loop->fd, 1);
	list_append(&loop->ready, &task->link);
	lock_drop(&loop->lock);
}

void loop_withdraw(dance_loop *loop, struct task *task)
{
	lock_take(&loop->lock);
	list_remove(&task->link);
	lock_drop(&loop->lock);
}

/* One at a time, because a callback may free the session of the next. */
static struct task *take_task(dance_loop *loop)
{
	struct task *task = NULL;

	lock_take(&loop->lock);
	if (!list_is_empty(&loop->ready)) {
		task = CONTAINER(loop->ready.next, struct task, link);
		list_remove(&task->link);
	}
	lock_drop(&loop->lock);
	return task;
}

void dance_loop_process(dance_loop *loop)
{
	/* When thousands time out together, the host's other work gets a turn between batches. */
	enum {
		BATCH = 16
	};
	eventfd_t posts;
	int done = 0;

	if (loop == NULL)
		return;
	loop_hold(loop);
	eventfd_read(loop->fd, &posts);
	for (struct task *task; done < BATCH && (task = take_task(loop)) != NULL; done++)
		task->run(task);
	if (done == BATCH)
		eventfd_write(loop->fd, 1);
	loop_release(loop);
}
