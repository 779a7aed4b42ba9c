/* The log lines about one client, and the counts that go with them. */
#ifndef SERVE_CLIENT_LOG_H
#define SERVE_CLIENT_LOG_H

#include "serve/metrics.h"
#include "tls/tls.h"

struct logged_client {
	struct metrics *metrics;
	const struct endpoint *peer;
	struct tls *tls; /* NULL before there is a session */
};

void log_verdict(struct logged_client client, const char *event);
void log_failure(struct logged_client client, const char *event, enum failure failure,
		 const char *message);
void log_revocation(struct logged_client client, const dance_result *verdict);

#endif
