#include "support/peer.h"

#include <poll.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

static gnutls_datum_t datum_of(dance_bytes bytes)
{
	return (gnutls_datum_t){(uint8_t *)bytes.data, (unsigned)bytes.size};
}

gnutls_certificate_credentials_t credentials_for(const struct client_order *order)
{
	gnutls_certificate_credentials_t credentials;
	gnutls_pcert_st chain[4];
	gnutls_privkey_t key;
	int count = 0;

	MUST(gnutls_certificate_allocate_credentials(&credentials) == 0);
	if (order->chain[0] == NULL)
		return credentials;
	for (; count < 4 && order->chain[count] != NULL; count++) {
		const gnutls_datum_t spki = datum_of(order->chain[count]->spki),
				     der = datum_of(order->chain[count]->der);

		MUST((order->raw_key ? gnutls_pcert_import_rawpk_raw(&chain[count], &spki,
								     GNUTLS_X509_FMT_DER, 0, 0)
				     : gnutls_pcert_import_x509_raw(&chain[count], &der,
								    GNUTLS_X509_FMT_DER, 0)) == 0);
	}
	MUST(gnutls_privkey_init(&key) == 0 &&
	     gnutls_privkey_import_x509(
		     key, (order->signs_with != NULL ? order->signs_with : order->chain[0])->key,
		     0) == 0);
	gnutls_certificate_set_flags(credentials, GNUTLS_CERTIFICATE_SKIP_KEY_CERT_MATCH);
	MUST(gnutls_certificate_set_key(credentials, NULL, 0, chain, count, key) == 0);
	return credentials;
}

static void open_peer(struct peer *peer, unsigned role, int fd, const char *priority,
		      const struct client_order *order)
{
	*peer = (struct peer){
		.fd = fd, .code = GNUTLS_E_AGAIN, .credentials = credentials_for(order)};
	MUST(gnutls_init(&peer->session, role | GNUTLS_NONBLOCK | GNUTLS_ENABLE_RAWPK |
						 GNUTLS_POST_HANDSHAKE_AUTH) == 0);
	MUST(gnutls_priority_set_direct(peer->session, priority, NULL) == 0);
	MUST(gnutls_credentials_set(peer->session, GNUTLS_CRD_CERTIFICATE, peer->credentials) == 0);
	gnutls_handshake_set_timeout(peer->session, 0);
	gnutls_transport_set_int(peer->session, fd);
}

struct pair *pair_open(dance_verifier *verifier, const struct client_order *order)
{
	static const struct pki *server;
	static uint8_t ticket_key[64] = "only for tests";
	struct pair *const pair = gnutls_calloc(1, sizeof(*pair));
	const char *const priority = order->priority != NULL ? order->priority
				     : order->raw_key ? "NORMAL:-CTYPE-CLI-ALL:+CTYPE-CLI-RAWPK"
						      : "NORMAL";
	int fds[2] = {-1, -1};

	if (server == NULL)
		server = PKI(.names = {"localhost"});
	MUST(pair != NULL &&
	     socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0, fds) == 0);
	open_peer(&pair->client, GNUTLS_CLIENT | GNUTLS_AUTO_REAUTH, fds[0], priority, order);
	open_peer(&pair->server, GNUTLS_SERVER, fds[1],
		  "NORMAL:+CTYPE-CLI-RAWPK:+ECDHE-PSK:+ANON-ECDH",
		  &(struct client_order){.chain = {server}});
	MUST(gnutls_session_ticket_enable_server(
		     pair->server.session, &(gnutls_datum_t){ticket_key, sizeof(ticket_key)}) == 0);
	MUST(verifier == NULL ||
	     dance_gnutls_server_attach(pair->server.session, verifier) == DANCE_OK);
	MUST(order->name == NULL ||
	     dance_gnutls_client_set_name(pair->client.session, order->name) == DANCE_OK);
	MUST(order->ticket.data == NULL ||
	     gnutls_session_set_data(pair->client.session, order->ticket.data,
				     order->ticket.size) == 0);
	return pair;
}

void loop_turn(dance_loop *loop)
{
	struct pollfd readable = {.fd = dance_loop_fd(loop), .events = POLLIN};

	MUST(poll(&readable, 1, 60000) == 1);
	dance_loop_process(loop);
}

static void note_alert(struct peer *peer, ssize_t code)
{
	if (code == GNUTLS_E_FATAL_ALERT_RECEIVED)
		peer->alert = (int)gnutls_alert_get(peer->session);
}

static void step(struct peer *peer)
{
	if (peer->code != GNUTLS_E_AGAIN)
		return;
	peer->code = gnutls_handshake(peer->session);
	note_alert(peer, peer->code);
	if (peer->code < 0)
		gnutls_alert_send_appropriate(peer->session, peer->code);
}

void pair_client_reads(struct pair *pair)
{
	for (int i = 0; i < 4 && pair->client.code == 0; i++)
		note_alert(&pair->client,
			   gnutls_record_recv(pair->client.session, pair->client.line,
					      sizeof(pair->client.line) - 1));
}

bool pair_shake(struct pair *pair)
{
	for (int flight = 0; flight < 8; flight++) {
		step(&pair->client);
		step(&pair->server);
		while (pair->loop != NULL &&
		       dance_result_reason(pair_result(pair)) == DANCE_PENDING)
			loop_turn(pair->loop);
	}
	pair_client_reads(pair);
	return pair->server.code == 0;
}

const dance_result *pair_result(const struct pair *pair)
{
	return dance_gnutls_result(pair->server.session);
}

gnutls_datum_t pair_ticket(const struct pair *pair)
{
	gnutls_datum_t data;

	MUST(gnutls_session_get_flags(pair->client.session) & GNUTLS_SFLAGS_SESSION_TICKET);
	MUST(gnutls_session_get_data2(pair->client.session, &data) == 0);

	const dance_bytes kept = bytes_kept(data.data, data.size);

	gnutls_free(data.data);
	return datum_of(kept);
}

static void close_peer(struct peer *peer)
{
	gnutls_deinit(peer->session);
	gnutls_certificate_free_credentials(peer->credentials);
	close(peer->fd);
}

void pair_close(struct pair *pair)
{
	close_peer(&pair->client);
	close_peer(&pair->server);
	gnutls_free(pair);
}
