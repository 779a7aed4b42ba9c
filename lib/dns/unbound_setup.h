/* Makes a libunbound context that validates, and that asks only whom the settings name. */
#ifndef DNS_UNBOUND_SETUP_H
#define DNS_UNBOUND_SETUP_H

#include "base/error_report.h"
#include "dns/events.h"
#include "dns/settings.h"

struct ub_ctx;

/* Where one context sends its queries. */
struct destination {
	const char *forwarder; /* NULL with zone files */
	bool primaries;        /* names in a zone that has a primary go there instead */
};

struct ub_ctx *unbound_new(const struct dns_settings *settings, struct destination to,
			   struct events *events, struct error_report *report);
/* Calls back, with a failure, for every query that is pending. */
void unbound_free(struct ub_ctx *unbound);

#endif
