#include "support/dns_relay.h"

#include "support/pki.h"

#include <arpa/inet.h>
#include <pthread.h>
#include <resolv.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct dns_relay dns_relay = {.slow_ms = 300};
static uint16_t upstream_port;
static int udp_fd, tcp_fd;

struct exchange {
	struct sockaddr_in client;
	int fd; /* a TCP client's */
	ssize_t size;
	uint8_t packet[2 + NS_MAXMSG];
};

static struct sockaddr_in loopback(uint16_t port)
{
	return (struct sockaddr_in){.sin_family = AF_INET,
				    .sin_port = htons(port),
				    .sin_addr = {htonl(INADDR_LOOPBACK)}};
}

int loopback_socket(int type, uint16_t *port)
{
	struct sockaddr_in address = loopback(*port);
	socklen_t size = sizeof(address);
	const int fd = socket(AF_INET, type | SOCK_CLOEXEC, 0);

	if (bind(fd, (struct sockaddr *)&address, size) != 0) {
		close(fd);
		return -1;
	}
	MUST(getsockname(fd, (struct sockaddr *)&address, &size) == 0);
	MUST(type != SOCK_STREAM || listen(fd, SOMAXCONN) == 0);
	*port = ntohs(address.sin_port);
	return fd;
}

int loopback_connect(int type, uint16_t port)
{
	const struct sockaddr_in address = loopback(port);
	const struct timeval patience = {.tv_sec = 30};
	const int fd = socket(AF_INET, type | SOCK_CLOEXEC, 0);

	setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof(patience));
	if (fd >= 0 && connect(fd, (const struct sockaddr *)&address, sizeof(address)) == 0)
		return fd;
	if (fd >= 0)
		close(fd);
	return -1;
}

static void spawn(void *(*run)(void *), void *context)
{
	pthread_t thread;

	MUST(pthread_create(&thread, NULL, run, context) == 0 && pthread_detach(thread) == 0);
}

static bool has_label(const struct exchange *exchange, const char *label)
{
	return memmem(exchange->packet, (size_t)exchange->size, label, strlen(label)) != NULL;
}

static void inflate_ttls(struct exchange *exchange)
{
	ns_msg message;
	ns_rr record;

	MUST(ns_initparse(exchange->packet, (int)exchange->size, &message) == 0);
	for (int i = 0; ns_parserr(&message, ns_s_an, i, &record) == 0; i++)
		ns_put32(80000, (uint8_t *)record.rdata - 6);
}

static bool ask_upstream(struct exchange *exchange)
{
	const int fd = loopback_connect(SOCK_DGRAM, upstream_port);

	/* The DO bit, in an OPT record that has no options. */
	if (dns_relay.mode == STRIP_DNSSEC)
		exchange->packet[exchange->size - 4] = 0;
	if (fd < 0)
		return false;
	send(fd, exchange->packet, (size_t)exchange->size, 0);
	exchange->size = recv(fd, exchange->packet, NS_MAXMSG, 0);
	close(fd);
	return exchange->size > 0;
}

static void *answer_udp(void *context)
{
	struct exchange *const exchange = context;
	const enum relay_mode mode = dns_relay.mode;

	if (has_label(exchange, "\4slow"))
		usleep(dns_relay.slow_ms * 1000);
	if (mode == TRUNCATE)
		exchange->packet[2] |= 0x82; /* a response, truncated */
	if (mode == TRUNCATE || ask_upstream(exchange)) {
		/* The header and the question stay, so that it is taken for the answer. */
		for (ssize_t i = 12 + (ssize_t)strlen((char *)exchange->packet + 12) + 5;
		     mode == GARBLE && i < exchange->size; i += 3)
			exchange->packet[i] ^= (uint8_t)(i * 37 + 1);
		if (mode == INFLATE_TTL)
			inflate_ttls(exchange);
		if (dns_relay.alter != NULL)
			dns_relay.alter(exchange->packet, &exchange->size);
		sendto(udp_fd, exchange->packet, (size_t)exchange->size, 0,
		       (struct sockaddr *)&exchange->client, sizeof(exchange->client));
	}
	gnutls_free(exchange);
	return NULL;
}

static struct exchange *new_exchange(void)
{
	struct exchange *const exchange = gnutls_malloc(sizeof(*exchange));

	MUST(exchange != NULL);
	return exchange;
}

static void *serve_udp(void *unused)
{
	for (struct exchange *exchange = new_exchange();;) {
		socklen_t size = sizeof(exchange->client);

		exchange->size = recvfrom(udp_fd, exchange->packet, NS_MAXMSG, 0,
					  (struct sockaddr *)&exchange->client, &size);
		if (exchange->size <= 12)
			return unused;
		dns_relay.queries++;
		dns_relay.tlsa_queries +=
			exchange->packet[12 + strlen((char *)exchange->packet + 12) + 2] ==
			ns_t_tlsa;
		if (has_label(exchange, "\4dead")) {
			dns_relay.dead_queries++;
		} else if (dns_relay.mode != HANG) {
			spawn(answer_udp, exchange);
			exchange = new_exchange();
		}
	}
}

static bool forward_message(int from, int to, uint8_t *packet)
{
	return recv(from, packet, 2, MSG_WAITALL) == 2 &&
	       recv(from, packet + 2, ns_get16(packet), MSG_WAITALL) > 0 &&
	       send(to, packet, 2 + ns_get16(packet), MSG_NOSIGNAL) > 0;
}

static void *answer_tcp(void *context)
{
	struct exchange *const exchange = context;
	const int upstream = loopback_connect(SOCK_STREAM, upstream_port);

	while (upstream >= 0 && forward_message(exchange->fd, upstream, exchange->packet) &&
	       (dns_relay.mode == PASS || dns_relay.mode == TRUNCATE)) {
		dns_relay.tcp_queries++;
		forward_message(upstream, exchange->fd, exchange->packet);
	}
	if (upstream >= 0)
		close(upstream);
	close(exchange->fd);
	gnutls_free(exchange);
	return NULL;
}

static void *serve_tcp(void *unused)
{
	for (int fd; (fd = accept4(tcp_fd, NULL, NULL, SOCK_CLOEXEC)) >= 0;) {
		struct exchange *const exchange = new_exchange();

		exchange->fd = fd;
		spawn(answer_tcp, exchange);
	}
	return unused;
}

uint16_t dns_relay_start(uint16_t upstream)
{
	uint16_t port;

	upstream_port = upstream;
	do {
		port = 0;
		tcp_fd = loopback_socket(SOCK_STREAM, &port);
	} while ((udp_fd = loopback_socket(SOCK_DGRAM, &port)) < 0 && close(tcp_fd) == 0);
	spawn(serve_udp, NULL);
	spawn(serve_tcp, NULL);
	return port;
}
