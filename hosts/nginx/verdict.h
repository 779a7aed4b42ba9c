/*
 * A verdict belongs to one TLS connection and one set of rules. Every request and session on the
 * connection shares it, pending or done, for as long as it is current.
 */
#ifndef NGINX_VERDICT_H
#define NGINX_VERDICT_H

#include "worker.h"

struct verdict {
	dance_reason reason;
	const char *name; /* NULL unless the client is authenticated */
	const char *claim, *message;
	bool is_temporary, may_be_guest;

	dance_result *result; /* NULL if the library was never asked; what follows is then unused */
	const dance_verifier *verifier;
	ngx_msec_t made;
	unsigned references;
	ngx_queue_t link;    /* among its connection's */
	ngx_queue_t watches; /* for recheck.c */
};

/* One request's or session's hold on a verdict. */
struct inquiry {
	struct verdict *verdict; /* NULL while it waits */
	dance_verifier *verifier;
	ngx_queue_t link;
	ngx_event_t answered;
};

/* `on_answer` is called later, with `answered`, if this leaves it waiting. */
void inquiry_start(struct inquiry *inquiry, dance_verifier *verifier, ngx_connection_t *connection,
		   ngx_event_handler_pt on_answer);
/* `other` has its verdict, and may end first. */
void inquiry_share(struct inquiry *inquiry, const struct inquiry *other);
void inquiry_end(struct inquiry *inquiry);

#endif
