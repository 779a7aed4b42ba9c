/* What all of a process's verdicts share: the rules, the cache and the lookups. */
#ifndef VERIFY_VERIFIER_H
#define VERIFY_VERIFIER_H

#include "verify/policy.h"
#include "verify/shared_dns.h"

/* Sessions, results and loops hold it, so it outlives dance_verifier_free and refuses them. */
struct dance_verifier {
	atomic_uint references;
	atomic_bool freed;
	struct lock policy_lock;
	struct policy *policy;
	struct shared_dns *dns;
	atomic_uint watches_in_grace;
};

dance_verifier *verifier_hold(dance_verifier *verifier);
void verifier_release(dance_verifier *verifier);
/* The present policy, held. */
struct policy *verifier_policy(dance_verifier *verifier);

#endif
