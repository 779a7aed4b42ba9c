#include "verify/policy.h"

#include "match/der.h"

#include <stdlib.h>
#include <string.h>

static bool load_cas(struct policy *policy, const struct buffer *ca_der)
{
	struct match_rules *const matching = &policy->rules.matching;
	struct der element;

	buffer_add(&policy->ca_der, ca_der->data, ca_der->size);
	policy->cas = calloc(der_count(buffer_bytes(ca_der)) + 1, sizeof(*policy->cas));
	if (policy->cas == NULL || policy->ca_der.failed)
		return false;
	for (dance_bytes rest = buffer_bytes(&policy->ca_der); der_next(&rest, &element);)
		matching->ca_count += cert_parse(&policy->cas[matching->ca_count], element.whole);
	matching->cas = policy->cas;
	return true;
}

struct policy *policy_new(const struct rules *rules, const struct buffer *allowed,
			  const struct buffer *denied, const struct buffer *ca_der)
{
	static atomic_uint_fast64_t last_serial;
	struct policy *const policy = calloc(1, sizeof(*policy));

	if (policy == NULL)
		return NULL;
	atomic_init(&policy->references, 1);
	policy->rules = *rules;
	policy->rules.matching.serial = ++last_serial;
	if (allow_init(&policy->allow, allowed) && allow_init(&policy->deny, denied) &&
	    load_cas(policy, ca_der))
		return policy;
	policy_release(policy);
	return NULL;
}

/* They may differ in whom they allow, but in nothing that bears on a name or a chain. */
void policy_share_checks(struct policy *policy, const struct policy *other)
{
	struct rules *const ours = &policy->rules;
	const struct rules *const theirs = &other->rules;
	bool alike = ours->draft == theirs->draft && ours->service_count == theirs->service_count &&
		     ours->matching.usage_bits == theirs->matching.usage_bits &&
		     ours->matching.least_strength == theirs->matching.least_strength &&
		     ours->matching.server_eku == theirs->matching.server_eku &&
		     bytes_equal(buffer_bytes(&policy->ca_der), buffer_bytes(&other->ca_der));

	for (unsigned i = 0; alike && i < ours->service_count; i++)
		alike = strcmp(ours->services[i], theirs->services[i]) == 0;
	if (alike)
		ours->matching.serial = theirs->matching.serial;
}

struct policy *policy_hold(struct policy *policy)
{
	policy->references++;
	return policy;
}

void policy_release(struct policy *policy)
{
	if (policy == NULL || --policy->references > 0)
		return;
	allow_free(&policy->allow);
	allow_free(&policy->deny);
	buffer_free(&policy->ca_der);
	free(policy->cas);
	free(policy);
}
