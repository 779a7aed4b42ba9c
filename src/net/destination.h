/*
 * An address whose name is resolved again, in the background, so that no event loop waits for DNS.
 */
#ifndef NET_DESTINATION_H
#define NET_DESTINATION_H

#include "net/address.h"

struct destination;

/* Copies the address, resolved or not. NULL without memory. Any thread may use the result. */
struct destination *destination_new(const struct address *address);
void destination_free(struct destination *destination);

void destination_address(struct destination *destination, struct address *address);
/* Starts a lookup, unless one is running or there is no name. If it fails, the endpoints stay. */
void destination_refresh(struct destination *destination);
bool destination_is_refreshing(const struct destination *destination);

#endif
