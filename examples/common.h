/* What every example needs and none is about: its arguments and a listening socket. */
#ifndef COMMON_H
#define COMMON_H

#include <arpa/inet.h>
#include <dance/dance.h>
#include <netinet/tcp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>

static inline void die(const char *what, const char *why)
{
	fprintf(stderr, "%s: %s\n", what, why);
	exit(EXIT_FAILURE);
}

/* On any free port of loopback, which it prints. */
static inline int listen_on_loopback(int type)
{
	struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
	socklen_t size = sizeof(address);
	const int fd = socket(AF_INET, type, 0);

	if (fd < 0 || bind(fd, (struct sockaddr *)&address, size) != 0 ||
	    (type != SOCK_DGRAM && listen(fd, SOMAXCONN) != 0) ||
	    getsockname(fd, (struct sockaddr *)&address, &size) != 0)
		die("socket", "can't listen");
	/* Or our last bytes could still be waiting, and be lost, when the socket is closed. */
	setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
	signal(SIGPIPE, SIG_IGN);
	setvbuf(stdout, NULL, _IOLBF, 0);
	printf("listening on 127.0.0.1:%u\n", ntohs(address.sin_port));
	return fd;
}

/* Every example takes CERT KEY ALLOW RESOLVER TRUST-ANCHOR. */
static inline dance_config *config_from_arguments(int count, char **words)
{
	if (count != 6)
		die("usage", "CERT KEY ALLOW RESOLVER TRUST-ANCHOR");

	dance_config *const config = dance_config_new();

	dance_config_allow(config, words[3]);
	dance_config_add_resolver(config, words[4]);
	dance_config_add_trust_anchor(config, words[5]);
	/* Also serve clients that send no extension, as even stock GnuTLS can. */
	dance_config_set_unsignalled(config, true);
	return config;
}

static inline dance_verifier *verifier_from(dance_config *config)
{
	dance_verifier *verifier;

	if (dance_verifier_new(&verifier, config) != DANCE_OK)
		die("libdance", dance_config_error(config));
	dance_config_free(config);
	return verifier;
}

#endif
