#include "verify/verifier.h"

#include "verify/configuration.h"

#include <stdlib.h>

static bool set_up(dance_verifier *verifier, dance_config *config)
{
	struct dns_settings dns;

	atomic_init(&verifier->references, 1);
	lock_init(&verifier->policy_lock, RANK_LEAF, NULL);
	if (!cache_init(&verifier->cache, config->dns.cache_size))
		return report_no_memory(&config->report);
	if ((verifier->policy = config_policy(config)) == NULL)
		return false;
	if (config->dns.disabled)
		return true;
	if (config_dns(config, &dns))
		verifier->lookups = lookups_new(&dns, &verifier->cache, &config->report);
	dns_settings_free(&dns);
	return verifier->lookups != NULL;
}

dance_error dance_verifier_new(dance_verifier **verifier, dance_config *config)
{
	dance_verifier *made = NULL;

	if (verifier == NULL)
		return DANCE_E_INVALID;
	*verifier = NULL;
	if (config == NULL)
		return DANCE_E_MEMORY;
	if (!process_init())
		report_error(&config->report, DANCE_E_SYSTEM, "GnuTLS gives no random numbers");
	else if ((made = calloc(1, sizeof(*made))) == NULL)
		report_no_memory(&config->report);
	else if (set_up(made, config))
		*verifier = made;
	else
		verifier_release(made);
	return config->report.error;
}

dance_error dance_verifier_reconfigure(dance_verifier *verifier, dance_config *config)
{
	if (verifier == NULL)
		return DANCE_E_INVALID;
	if (config == NULL)
		return DANCE_E_MEMORY;

	struct policy *const policy = config_policy(config);

	if (policy == NULL)
		return config->report.error;
	lock_take(&verifier->policy_lock);

	struct policy *const old = verifier->policy;

	verifier->policy = policy;
	lock_drop(&verifier->policy_lock);
	policy_release(old);
	return DANCE_OK;
}

void dance_verifier_free(dance_verifier *verifier)
{
	if (verifier == NULL)
		return;
	verifier->freed = true;
	if (verifier->lookups != NULL)
		lookups_stop(verifier->lookups);
	verifier_release(verifier);
}

uint64_t dance_verifier_count(dance_verifier *verifier, dance_count count)
{
	if (verifier == NULL)
		return 0;
	if (count != DANCE_COUNT_ALLOW_PATTERNS)
		return cache_count(&verifier->cache, count);

	struct policy *const policy = verifier_policy(verifier);
	const size_t patterns = policy->allow.count;

	policy_release(policy);
	return patterns;
}

dance_verifier *verifier_hold(dance_verifier *verifier)
{
	verifier->references++;
	return verifier;
}

void verifier_release(dance_verifier *verifier)
{
	if (--verifier->references > 0)
		return;
	lookups_free(verifier->lookups);
	cache_free(&verifier->cache);
	policy_release(verifier->policy);
	lock_destroy(&verifier->policy_lock);
	free(verifier);
}

struct policy *verifier_policy(dance_verifier *verifier)
{
	lock_take(&verifier->policy_lock);

	struct policy *const policy = policy_hold(verifier->policy);

	lock_drop(&verifier->policy_lock);
	return policy;
}
