/*
 * A DTLS 1.2 server for one client. DTLS 1.2 has no place for the extension, so the client is
 * unsignalled. A real server would first check a cookie (gnutls_dtls_cookie_verify).
 *
 *     cc dtls.c $(pkg-config --cflags --libs dance)
 */
#include "common_gnutls.h"

static void wait_for_client(int fd)
{
	struct sockaddr_storage client;
	socklen_t size = sizeof(client);

	if (recvfrom(fd, &(char){0}, 1, MSG_PEEK, (struct sockaddr *)&client, &size) < 0 ||
	    connect(fd, (struct sockaddr *)&client, size) != 0)
		die("socket", "no client came");
}

int main(int count, char **words)
{
	dance_verifier *const verifier = verifier_from(config_from_arguments(count, words));
	gnutls_certificate_credentials_t credentials = load_credentials(words[1], words[2]);
	const int fd = listen_on_loopback(SOCK_DGRAM);
	gnutls_session_t session;
	int code;

	wait_for_client(fd);
	if (gnutls_init(&session, GNUTLS_SERVER | GNUTLS_DATAGRAM) < 0 ||
	    dance_gnutls_server_attach(session, verifier) != DANCE_OK)
		die("session", "can't be set up");
	gnutls_set_default_priority(session);
	gnutls_credentials_set(session, GNUTLS_CRD_CERTIFICATE, credentials);
	gnutls_transport_set_int(session, fd);
	do
		code = gnutls_handshake(session);
	while (code < 0 && !gnutls_error_is_fatal(code));
	conclude(session, code);
	gnutls_deinit(session);
	gnutls_certificate_free_credentials(credentials);
	dance_verifier_free(verifier);
	return code == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
