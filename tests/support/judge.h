/* A verdict on supplied records, for the tests of the rules. */
#ifndef JUDGE_H
#define JUDGE_H

#include "support/suite.h"

#define NAME "sensor.example.com"

struct trial {
	const char *name; /* NULL for NAME */
	bool no_extension, raw_key;
	const struct pki *chain[70];
	dance_bytes records[40];
	const struct pki *store[2];
	const char *allow, *service; /* any name is allowed by default */
	unsigned draft, usage_bits, key_bits;
	bool optional, unsignalled, server_eku;
};

/* The result lasts until the next trial. */
#define JUDGE(...) judge(&(struct trial){__VA_ARGS__})
const dance_result *judge(const struct trial *trial);

#define EXPECT(reason, ...)                                                                        \
	do {                                                                                       \
		const dance_result *const verdict = JUDGE(__VA_ARGS__);                            \
		assert_reason(verdict, reason);                                                    \
		ck_assert((dance_result_name(verdict) != NULL) ==                                  \
			  ((reason) == DANCE_AUTHENTICATED));                                      \
	} while (0)

#endif
