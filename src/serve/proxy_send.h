/* The PROXY protocol's version 2 header, which tells a back end who the client is. */
#ifndef SERVE_PROXY_SEND_H
#define SERVE_PROXY_SEND_H

#include "net/address.h"

#include <stdint.h>

#define PROXY_SIGNATURE "\r\n\r\n\0\r\nQUIT\n"

enum {
	MAX_UNIQUE_ID = 128
};

struct proxy_header {
	uint8_t bytes[640];
	size_t size;
};

struct proxy_facts {
	const struct endpoint *client, *server;
	const char *tls_version;
	const char *name;     /* NULL unless the client is authenticated */
	const char *protocol; /* NULL unless ALPN chose one */
	bool unique_id;       /* the name must then fit */
};

void proxy_header_make(struct proxy_header *header, const struct proxy_facts *facts);

#endif
