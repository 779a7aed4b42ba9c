/*
 * A QUIC handshake with DANE client authentication, on ngtcp2 0.12. Both ends are here, talking
 * over loopback, and there is no loss recovery. libdance needs one call at each end, as over TCP.
 *
 *     cc quic.c $(pkg-config --cflags --libs dance libngtcp2_crypto_gnutls libngtcp2)
 *     ./a.out CERT KEY ALLOW RESOLVER TRUST-ANCHOR CLIENT-NAME CLIENT-CERT CLIENT-KEY
 */
#include "common_gnutls.h"

#include <gnutls/crypto.h>
#include <ngtcp2/ngtcp2_crypto.h>
#include <ngtcp2/ngtcp2_crypto_gnutls.h>
#include <poll.h>

struct end {
	int fd;
	ngtcp2_path_storage path;
	ngtcp2_conn *conn;
	ngtcp2_crypto_conn_ref reference;
	gnutls_session_t session;
	gnutls_certificate_credentials_t credentials;
};

static struct end client, server;

static ngtcp2_tstamp now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return (uint64_t)time.tv_sec * NGTCP2_SECONDS + (uint64_t)time.tv_nsec;
}

static void random_bytes(uint8_t *bytes, size_t size, const ngtcp2_rand_ctx *unused)
{
	(void)unused;
	gnutls_rnd(GNUTLS_RND_RANDOM, bytes, size);
}

static ngtcp2_cid random_id(size_t size)
{
	ngtcp2_cid id = {.datalen = size};

	random_bytes(id.data, size, NULL);
	return id;
}

static int new_id(ngtcp2_conn *conn, ngtcp2_cid *id, uint8_t *token, size_t size, void *unused)
{
	(void)conn, (void)unused;
	*id = random_id(size);
	random_bytes(token, NGTCP2_STATELESS_RESET_TOKENLEN, NULL);
	return 0;
}

static const ngtcp2_callbacks callbacks = {
	.client_initial = ngtcp2_crypto_client_initial_cb,
	.recv_client_initial = ngtcp2_crypto_recv_client_initial_cb,
	.recv_crypto_data = ngtcp2_crypto_recv_crypto_data_cb,
	.recv_retry = ngtcp2_crypto_recv_retry_cb,
	.encrypt = ngtcp2_crypto_encrypt_cb,
	.decrypt = ngtcp2_crypto_decrypt_cb,
	.hp_mask = ngtcp2_crypto_hp_mask_cb,
	.update_key = ngtcp2_crypto_update_key_cb,
	.delete_crypto_aead_ctx = ngtcp2_crypto_delete_crypto_aead_ctx_cb,
	.delete_crypto_cipher_ctx = ngtcp2_crypto_delete_crypto_cipher_ctx_cb,
	.get_path_challenge_data = ngtcp2_crypto_get_path_challenge_data_cb,
	.rand = random_bytes,
	.get_new_connection_id = new_id,
};

static ngtcp2_conn *conn_of(ngtcp2_crypto_conn_ref *reference)
{
	return ((struct end *)reference->user_data)->conn;
}

static void join_sockets(void)
{
	struct sockaddr_in at_server, at_client;
	struct sockaddr *const s = (struct sockaddr *)&at_server,
			       *const c = (struct sockaddr *)&at_client;
	socklen_t size = sizeof(at_server);

	server.fd = listen_on_loopback(SOCK_DGRAM);
	if ((client.fd = socket(AF_INET, SOCK_DGRAM, 0)) < 0 ||
	    getsockname(server.fd, s, &size) != 0 || connect(client.fd, s, size) != 0 ||
	    getsockname(client.fd, c, &size) != 0 || connect(server.fd, c, size) != 0)
		die("socket", "can't connect");
	ngtcp2_path_storage_init(&client.path, c, size, s, size, NULL);
	ngtcp2_path_storage_init(&server.path, s, size, c, size, NULL);
}

/* A real server would read the two connection IDs from the first packet, with ngtcp2_accept. */
static void make_connections(void)
{
	const ngtcp2_cid first = random_id(16), client_id = random_id(16),
			 server_id = random_id(16);
	ngtcp2_transport_params parameters;
	ngtcp2_settings settings;

	ngtcp2_settings_default(&settings);
	settings.initial_ts = now();
	ngtcp2_transport_params_default(&parameters);
	if (ngtcp2_conn_client_new(&client.conn, &first, &client_id, &client.path.path,
				   NGTCP2_PROTO_VER_V1, &callbacks, &settings, &parameters, NULL,
				   NULL) != 0)
		die("ngtcp2", "can't make the client");
	parameters.original_dcid = first;
	if (ngtcp2_conn_server_new(&server.conn, &client_id, &server_id, &server.path.path,
				   NGTCP2_PROTO_VER_V1, &callbacks, &settings, &parameters, NULL,
				   NULL) != 0)
		die("ngtcp2", "can't make the server");
}

static void start_tls(struct end *end, const char *cert, const char *key)
{
	const gnutls_datum_t protocol = {(unsigned char *)"example", 7};

	end->reference = (ngtcp2_crypto_conn_ref){conn_of, end};
	end->credentials = load_credentials(cert, key);
	if (gnutls_init(&end->session, (end == &server ? GNUTLS_SERVER : GNUTLS_CLIENT) |
					       GNUTLS_NO_END_OF_EARLY_DATA) < 0 ||
	    (end == &server ? ngtcp2_crypto_gnutls_configure_server_session
			    : ngtcp2_crypto_gnutls_configure_client_session)(end->session) != 0)
		die("GnuTLS", "can't make a session");
	gnutls_priority_set_direct(
		end->session, "NORMAL:-VERS-ALL:+VERS-TLS1.3:%DISABLE_TLS13_COMPAT_MODE", NULL);
	gnutls_credentials_set(end->session, GNUTLS_CRD_CERTIFICATE, end->credentials);
	gnutls_alpn_set_protocols(end->session, &protocol, 1, GNUTLS_ALPN_MANDATORY);
	gnutls_session_set_ptr(end->session, &end->reference);
	ngtcp2_conn_set_tls_native_handle(end->conn, end->session);
}

/* Sends all that one end has to say, and lets the other read it. False if that one gave up. */
static bool talk(const struct end *from, const struct end *to)
{
	uint8_t packet[1500];
	ssize_t size;

	while ((size = ngtcp2_conn_write_pkt(from->conn, NULL, NULL, packet, sizeof(packet),
					     now())) > 0)
		if (send(from->fd, packet, (size_t)size, 0) != size ||
		    (size = recv(to->fd, packet, sizeof(packet), 0)) < 0 ||
		    ngtcp2_conn_read_pkt(to->conn, &to->path.path, NULL, packet, (size_t)size,
					 now()) != 0)
			return false;
	return true;
}

int main(int count, char **words)
{
	dance_verifier *const verifier = verifier_from(config_from_arguments(count - 3, words));

	join_sockets();
	make_connections();
	start_tls(&server, words[1], words[2]);
	start_tls(&client, words[7], words[8]);
	if (dance_gnutls_server_attach(server.session, verifier) != DANCE_OK ||
	    dance_gnutls_client_set_name(client.session, words[6]) != DANCE_OK)
		die("libdance", "the name is malformed, or GnuTLS is not patched");
	for (int round = 0; round < 100 && !ngtcp2_conn_get_handshake_completed(server.conn) &&
			    talk(&client, &server) && talk(&server, &client);
	     round++)
		poll(NULL, 0, 1);

	const dance_result *const result = dance_gnutls_result(server.session);
	const char *const name = dance_result_name(result);

	if (name != NULL)
		printf("authenticated %s\n", name);
	else
		printf("refused with alert %d: %s\n", ngtcp2_conn_get_tls_alert(server.conn),
		       dance_result_message(result));
	dance_verifier_free(verifier);
	return name != NULL ? EXIT_SUCCESS : EXIT_FAILURE;
}
