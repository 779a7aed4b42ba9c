#ifndef CONFIGURATION_H
#define CONFIGURATION_H

#include "base/error_report.h"
#include "dns/settings.h"
#include "verify/policy.h"

struct dance_config {
	struct rules rules;
	struct buffer patterns, ca_der;
	bool may_allow_nobody;
	struct dns_settings dns;
	struct fault fault;
};

/* Each leaves its reason for failing in the configuration. */
struct policy *config_policy(dance_config *config);
bool config_dns(dance_config *config, struct dns_settings *dns);

#endif
