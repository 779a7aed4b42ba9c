/* Reads a balancer's PROXY header, of version 1 or 2. Only its addresses are taken. */
#ifndef SERVE_PROXY_RECEIVE_H
#define SERVE_PROXY_RECEIVE_H

#include "net/address.h"

#include <dance/dance.h>

enum proxy_reading {
	PROXY_INCOMPLETE,
	PROXY_ABSENT, /* the bytes are something else */
	PROXY_MALFORMED,
	PROXY_WHOLE
};

struct proxy_received {
	size_t size;
	bool is_local;                  /* the balancer speaks for itself, as in a health check */
	struct endpoint client, server; /* of size 0 if it gave none */
};

enum proxy_reading proxy_receive(struct proxy_received *header, dance_bytes bytes);

#endif
