/* Everything in a configuration that bears on a verdict. It never changes once made. */
#ifndef VERIFY_POLICY_H
#define VERIFY_POLICY_H

#include "match/rules.h"
#include "verify/allow.h"

#include <dance/input.h>
#include <stdatomic.h>

struct rules {
	bool allow_any, optional, unsignalled;
	unsigned draft;
	char service[DANCE_NAME_SIZE];
	struct match_rules matching;
};

struct policy {
	atomic_uint references;
	struct rules rules;
	struct allow allow;
	struct buffer ca_der;
	struct cert *cas;
};

/* `ca_der` is certificates, end to end. */
struct policy *policy_new(const struct rules *rules, const struct buffer *patterns,
			  const struct buffer *ca_der);
struct policy *policy_hold(struct policy *policy);
void policy_release(struct policy *policy);

#endif
