/*
 * A load generator for a server on 127.0.0.1, which makes one connection after another.
 *
 *     load MODE PORT KEY-FILE NAME COUNT [FIRST]
 *
 * In NAME, '#' is replaced by a number that no other run uses, and '@' by the connection's number,
 * from FIRST. It prints how many went well, and the median and 99th percentile in microseconds.
 * The modes are in the table below.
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

enum {
	HOLD_SECONDS = 300,
	RECORD = 16384,
	GIB_IN_RECORDS = 65536,
	REQUESTS = 1000
};

static gnutls_certificate_credentials_t credentials;
static gnutls_priority_t priority;
static char block[RECORD + 1];

/* Into `block`. A ticket makes GnuTLS say "again". */
static ssize_t receive(gnutls_session_t session)
{
	ssize_t size = GNUTLS_E_AGAIN;

	for (int tries = 0; size == GNUTLS_E_AGAIN && tries < 4; tries++)
		size = gnutls_record_recv(session, block, RECORD);
	block[size > 0 ? size : 0] = '\0';
	return size;
}

static bool receive_all(gnutls_session_t session, ssize_t wanted)
{
	for (ssize_t size; wanted > 0; wanted -= size)
		if ((size = receive(session)) <= 0)
			return false;
	return true;
}

static bool send_filled(gnutls_session_t session, char filling, size_t size)
{
	memset(block, filling, size);
	return gnutls_record_send(session, block, size) > 0;
}

static bool close_cleanly(gnutls_session_t session)
{
	gnutls_bye(session, GNUTLS_SHUT_WR);
	while (receive(session) > 0)
		continue;
	return true;
}

static bool say_nothing(gnutls_session_t session)
{
	return session != NULL;
}

static bool read_verdict(gnutls_session_t session)
{
	return receive(session) > 0 && strncmp(block, "authenticated ", 14) == 0;
}

static bool echo_byte(gnutls_session_t session)
{
	return send_filled(session, 'e', 1) && receive_all(session, 1) && close_cleanly(session);
}

static bool echo_record(gnutls_session_t session)
{
	return send_filled(session, 'e', RECORD) && receive_all(session, RECORD);
}

static bool upload(gnutls_session_t session)
{
	for (int i = 0; i < GIB_IN_RECORDS; i++)
		if (!send_filled(session, 'u', RECORD))
			return false;
	return close_cleanly(session);
}

static bool download(gnutls_session_t session)
{
	return send_filled(session, 'd', 1) &&
	       receive_all(session, (ssize_t)RECORD * GIB_IN_RECORDS);
}

static bool get(gnutls_session_t session)
{
	static const char request[] = "GET / HTTP/1.1\r\nHost: api\r\n\r\n";

	return gnutls_record_send(session, request, sizeof(request) - 1) > 0 &&
	       receive(session) > 0 && strncmp(block, "HTTP/1.1 200", 12) == 0;
}

static bool get_once(gnutls_session_t session)
{
	return get(session) && close_cleanly(session);
}

static bool get_many(gnutls_session_t session)
{
	for (int i = 0; i < REQUESTS; i++)
		if (!get(session))
			return false;
	return close_cleanly(session);
}

/* Postfix's greeting waits for its ticket's acknowledgement, whose delay would hide all else. */
static bool quit_smtp(gnutls_session_t session)
{
	setsockopt(gnutls_transport_get_int(session), IPPROTO_TCP, TCP_QUICKACK, &(int){1},
		   sizeof(int));
	return receive(session) > 0 && gnutls_record_send(session, "QUIT\r\n", 6) > 0 &&
	       receive(session) > 0 && strncmp(block, "221 ", 4) == 0 && close_cleanly(session);
}

static const struct mode {
	const char *name;
	bool (*talk)(gnutls_session_t session); /* NULL for no handshake */
	bool holds;                             /* the connections stay open */
} modes[] = {
	{"stall", NULL, true},
	{"park", say_nothing, true},
	/* For dance serve with no back end. */
	{"greet", read_verdict, false},
	{"stay", read_verdict, true},
	/* For a proxy before tests/tools/backend. */
	{"echo", echo_byte, false},
	{"idle", echo_record, true},
	{"up", upload, false},
	{"down", download, false},
	/* For a web server. */
	{"get", get_once, false},
	{"get1000", get_many, false},
	/* For a mail server's port with TLS on connect. */
	{"smtp", quit_smtp, false},
};

static void fill_in(char name[300], const char *pattern, long number)
{
	const int before = (int)strcspn(pattern, "#@");

	if (pattern[before] == '#')
		snprintf(name, 300, "%.*s%d-%ld%s", before, pattern, getpid(), number,
			 pattern + before + 1);
	else if (pattern[before] == '@')
		snprintf(name, 300, "%.*s%ld%s", before, pattern, number, pattern + before + 1);
	else
		snprintf(name, 300, "%s", pattern);
}

static bool shake(int fd, const char *pattern, long number, const struct mode *mode)
{
	gnutls_session_t session;
	char name[300];

	fill_in(name, pattern, number);
	MUST(gnutls_init(&session, GNUTLS_CLIENT) == 0 &&
	     gnutls_priority_set(session, priority) == 0);
	MUST(gnutls_credentials_set(session, GNUTLS_CRD_CERTIFICATE, credentials) == 0);
	MUST(dance_gnutls_client_set_name(session, name) == DANCE_OK);
	gnutls_transport_set_int(session, fd);

	const bool went_well = gnutls_handshake(session) == 0 && mode->talk(session);

	gnutls_deinit(session);
	return went_well;
}

/* One cipher, so that servers with different preferences do the same work. */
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
				  "NORMAL:-VERS-ALL:+VERS-TLS1.3:-GROUP-ALL:+GROUP-X25519:"
				  "-CIPHER-ALL:+AES-256-GCM",
				  NULL) == 0);
}

static const struct mode *find_mode(const char *name)
{
	for (size_t i = 0; i < sizeof(modes) / sizeof(modes[0]); i++)
		if (strcmp(modes[i].name, name) == 0)
			return &modes[i];
	give_up("a known mode", __FILE__, __LINE__);
}

int main(int count, char **words)
{
	MUST(count == 6 || count == 7);

	const struct mode *const mode = find_mode(words[1]);
	const long total = strtol(words[5], NULL, 10);
	const long first = count == 7 ? strtol(words[6], NULL, 10) : 0;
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
		done += fd >= 0 && (mode->talk == NULL || shake(fd, words[4], first + i, mode));
		latencies[i] = (seconds_on(CLOCK_MONOTONIC) - start) * 1e6;
		if (!mode->holds && fd >= 0)
			close(fd);
	}
	sort_doubles(latencies, (size_t)total);
	printf("%ld %.0f %.0f\n", done, latencies[total / 2], latencies[total * 99 / 100]);
	fflush(stdout);
	if (mode->holds)
		sleep(HOLD_SECONDS);
	return done == total ? EXIT_SUCCESS : EXIT_FAILURE;
}
