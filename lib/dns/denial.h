/*
 * Checks again that NSEC records deny a name (RFC 4035 section 5.4). libunbound 1.17 can be led to
 * look for the wrong wildcard, and then calls a denial secure for a name that a wildcard covers.
 */
#ifndef DNS_DENIAL_H
#define DNS_DENIAL_H

#include <arpa/nameser.h>
#include <stdbool.h>

/* Whether the message's NSEC records, taken as validated, show that `name` has none of `type`. */
bool denial_is_proved(ns_msg *message, const char *name, unsigned type);

#endif
