/* Everything in a configuration that bears on a verdict. It never changes once made. */
#ifndef POLICY_H
#define POLICY_H

#include "allow.h"
#include "cert.h"

#include <dance/input.h>
#include <stdatomic.h>

struct rules {
	bool allow_any, optional, unsignalled, server_eku;
	unsigned draft, usage_bits;
	char service[DANCE_NAME_SIZE];
};

struct policy {
	atomic_uint references;
	uint64_t serial; /* never repeats in a process, unlike an address */
	struct rules rules;
	struct allow allow;
	struct buffer ca_der;
	struct cert *cas;
	size_t ca_count;
};

/* `ca_der` is certificates, end to end. */
struct policy *policy_new(const struct rules *rules, const struct buffer *patterns,
			  const struct buffer *ca_der);
struct policy *policy_hold(struct policy *policy);
void policy_release(struct policy *policy);

#endif
