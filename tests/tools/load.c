/*
 * A load generator for a server on 127.0.0.1: COUNT handshakes, one after another.
 *
 *     load greet|park|stall PORT KEY-FILE NAME COUNT
 *
 * A '#' in NAME is replaced by a number that no other run uses. "greet" reads each verdict, and
 * prints how many were authenticated and the median and 99th percentile in microseconds. "park"
 * leaves each client waiting for its verdict, and "stall" leaves each silent; both then print how
 * many connected, and hold them for up to two minutes.
 */
#include "bench/measure.h"
#include "support/dns_relay.h"
#include "support/pki.h"

#include <dance/gnutls.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

static gnutls_certificate_credentials_t credentials;
static gnutls_priority_t priority;

static bool shake(int fd, const char *pattern, long number, bool greet)
{
	const char *const mark = strchr(pattern, '#');
	gnutls_session_t session;
	char name[300], line[300] = "";
	ssize_t code;

	snprintf(name, sizeof(name), "%s", pattern);
	if (mark != NULL)
		snprintf(name, sizeof(name), "%.*s%d-%ld%s", (int)(mark - pattern), pattern,
			 getpid(), number, mark + 1);
	MUST(gnutls_init(&session, GNUTLS_CLIENT) == 0 &&
	     gnutls_priority_set(session, priority) == 0);
	MUST(gnutls_credentials_set(session, GNUTLS_CRD_CERTIFICATE, credentials) == 0);
	MUST(dance_gnutls_client_set_name(session, name) == DANCE_OK);
	gnutls_transport_set_int(session, fd);
	code = gnutls_handshake(session);
	for (int tries = 0; greet && (code == 0 || code == GNUTLS_E_AGAIN) && tries < 4; tries++)
		code = gnutls_record_recv(session, line, sizeof(line) - 1);
	gnutls_deinit(session);
	return greet ? strncmp(line, "authenticated ", 14) == 0 : code == 0;
}

static void set_up(const char *key_file)
{
	struct rlimit files;

	getrlimit(RLIMIT_NOFILE, &files);
	files.rlim_cur = files.rlim_max;
	setrlimit(RLIMIT_NOFILE, &files);
	signal(SIGPIPE, SIG_IGN);
	MUST(gnutls_certificate_allocate_credentials(&credentials) == 0);
	MUST(gnutls_certificate_set_x509_key_file(credentials, key_file, key_file,
						  GNUTLS_X509_FMT_PEM) >= 0);
	MUST(gnutls_priority_init(&priority,
				  "NORMAL:-VERS-ALL:+VERS-TLS1.3:-GROUP-ALL:+GROUP-X25519",
				  NULL) == 0);
}

int main(int count, char **words)
{
	MUST(count == 6);

	const bool greet = strcmp(words[1], "greet") == 0, stall = strcmp(words[1], "stall") == 0;
	const long total = strtol(words[5], NULL, 10);
	double *const latencies = (double *)bytes_kept(NULL, (size_t)total * sizeof(double)).data;
	long done = 0;

	set_up(words[3]);
	for (long i = 0; i < total; i++) {
		const double start = seconds_on(CLOCK_MONOTONIC);
		const int fd = loopback_connect(SOCK_STREAM, (uint16_t)strtoul(words[2], NULL, 10));

		setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
		/* A reset leaves no TIME_WAIT, which would use up the ports. */
		setsockopt(fd, SOL_SOCKET, SO_LINGER, &(struct linger){1, 0},
			   sizeof(struct linger));
		done += fd >= 0 && (stall || shake(fd, words[4], i, greet));
		latencies[i] = (seconds_on(CLOCK_MONOTONIC) - start) * 1e6;
		if (greet && fd >= 0)
			close(fd);
	}
	sort_doubles(latencies, (size_t)total);
	printf("%ld %.0f %.0f\n", done, latencies[total / 2], latencies[total * 99 / 100]);
	fflush(stdout);
	if (!greet)
		sleep(120);
	return done == total ? EXIT_SUCCESS : EXIT_FAILURE;
}
