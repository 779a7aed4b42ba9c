/* Hands finished lookups, and tasks whose time has come, to the thread of an event loop. */
#ifndef VERIFY_LOOP_H
#define VERIFY_LOOP_H

#include "base/heap.h"
#include "base/list.h"

#include <dance/dance.h>

/* Whom to tell, in which loop, when something that was pending has come. */
struct ready_callback {
	dance_loop *loop;
	dance_ready_fn *ready;
	void *context;
};

struct task {
	struct list link;
	struct heap_node timer;
	void (*run)(struct task *task);
};

static inline void task_init(struct task *task, void (*run)(struct task *task))
{
	*task = (struct task){.run = run};
	list_init(&task->link);
}

dance_loop *loop_hold(dance_loop *loop);
void loop_release(dance_loop *loop);

/* Any thread may post; the task runs in dance_loop_process. */
void loop_post(dance_loop *loop, struct task *task);
/* `due` is on the steady clock. */
void loop_schedule(dance_loop *loop, struct task *task, int64_t due);
/* The same for any thread, unless the task is already due sooner. Returns whether it moved. */
bool loop_schedule_by(dance_loop *loop, struct task *task, int64_t due);
void loop_withdraw(dance_loop *loop, struct task *task);

#endif
