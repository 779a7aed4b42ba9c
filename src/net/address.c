#include "net/address.h"

#include "cli/log.h"

#include <arpa/inet.h>
#include <errno.h>
#include <linux/sockios.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/un.h>
#include <unistd.h>

static bool is_port(const char *text)
{
	const size_t digits = strspn(text, "0123456789");

	return digits > 0 && digits <= 5 && text[digits] == '\0' &&
	       strtoul(text, NULL, 10) <= 65535;
}

bool address_parse(struct address *address, const char *typed)
{
	const char *const colon = strrchr(typed, ':');
	const bool bracketed = typed[0] == '[' && colon != NULL && colon[-1] == ']';
	const char *const host = typed + bracketed;
	const size_t length = colon == NULL ? 0 : (size_t)(colon - host) - bracketed;

	*address = (struct address){.typed = typed};
	if (length == 0 || length >= sizeof(address->host) || !is_port(colon + 1) ||
	    (!bracketed && strcspn(host, ":[]") < length))
		return complain("'%s' is not HOST:PORT or [IPV6]:PORT", typed);
	memcpy(address->host, host, length - (length > 1 && host[length - 1] == '.'));
	snprintf(address->port, sizeof(address->port), "%s", colon + 1);
	return true;
}

bool address_is_path(const char *typed)
{
	return strncmp(typed, "unix:", strlen("unix:")) == 0 ||
	       (strchr(typed, '/') != NULL && strstr(typed, "://") == NULL);
}

bool address_parse_path(struct address *address, const char *typed)
{
	const char *const path =
		strncmp(typed, "unix:", strlen("unix:")) == 0 ? typed + strlen("unix:") : typed;
	struct sockaddr_un name = {.sun_family = AF_UNIX};

	if (path[0] == '\0' || strlen(path) >= sizeof(name.sun_path))
		return complain("'%s' is not a socket's path of 1 to %zu bytes", typed,
				sizeof(name.sun_path) - 1);
	stpcpy(name.sun_path, path);
	*address = (struct address){.typed = typed, .endpoints[0].size = sizeof(name), .count = 1};
	memcpy(&address->endpoints[0].storage, &name, sizeof(name));
	return true;
}

int address_look_up(struct address *address)
{
	const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
	struct addrinfo *found;
	const int error = getaddrinfo(address->host, address->port, &hints, &found);

	if (error != 0)
		return error;
	memset(address->endpoints, 0, sizeof(address->endpoints));
	address->count = 0;
	for (const struct addrinfo *one = found; one != NULL && address->count < MAX_ENDPOINTS;
	     one = one->ai_next) {
		struct endpoint *const endpoint = &address->endpoints[address->count++];

		memcpy(&endpoint->storage, one->ai_addr, one->ai_addrlen);
		endpoint->size = one->ai_addrlen;
	}
	freeaddrinfo(found);
	return 0;
}

bool address_resolve(struct address *address)
{
	const int error = address_look_up(address);

	return error == 0 || complain("%s: %s", address->host, gai_strerror(error));
}

bool address_read(struct address *address, const char *typed)
{
	return typed == NULL || (address_parse(address, typed) && address_resolve(address));
}

static void set_option(int fd, int level, int option, int value)
{
	setsockopt(fd, level, option, &value, sizeof(value));
}

int address_listen(struct address *address, bool shared)
{
	struct endpoint *const endpoint = &address->endpoints[0];
	struct sockaddr *const name = (struct sockaddr *)&endpoint->storage;
	const int fd = socket(name->sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);

	set_option(fd, SOL_SOCKET, SO_REUSEADDR, 1);
	set_option(fd, SOL_SOCKET, SO_REUSEPORT, shared);
	socket_tune(fd); /* accepted sockets inherit it */
	if (fd >= 0 && bind(fd, name, endpoint->size) == 0 && listen(fd, SOMAXCONN) == 0 &&
	    getsockname(fd, name, &endpoint->size) == 0)
		return fd;
	complain("can't listen on %s: %s", address->typed, strerror(errno));
	if (fd >= 0)
		close(fd);
	return -1;
}

bool address_host_is_numeric(const struct address *address)
{
	struct in_addr parsed;

	return strchr(address->host, ':') != NULL ||
	       inet_pton(AF_INET, address->host, &parsed) == 1;
}

void endpoint_format(char text[ADDRESS_TEXT_SIZE], const struct endpoint *endpoint)
{
	char host[80] = "?", port[8] = "?";

	getnameinfo((const struct sockaddr *)&endpoint->storage, endpoint->size, host, sizeof(host),
		    port, sizeof(port), NI_NUMERICHOST | NI_NUMERICSERV);
	snprintf(text, ADDRESS_TEXT_SIZE,
		 endpoint->storage.ss_family == AF_INET6 ? "[%s]:%s" : "%s:%s", host, port);
}

/* Devices vanish without a word, and would hold their connections for ever. */
void socket_tune(int fd)
{
	set_option(fd, IPPROTO_TCP, TCP_NODELAY, 1);
	set_option(fd, SOL_SOCKET, SO_KEEPALIVE, 1);
	set_option(fd, IPPROTO_TCP, TCP_KEEPIDLE, 600);
}

void socket_reset_on_close(int fd)
{
	setsockopt(fd, SOL_SOCKET, SO_LINGER, &(struct linger){.l_onoff = 1},
		   sizeof(struct linger));
}

bool socket_has_unsent(int fd)
{
	struct pollfd broken = {.fd = fd};
	int size;

	return poll(&broken, 1, 0) == 0 && ioctl(fd, SIOCOUTQ, &size) == 0 && size > 0;
}
