/* Closes a request or a session once its client no longer passes. */
#ifndef NGINX_RECHECK_H
#define NGINX_RECHECK_H

#include "verdict.h"

struct recheck {
	struct verdict *verdict; /* NULL until it has been started */
	ngx_msec_t grace;
	struct shared_watch *watch;
	ngx_queue_t link;
	ngx_event_t event;
};

/* `recheck` begins zeroed, and may be started with a new grace. The caller holds `verdict`. */
void recheck_start(struct recheck *recheck, struct verdict *verdict, ngx_connection_t *connection,
		   ngx_msec_t grace);
/* Unless its client has been revoked already. It may be started again. */
void recheck_stop(struct recheck *recheck);
/* Stops `recheck`. If `heir` has been started on the same verdict, it goes on from there. */
void recheck_hand_over(struct recheck *recheck, struct recheck *heir);
void recheck_end(struct recheck *recheck);

#endif
