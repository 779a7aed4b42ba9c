/* Settings as they are gathered, before a verifier is made from them. */
#ifndef VERIFY_CONFIGURATION_H
#define VERIFY_CONFIGURATION_H

#include "base/error_report.h"
#include "dns/settings.h"
#include "verify/policy.h"

struct dance_config {
	struct rules rules;
	struct buffer patterns, denied, ca_der;
	bool may_allow_nobody;
	struct dns_settings dns;
	struct error_report report;
	struct buffer warnings; /* strings */
};

/* Each leaves its reason for failing in the configuration. */
struct policy *config_policy(dance_config *config);
bool config_dns(dance_config *config, struct dns_settings *dns);

#endif
