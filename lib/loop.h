/* Hands finished lookups to the thread of an event loop. */
#ifndef LOOP_H
#define LOOP_H

#include "list.h"

#include <dance/dance.h>

struct task {
	struct list link;
	void (*run)(struct task *task);
};

dance_loop *loop_hold(dance_loop *loop);
void loop_release(dance_loop *loop);
dance_verifier *loop_verifier(const dance_loop *loop);

/* Any thread may post; the task runs in dance_loop_process. */
void loop_post(dance_loop *loop, struct task *task);
void loop_withdraw(dance_loop *loop, struct task *task);

#endif
