#include "verify/loop.h"

#include "base/clock.h"
#include "base/process.h"

#include <fcntl.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/timerfd.h>
#include <unistd.h>

struct dance_loop {
	atomic_uint references;
	struct lock lock;
	struct list ready;
	struct heap_node *timers;
	int fd; /* a timer, so that the host needs none */
};

static int open_timer(void)
{
	return timerfd_create(CLOCK_BOOTTIME, TFD_CLOEXEC | TFD_NONBLOCK);
}

/* Makes the descriptor readable when there is next something to do, and not before. */
static void arm(const dance_loop *loop)
{
	struct itimerspec timer = {.it_value.tv_nsec =
					   !list_is_empty(&loop->ready) || loop->timers != NULL};
	const int64_t left = list_is_empty(&loop->ready) && loop->timers != NULL
				     ? loop->timers->due - clock_steady()
				     : 0;

	if (left > 0)
		timer.it_value = (struct timespec){left / 1000, left % 1000 * 1000000};
	timerfd_settime(loop->fd, 0, &timer, NULL);
}

/* The descriptor keeps its number, but must not share its timer with the parent. */
static void in_child(struct lock *lock)
{
	const dance_loop *const loop = CONTAINER(lock, dance_loop, lock);
	const int fd = open_timer();

	if (fd < 0)
		return;
	dup3(fd, loop->fd, O_CLOEXEC);
	close(fd);
	arm(loop);
}

dance_error dance_loop_new(dance_loop **loop)
{
	if (loop == NULL)
		return DANCE_E_INVALID;
	*loop = NULL;
	if (!process_init())
		return DANCE_E_SYSTEM;

	dance_loop *const made = calloc(1, sizeof(*made));

	if (made == NULL)
		return DANCE_E_MEMORY;
	if ((made->fd = open_timer()) < 0) {
		free(made);
		return DANCE_E_SYSTEM;
	}
	atomic_init(&made->references, 1);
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
	free(loop);
}

void dance_loop_free(dance_loop *loop)
{
	loop_release(loop);
}

int dance_loop_fd(const dance_loop *loop)
{
	return loop == NULL ? -1 : loop->fd;
}

void loop_post(dance_loop *loop, struct task *task)
{
	lock_take(&loop->lock);

	const bool was_idle = list_is_empty(&loop->ready);

	list_append(&loop->ready, &task->link);
	if (was_idle)
		arm(loop);
	lock_drop(&loop->lock);
}

static void set_timer(dance_loop *loop, struct task *task, int64_t due)
{
	heap_remove(&loop->timers, &task->timer);
	heap_add(&loop->timers, &task->timer, due);
	if (loop->timers == &task->timer)
		arm(loop);
}

void loop_schedule(dance_loop *loop, struct task *task, int64_t due)
{
	lock_take(&loop->lock);
	set_timer(loop, task, due);
	lock_drop(&loop->lock);
}

bool loop_schedule_by(dance_loop *loop, struct task *task, int64_t due)
{
	lock_take(&loop->lock);

	const bool moves = task->timer.link == NULL || due < task->timer.due;

	if (moves)
		set_timer(loop, task, due);
	lock_drop(&loop->lock);
	return moves;
}

void loop_withdraw(dance_loop *loop, struct task *task)
{
	lock_take(&loop->lock);
	list_remove(&task->link);
	heap_remove(&loop->timers, &task->timer);
	lock_drop(&loop->lock);
}

/* One at a time, because a callback may free the session of the next. */
static struct task *take_task(dance_loop *loop, bool wanted)
{
	struct task *task = NULL;

	lock_take(&loop->lock);
	if (wanted && !list_is_empty(&loop->ready)) {
		task = CONTAINER(loop->ready.next, struct task, link);
		list_remove(&task->link);
	} else if (wanted && loop->timers != NULL && loop->timers->due <= clock_steady()) {
		task = CONTAINER(loop->timers, struct task, timer);
		heap_remove(&loop->timers, &task->timer);
	} else {
		arm(loop);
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
	struct task *task;

	if (loop == NULL)
		return;
	loop_hold(loop);
	for (int done = 0; (task = take_task(loop, done < BATCH)) != NULL; done++)
		task->run(task);
	loop_release(loop);
}
