#include "verify/shared_dns.h"

#include <stdlib.h>
#include <string.h>

enum {
	RESERVED = -1
};

struct shared_dns *shared_dns_new(const struct dns_settings *settings, struct error_report *report)
{
	struct shared_dns *const dns = calloc(1, sizeof(*dns));

	if (dns == NULL) {
		report_no_memory(report);
		return NULL;
	}
	atomic_init(&dns->references, 1);
	atomic_init(&dns->users, 1);

	const bool has_table = subscriptions_init(&dns->subscriptions);

	if (cache_init(&dns->cache, settings->cache_size) && has_table &&
	    dns_settings_digest(settings, dns->settings_digest) &&
	    (settings->disabled ||
	     (dns->lookups = lookups_new(settings, &dns->cache, report)) != NULL))
		return dns;
	report_no_memory(report); /* an earlier error stands */
	shared_dns_release(dns);
	return NULL;
}

bool shared_dns_join(struct shared_dns *dns, const uint8_t digest[DNS_SETTINGS_DIGEST_SIZE])
{
	int users = dns->users;

	if (memcmp(dns->settings_digest, digest, DNS_SETTINGS_DIGEST_SIZE) != 0)
		return false;
	while (users > 0 && !atomic_compare_exchange_weak(&dns->users, &users, users + 1))
		continue;
	dns->references += users > 0;
	return users > 0;
}

bool shared_dns_reserve(struct shared_dns *dns)
{
	int users = 1;

	return atomic_compare_exchange_strong(&dns->users, &users, RESERVED) || users == RESERVED;
}

void shared_dns_leave(struct shared_dns *dns)
{
	if (--dns->users <= 0 && dns->lookups != NULL)
		lookups_stop(dns->lookups);
}

void shared_dns_release(struct shared_dns *dns)
{
	if (dns == NULL || --dns->references > 0)
		return;
	lookups_free(dns->lookups);
	cache_free(&dns->cache);
	subscriptions_free(&dns->subscriptions);
	free(dns);
}
