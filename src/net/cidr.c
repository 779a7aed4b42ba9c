#include "net/cidr.h"

#include "cli/log.h"

#include <arpa/inet.h>
#include <stdlib.h>
#include <string.h>

enum {
	MAPPED_BITS = 96
};

static const struct in6_addr mapped = {.s6_addr = {[10] = 0xff, 0xff}};

static bool bit_of(const struct in6_addr *address, unsigned index)
{
	return address->s6_addr[index / 8] >> (7 - index % 8) & 1;
}

bool cidr_parse(struct cidr *block, const char *typed)
{
	const size_t length = strcspn(typed, "/");
	const char *const digits = typed + length + (typed[length] == '/');
	const bool is_ipv6 = strchr(typed, ':') != NULL;
	const unsigned skipped = is_ipv6 ? 0 : MAPPED_BITS;
	char host[INET6_ADDRSTRLEN];

	snprintf(host, sizeof(host), "%.*s", (int)length, typed);
	block->first = mapped;
	block->bits = typed[length] == '/' ? skipped + (unsigned)strtoul(digits, NULL, 10) : 128;
	if (length >= sizeof(host) ||
	    inet_pton(is_ipv6 ? AF_INET6 : AF_INET, host, &block->first.s6_addr[skipped / 8]) !=
		    1 ||
	    (typed[length] == '/' && (digits[0] == '\0' || strlen(digits) > 3 ||
				      digits[strspn(digits, "0123456789")] != '\0')) ||
	    block->bits > 128)
		return complain("'%s' is not an address or a block, such as 192.0.2.0/24", typed);
	return true;
}

bool cidr_has(const struct cidr *block, const struct endpoint *endpoint)
{
	const void *const storage = &endpoint->storage;
	struct in6_addr address = mapped;

	if (endpoint->storage.ss_family == AF_INET6)
		address = ((const struct sockaddr_in6 *)storage)->sin6_addr;
	else
		memcpy(&address.s6_addr[MAPPED_BITS / 8],
		       &((const struct sockaddr_in *)storage)->sin_addr, 4);
	/* ::/0 is all of IPv6, and none of IPv4. */
	if (IN6_IS_ADDR_V4MAPPED(&address) && block->bits < MAPPED_BITS)
		return false;
	for (unsigned i = 0; i < block->bits; i++)
		if (bit_of(&address, i) != bit_of(&block->first, i))
			return false;
	return true;
}
