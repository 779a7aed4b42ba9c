/* Sentences that lead from a DNSSEC failure to its fix. They never bear on a verdict. */
#ifndef DNS_DIAGNOSIS_H
#define DNS_DIAGNOSIS_H

#include "dns/reply.h"
#include "dns/settings.h"

const char *diagnose_insecure(const struct dns_settings *settings, const char *name,
			      const struct reply *reply);
/* `why` is libunbound's reason, and `forwarder` is NULL for zone files. It may give "". */
const char *diagnose_bogus(const char *why, const char *forwarder);

#endif
