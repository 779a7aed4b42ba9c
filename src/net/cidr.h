/* Blocks of addresses, such as 192.0.2.0/24. */
#ifndef NET_CIDR_H
#define NET_CIDR_H

#include "net/address.h"

#include <netinet/in.h>

struct cidr {
	struct in6_addr first; /* IPv4 is mapped, as a listener on [::] shows it */
	unsigned bits;
};

/* An address alone is a block of one. It complains if it fails. */
bool cidr_parse(struct cidr *block, const char *typed);
bool cidr_has(const struct cidr *block, const struct endpoint *endpoint);

#endif
