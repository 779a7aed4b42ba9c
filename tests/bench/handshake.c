/* Server CPU for one handshake, from gnutls_init to gnutls_deinit, the lookup thread's included. */
#include "bench/measure.h"
#include "support/lab.h"
#include "support/peer.h"

#include <stdio.h>
#include <sys/socket.h>
#include <unistd.h>

#define RETURNING_TA "pump.fleet.example.com"

enum {
	TURNS = 200
};

struct way {
	bool checks_ca;
	const char *name; /* NULL for no DANE; "" for a new name each time */
};

static gnutls_certificate_credentials_t client_credentials, server_credentials;
static gnutls_priority_t priority;
static dance_verifier *verifier;
static int fds[2];

static gnutls_session_t open_session(unsigned role, gnutls_certificate_credentials_t credentials,
				     int fd)
{
	gnutls_session_t session;

	MUST(gnutls_init(&session, role | GNUTLS_NONBLOCK) == 0 &&
	     gnutls_priority_set(session, priority) == 0);
	MUST(gnutls_credentials_set(session, GNUTLS_CRD_CERTIFICATE, credentials) == 0);
	gnutls_transport_set_int(session, fd);
	return session;
}

static gnutls_session_t open_server(const struct way *way)
{
	gnutls_session_t server = open_session(GNUTLS_SERVER, server_credentials, fds[1]);

	gnutls_certificate_send_x509_rdn_sequence(server, 1);
	gnutls_certificate_server_set_request(server, GNUTLS_CERT_REQUIRE);
	if (way->checks_ca)
		gnutls_session_set_verify_cert(server, NULL, 0);
	MUST(way->name == NULL || dance_gnutls_server_attach(server, verifier) == DANCE_OK);
	return server;
}

static double cpu(void)
{
	return seconds_on(CLOCK_PROCESS_CPUTIME_ID);
}

static double shake(void *context)
{
	static int serial;
	const struct way *const way = context;
	gnutls_session_t client = open_session(GNUTLS_CLIENT, client_credentials, fds[0]);
	const char *const name = way->name != NULL && way->name[0] == '\0'
					 ? text_kept("n%d.example.com", serial++)
					 : way->name;

	MUST(name == NULL || dance_gnutls_client_set_name(client, name) == DANCE_OK);
	MUST(gnutls_handshake(client) == GNUTLS_E_AGAIN);

	double cost = -cpu();
	gnutls_session_t server = open_server(way);

	MUST(gnutls_handshake(server) == GNUTLS_E_AGAIN);
	cost += cpu();
	MUST(gnutls_handshake(client) == 0);
	gnutls_deinit(client);
	cost -= cpu();
	MUST(gnutls_handshake(server) == 0 &&
	     (name == NULL || dance_result_name(dance_gnutls_result(server)) != NULL));
	gnutls_deinit(server);
	/*
	 * The lookup thread finishes its turn after it has woken us, and is billed when it sleeps.
	 */
	cost += cpu();

	const double others = cpu() - seconds_on(CLOCK_THREAD_CPUTIME_ID);

	usleep(100);
	return cost + cpu() - seconds_on(CLOCK_THREAD_CPUTIME_ID) - others;
}

static void set_up(void)
{
	const struct pki *const ca = PKI(.ca = true), *const leaf = PKI(.names = {RETURNING_TA},
									.issuer = ca);
	gnutls_x509_crt_t trusted = ca->cert;

	client_credentials = credentials_for(&(struct client_order){.chain = {leaf, ca}});
	server_credentials =
		credentials_for(&(struct client_order){.chain = {PKI(.names = {"localhost"})}});
	MUST(gnutls_certificate_set_x509_trust(server_credentials, &trusted, 1) == 1);
	MUST(gnutls_priority_init(&priority,
				  "NORMAL:-VERS-ALL:+VERS-TLS1.3:-GROUP-ALL:+GROUP-X25519",
				  NULL) == 0);
	MUST(socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, fds) == 0);
	scratch_open();
	lab_publish("sensor.example.com", 3600, rdata_for(leaf, 3, 1, 1));
	lab_publish("*.fleet.example.com", 3600, rdata_for(ca, 2, 0, 1));
	for (int i = 0; i <= ROUNDS * TURNS; i++)
		lab_publish(text_kept("n%d.example.com", i), 3600, rdata_for(leaf, 3, 1, 1));
	lab_do("start");

	dance_config *const config = lab_config(lab_port());

	dance_config_allow(config, ".example.com");
	verifier = verifier_from(config);
}

int main(void)
{
	struct contender ways[] = {
		{"no check", shake, &(struct way){0}, {0}},
		{"GnuTLS's check against one CA", shake, &(struct way){.checks_ca = true}, {0}},
		{"DANE-EE, returning", shake, &(struct way){.name = "sensor.example.com"}, {0}},
		{"DANE-TA, returning", shake, &(struct way){.name = RETURNING_TA}, {0}},
		{"DANE-EE, never seen before", shake, &(struct way){.name = ""}, {0}},
	};

	set_up();
	contest(ways, 5, TURNS);
	puts("Server CPU for a handshake (TLS 1.3, X25519, P-256), over one with no check");
	for (size_t i = 0; i < 5; i++)
		print_ratio(&ways[i], &ways[0]);
	dance_verifier_free(verifier);
	return 0;
}
