#include "policy.h"

#include "der.h"

#include <stdlib.h>

static bool load_cas(struct policy *policy, const struct buffer *ca_der)
{
	struct der element;
	size_t count = 0;

	for (dance_bytes rest = buffer_bytes(ca_der); der_next(&rest, &element);)
		count++;
	buffer_add(&policy->ca_der, ca_der->data, ca_der->size);
	policy->cas = calloc(count + 1, sizeof(*policy->cas));
	if (policy->cas == NULL || policy->ca_der.failed)
		return false;
	for (dance_bytes rest = buffer_bytes(&policy->ca_der); der_next(&rest, &element);)
		policy->ca_count += cert_parse(&policy->cas[policy->ca_count], element.whole);
	return true;
}

struct policy *policy_new(const struct rules *rules, const struct buffer *patterns,
			  const struct buffer *ca_der)
{
	static atomic_uint_fast64_t last_serial;
	struct policy *const policy = calloc(1, sizeof(*policy));

	if (policy == NULL)
		return NULL;
	atomic_init(&policy->references, 1);
	policy->serial = ++last_serial;
	policy->rules = *rules;
	if (allow_init(&policy->allow, patterns) && load_cas(policy, ca_der))
		return policy;
	policy_release(policy);
	return NULL;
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
	buffer_free(&policy->ca_der);
	free(policy->cas);
	free(policy);
}
