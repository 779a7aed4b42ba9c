/* The PROXY protocol's version 2 header, which tells a back end who the client is. */
#ifndef SERVE_PROXY_HEADER_H
#define SERVE_PROXY_HEADER_H

#include "net/address.h"

#include <stdint.h>

enum {
	MAX_UNIQUE_ID = 128
};

struct proxy_header {
	uint8_t bytes[512];
	size_t size;
};

struct proxy_facts {
	const struct endpoint *client, *server;
	const char *tls_version;
	const char *name; /* NULL unless the client is authenticated */
	bool unique_id;   /* the name must then fit */
};

void proxy_header_make(struct proxy_header *header, const struct proxy_facts *facts);

#endif
