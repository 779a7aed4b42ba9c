/* OpenSSL's DANE verifier, set up to judge a client as libdance does. */
#ifndef ORACLE_H
#define ORACLE_H

#include "support/pki.h"

struct oracle;

/*
 * `chain` and `store` end with NULL, and `records` with an empty item. Everything is parsed here.
 */
struct oracle *oracle_new(const char *name, const struct pki *const *chain,
			  const dance_bytes *records, const struct pki *const *store);
/* NULL if it accepts; otherwise why not. */
const char *oracle_objection(const struct oracle *oracle);
bool oracle_has_usable_record(const struct oracle *oracle);
void oracle_free(struct oracle *oracle);

#endif
