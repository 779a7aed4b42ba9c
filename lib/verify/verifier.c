#include "verify/verifier.h"

#include "base/name.h"
#include "verify/configuration.h"

#include <stdlib.h>
#include <string.h>

static struct shared_dns *join_any(const struct dns_settings *settings,
				   dance_verifier *const *others, size_t count)
{
	uint8_t digest[DNS_SETTINGS_DIGEST_SIZE];

	if (count == 0 || !dns_settings_digest(settings, digest))
		return NULL;
	for (size_t i = 0; i < count; i++)
		if (others[i] != NULL && shared_dns_join(others[i]->dns, digest))
			return others[i]->dns;
	return NULL;
}

static bool set_up(dance_verifier *verifier, dance_config *config, dance_verifier *const *others,
		   size_t count)
{
	struct dns_settings settings = {.disabled = true, .cache_size = config->dns.cache_size};

	atomic_init(&verifier->references, 1);
	lock_init(&verifier->policy_lock, RANK_LEAF, NULL);
	if ((verifier->policy = config_policy(config)) != NULL &&
	    (config->dns.disabled || config_dns(config, &settings)) &&
	    (verifier->dns = join_any(&settings, others, count)) == NULL)
		verifier->dns = shared_dns_new(&settings, &config->report);
	dns_settings_free(&settings);
	for (size_t i = 0; verifier->dns != NULL && i < count; i++) {
		if (others[i] == NULL || others[i]->dns != verifier->dns)
			continue;

		struct policy *const other = verifier_policy(others[i]);

		policy_share_checks(verifier->policy, other);
		policy_release(other);
	}
	return verifier->dns != NULL;
}

dance_error dance_verifier_new_sharing(dance_verifier **verifier, dance_config *config,
				       dance_verifier *const *others, size_t count)
{
	dance_verifier *made = NULL;

	if (verifier == NULL)
		return DANCE_E_INVALID;
	*verifier = NULL;
	if (config == NULL)
		return DANCE_E_MEMORY;
	if (others == NULL && count > 0)
		report_error(&config->report, DANCE_E_INVALID, "the list of verifiers is NULL");
	else if (!process_init())
		report_error(&config->report, DANCE_E_SYSTEM, "GnuTLS gives no random numbers");
	else if ((made = calloc(1, sizeof(*made))) == NULL)
		report_no_memory(&config->report);
	else if (set_up(made, config, others, count))
		*verifier = made;
	else
		verifier_release(made);
	return config->report.error;
}

dance_error dance_verifier_new(dance_verifier **verifier, dance_config *config)
{
	return dance_verifier_new_sharing(verifier, config, NULL, 0);
}

static bool reload_dns(const dance_verifier *verifier, dance_config *config)
{
	if (!shared_dns_reserve(verifier->dns))
		return report_error(&config->report, DANCE_E_INVALID,
				    "the verifier shares its resolver, so it can't be reloaded");

	struct dns_settings dns;
	const bool reloaded = config_dns(config, &dns) &&
			      lookups_reload(verifier->dns->lookups, &dns, &config->report);

	dns_settings_free(&dns);
	return reloaded;
}

static dance_error take_up(dance_verifier *verifier, dance_config *config, bool with_dns)
{
	if (verifier == NULL)
		return DANCE_E_INVALID;
	if (config == NULL)
		return DANCE_E_MEMORY;

	struct policy *policy = config_policy(config);

	if (policy != NULL &&
	    (!with_dns || verifier->dns->lookups == NULL || reload_dns(verifier, config))) {
		lock_take(&verifier->policy_lock);

		struct policy *const old = verifier->policy;

		verifier->policy = policy;
		lock_drop(&verifier->policy_lock);
		policy = old;
	}
	policy_release(policy);
	return config->report.error;
}

dance_error dance_verifier_reconfigure(dance_verifier *verifier, dance_config *config)
{
	return take_up(verifier, config, false);
}

dance_error dance_verifier_reload(dance_verifier *verifier, dance_config *config)
{
	const unsigned before = verifier == NULL ? 0 : verifier->dns->cache.changes.trust_epoch;
	const dance_error error = take_up(verifier, config, true);

	if (error == DANCE_OK && verifier->dns->cache.changes.trust_epoch != before)
		subscriptions_notify(&verifier->dns->subscriptions, (struct change){"", true});
	return error;
}

/*
 * Any owner will do, as a zone file writes it: one that no client can have may still hide a
 * wildcard.
 */
dance_error dance_verifier_name_changed(dance_verifier *verifier, const char *name)
{
	char lower[ESCAPED_NAME_SIZE];
	size_t length = name == NULL ? 0 : strlen(name);

	if (verifier == NULL || length == 0 || length >= sizeof(lower))
		return DANCE_E_INVALID;
	length -= length > 1 && name[length - 1] == '.';
	for (size_t i = 0; i < length; i++)
		lower[i] = ascii_lower(name[i]);
	lower[length] = '\0';

	const struct change change = {lower + (name[0] == '.'), name[0] == '.'};

	if (change.below && verifier->dns->lookups != NULL)
		lookups_forget_keys(verifier->dns->lookups);
	changes_note(&verifier->dns->cache.changes, change);
	subscriptions_notify(&verifier->dns->subscriptions, change);
	return DANCE_OK;
}

void dance_verifier_free(dance_verifier *verifier)
{
	if (verifier == NULL)
		return;
	verifier->freed = true;
	shared_dns_leave(verifier->dns);
	verifier_release(verifier);
}

uint64_t dance_verifier_count(dance_verifier *verifier, dance_count count)
{
	if (verifier == NULL)
		return 0;
	if (count == DANCE_COUNT_LOOKUPS || count == DANCE_COUNT_FAILED_LOOKUPS)
		return verifier->dns->lookups == NULL
			       ? 0
			       : lookups_count(verifier->dns->lookups, count);
	if (count == DANCE_COUNT_WATCHES_IN_GRACE)
		return verifier->watches_in_grace;
	if (count != DANCE_COUNT_ALLOW_PATTERNS)
		return cache_count(&verifier->dns->cache, count);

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
	shared_dns_release(verifier->dns);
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
