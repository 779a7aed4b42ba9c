#include "serve/proxy_send.h"

#include <netinet/in.h>
#include <string.h>

enum {
	VERSION_2_PROXY = 0x21,
	TCP_OVER_IPV4 = 0x11,
	TCP_OVER_IPV6 = 0x21
};
enum {
	TYPE_ALPN = 0x01,
	TYPE_UNIQUE_ID = 0x05,
	TYPE_SSL = 0x20,
	SUBTYPE_VERSION = 0x21,
	SUBTYPE_CN = 0x22
};
enum {
	CLIENT_SSL = 0x01,
	CLIENT_WITH_CERTIFICATE = 0x07
};

static void add(struct proxy_header *header, const void *bytes, size_t size)
{
	memcpy(header->bytes + header->size, bytes, size);
	header->size += size;
}

/* A type and room for a length, which close_field fills in. */
static size_t open_field(struct proxy_header *header, uint8_t type)
{
	add(header, (uint8_t[]){type, 0, 0}, 3);
	return header->size;
}

static void close_field(struct proxy_header *header, size_t start)
{
	header->bytes[start - 2] = (uint8_t)((header->size - start) >> 8);
	header->bytes[start - 1] = (uint8_t)(header->size - start);
}

static void add_text(struct proxy_header *header, uint8_t type, const char *text)
{
	const size_t start = open_field(header, type);

	add(header, text, strlen(text));
	close_field(header, start);
}

static void add_addresses(struct proxy_header *header, const void *client, const void *server,
			  bool ipv6)
{
	const struct sockaddr_in *const from4 = client, *const to4 = server;
	const struct sockaddr_in6 *const from6 = client, *const to6 = server;

	add(header, ipv6 ? (const void *)&from6->sin6_addr : &from4->sin_addr, ipv6 ? 16 : 4);
	add(header, ipv6 ? (const void *)&to6->sin6_addr : &to4->sin_addr, ipv6 ? 16 : 4);
	add(header, ipv6 ? &from6->sin6_port : &from4->sin_port, 2);
	add(header, ipv6 ? &to6->sin6_port : &to4->sin_port, 2);
}

/*
 * Some back ends ignore the verify field, so a client that is not authenticated has no name at all.
 */
static void add_tls(struct proxy_header *header, const struct proxy_facts *facts)
{
	const size_t start = open_field(header, TYPE_SSL);
	const bool named = facts->name != NULL;

	add(header, (uint8_t[]){named ? CLIENT_WITH_CERTIFICATE : CLIENT_SSL, 0, 0, 0, !named}, 5);
	add_text(header, SUBTYPE_VERSION, facts->tls_version);
	if (named)
		add_text(header, SUBTYPE_CN, facts->name);
	close_field(header, start);
}

void proxy_header_make(struct proxy_header *header, const struct proxy_facts *facts)
{
	const bool ipv6 = facts->client->storage.ss_family == AF_INET6;

	header->size = 0;
	add(header, PROXY_SIGNATURE, sizeof(PROXY_SIGNATURE) - 1);
	add(header, (uint8_t[]){VERSION_2_PROXY}, 1);

	const size_t start = open_field(header, ipv6 ? TCP_OVER_IPV6 : TCP_OVER_IPV4);

	add_addresses(header, &facts->client->storage, &facts->server->storage, ipv6);
	if (facts->protocol != NULL)
		add_text(header, TYPE_ALPN, facts->protocol);
	add_tls(header, facts);
	if (facts->name != NULL && facts->unique_id)
		add_text(header, TYPE_UNIQUE_ID, facts->name);
	close_field(header, start);
}
