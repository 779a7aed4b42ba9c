/* What every example needs and none is about: a listening socket and the server's own certificate.
 */
#ifndef COMMON_H
#define COMMON_H

#include <arpa/inet.h>
#include <dance/gnutls.h>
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

static inline gnutls_certificate_credentials_t load_credentials(const char *cert, const char *key)
{
	gnutls_certificate_credentials_t credentials;
	int code = gnutls_certificate_allocate_credentials(&credentials);

	if (code < 0 || (code = gnutls_certificate_set_x509_key_file(credentials, cert, key,
								     GNUTLS_X509_FMT_PEM)) < 0)
		die(cert, gnutls_strerror(code));
	return credentials;
}

/* Every example takes CERT KEY ALLOW RESOLVER TRUST-ANCHOR. */
static inline dance_verifier *verifier_from_arguments(int count, char **words)
{
	if (count != 6)
		die("usage", "CERT KEY ALLOW RESOLVER TRUST-ANCHOR");

	dance_config *const config = dance_config_new();
	dance_verifier *verifier;

	dance_config_allow(config, words[3]);
	dance_config_add_resolver(config, words[4]);
	dance_config_add_trust_anchor(config, words[5]);
	/* Also serve clients that send no extension, as even stock GnuTLS can. */
	dance_config_set_unsignalled(config, true);
	if (dance_verifier_new(&verifier, config) != DANCE_OK)
		die("libdance", dance_config_error(config));
	dance_config_free(config);
	return verifier;
}

/* Logs the verdict of a handshake that has ended with `code`, and greets or alerts the client. */
static inline void conclude(gnutls_session_t session, int code)
{
	const dance_result *const result = dance_gnutls_result(session);
	const char *const name = code == 0 ? dance_result_name(result) : NULL;
	char greeting[300];

	if (name == NULL) {
		printf("refused: %s\n", dance_result_message(result));
		gnutls_alert_send_appropriate(session, code);
		return;
	}
	printf("authenticated %s\n", name);
	gnutls_record_send(session, greeting,
			   (size_t)snprintf(greeting, sizeof(greeting), "hello %s\n", name));
	gnutls_bye(session, GNUTLS_SHUT_WR);
}

#endif
