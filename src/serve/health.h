/* Whether DNS works, by probes from the main thread. An outage is logged as it starts and ends. */
#ifndef SERVE_HEALTH_H
#define SERVE_HEALTH_H

#include "serve/metrics.h"

struct health;

/* Unless `always`, it sends a probe only after a lookup has failed. NULL without memory. */
struct health *health_start(struct event_base *base, struct metrics *metrics, bool always);
void health_stop(struct health *health);

#endif
