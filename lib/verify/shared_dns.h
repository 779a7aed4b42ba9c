/* The resolver and the cache. Verifiers that have the same DNS settings may share them. */
#ifndef VERIFY_SHARED_DNS_H
#define VERIFY_SHARED_DNS_H

#include "dns/cache.h"
#include "dns/lookups.h"
#include "verify/subscriptions.h"

struct shared_dns {
	atomic_uint references;
	atomic_int users; /* verifiers that the host has not freed; negative once it is reserved */
	uint8_t settings_digest[DNS_SETTINGS_DIGEST_SIZE];
	struct cache cache;
	struct subscriptions subscriptions;
	struct lookups *lookups; /* NULL if DNS is disabled */
};

/* It has one user, who holds one reference. */
struct shared_dns *shared_dns_new(const struct dns_settings *settings, struct error_report *report);
/* Adds a user and a reference, if it was made from the settings of that digest. */
bool shared_dns_join(struct shared_dns *dns, const uint8_t digest[DNS_SETTINGS_DIGEST_SIZE]);
/* Keeps others from joining, so that its settings may change. False if it has another user. */
bool shared_dns_reserve(struct shared_dns *dns);
/* The last user to leave fails every lookup. */
void shared_dns_leave(struct shared_dns *dns);
void shared_dns_release(struct shared_dns *dns);

#endif
