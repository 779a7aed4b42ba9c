/*
 * delay_relay UPSTREAM-PORT MILLISECONDS: a TCP relay on loopback that holds each flight that long,
 * in each direction. It takes one connection at a time, and stops after half an hour.
 */
#include "support/dns_relay.h"
#include "support/pki.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

struct direction {
	int from, to;
	useconds_t delay;
};

static void *carry(void *context)
{
	const struct direction *const way = context;
	struct pollfd readable = {.fd = way->from, .events = POLLIN};
	char flight[65536];
	ssize_t size;

	setsockopt(way->to, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
	while (poll(&readable, 1, -1) == 1 && usleep(way->delay) == 0 &&
	       (size = recv(way->from, flight, sizeof(flight), 0)) > 0)
		send(way->to, flight, (size_t)size, MSG_NOSIGNAL);
	shutdown(way->to, SHUT_WR);
	return NULL;
}

int main(int count, char **words)
{
	uint16_t port = 0;

	if (count != 3)
		return EXIT_FAILURE;

	const int listener = loopback_socket(SOCK_STREAM, &port);
	const useconds_t delay = (useconds_t)strtoul(words[2], NULL, 10) * 1000;

	printf("listening on 127.0.0.1:%u\n", port);
	fflush(stdout);
	alarm(1800);
	for (int client; (client = accept(listener, NULL, NULL)) >= 0; close(client)) {
		const int server =
			loopback_connect(SOCK_STREAM, (uint16_t)strtoul(words[1], NULL, 10));
		struct direction up = {client, server, delay}, down = {server, client, delay};
		pthread_t thread;

		MUST(server >= 0 && pthread_create(&thread, NULL, carry, &up) == 0);
		carry(&down);
		MUST(pthread_join(thread, NULL) == 0 && close(server) == 0);
	}
	return EXIT_FAILURE;
}
