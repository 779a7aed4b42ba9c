/*
 * A back end for the benchmarks, on 127.0.0.1. A connection's first byte says what it wants: 'u' to
 * have its bytes dropped, 'd' to be sent bytes without end, and any other an echo. It stops when it
 * has been idle for ten minutes.
 */
#include "support/dns_relay.h"
#include "support/pki.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
	IDLE_MS = 600000
};

/* A stream is served to its end, since the benchmarks have one at a time. */
static bool serve(int fd)
{
	static char block[1 << 18];
	const ssize_t size = read(fd, block, sizeof(block));

	if (size > 0 && block[0] == 'u')
		while (read(fd, block, sizeof(block)) > 0)
			continue;
	else if (size > 0 && block[0] == 'd')
		while (send(fd, block, sizeof(block), MSG_NOSIGNAL) > 0)
			continue;
	else if (size > 0)
		return send(fd, block, (size_t)size, MSG_NOSIGNAL) == size;
	return false;
}

int main(void)
{
	uint16_t port = 0;
	const int listener = loopback_socket(SOCK_STREAM, &port), poller = epoll_create1(0);
	struct epoll_event event = {EPOLLIN, {.fd = listener}};
	struct rlimit files;

	getrlimit(RLIMIT_NOFILE, &files);
	setrlimit(RLIMIT_NOFILE, &(struct rlimit){files.rlim_max, files.rlim_max});
	MUST(listen(listener, SOMAXCONN) == 0 &&
	     epoll_ctl(poller, EPOLL_CTL_ADD, listener, &event) == 0);
	printf("listening on 127.0.0.1:%u\n", port);
	fflush(stdout);
	while (epoll_wait(poller, &event, 1, IDLE_MS) > 0) {
		if (event.data.fd == listener) {
			event.data.fd = accept(listener, NULL, NULL);
			epoll_ctl(poller, EPOLL_CTL_ADD, event.data.fd, &event);
		} else if (!serve(event.data.fd)) {
			close(event.data.fd);
		}
	}
	return EXIT_SUCCESS;
}
