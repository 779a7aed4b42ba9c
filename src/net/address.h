/* HOST:PORT and [IPV6]:PORT, and the sockets made from them. */
#ifndef NET_ADDRESS_H
#define NET_ADDRESS_H

#include <stdbool.h>
#include <sys/socket.h>

enum {
	ADDRESS_TEXT_SIZE = 128,
	MAX_ENDPOINTS = 4
};

struct endpoint {
	struct sockaddr_storage storage;
	socklen_t size;
};

struct address {
	const char *typed;
	char host[256];
	char port[6];
	struct endpoint endpoints[MAX_ENDPOINTS];
	size_t count;
};

/* These five complain when they fail. */
bool address_parse(struct address *address, const char *typed);
/* A Unix socket, which needs no resolving. */
bool address_parse_path(struct address *address, const char *typed);
bool address_resolve(struct address *address);
/* Parses and resolves a flag's value. NULL, for one that was not given, leaves no endpoint. */
bool address_read(struct address *address, const char *typed);
/*
 * Non-blocking. With `shared`, more sockets may listen there. Port 0 is replaced by the one bound.
 */
int address_listen(struct address *address, bool shared);

/* As address_resolve, but it returns getaddrinfo's code. After a failure the endpoints stay. */
int address_look_up(struct address *address);
bool address_is_path(const char *typed);
bool address_host_is_numeric(const struct address *address);
void endpoint_format(char text[ADDRESS_TEXT_SIZE], const struct endpoint *endpoint);
void socket_tune(int fd);
/* So that the peer does not take what it has had for the whole. A Unix socket can't show that. */
void socket_reset_on_close(int fd);
bool socket_has_unsent(int fd);

#endif
