/* Everything in a configuration that bears on a verdict. It never changes once made. */
#ifndef VERIFY_POLICY_H
#define VERIFY_POLICY_H

#include "match/rules.h"
#include "verify/allow.h"

#include <dance/input.h>
#include <stdatomic.h>

enum {
	MAX_SERVICES = 4
};

struct rules {
	bool allow_any, optional, unsignalled;
	unsigned draft;
	unsigned service_count;
	char services[MAX_SERVICES][DANCE_NAME_SIZE]; /* spellings of one service label */
	struct match_rules matching;
};

struct policy {
	atomic_uint references;
	struct rules rules;
	struct allow allow, deny;
	struct buffer ca_der;
	struct cert *cas;
};

/* `ca_der` is certificates, end to end. */
struct policy *policy_new(const struct rules *rules, const struct buffer *allowed,
			  const struct buffer *denied, const struct buffer *ca_der);
/*
 * If a chain that passes under `other` passes under `policy` too, it need not be validated for
 * each. For a policy that is not yet in use.
 */
void policy_share_checks(struct policy *policy, const struct policy *other);
struct policy *policy_hold(struct policy *policy);
void policy_release(struct policy *policy);

#endif
