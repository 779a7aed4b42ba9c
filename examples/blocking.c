/*
 * A server that takes one client at a time, and waits for each lookup.
 *
 *     cc blocking.c $(pkg-config --cflags --libs dance)
 */
#include "common_gnutls.h"

#include <unistd.h>

static void serve(int fd, gnutls_certificate_credentials_t credentials, dance_verifier *verifier)
{
	gnutls_session_t session;
	int code;

	if (gnutls_init(&session, GNUTLS_SERVER | GNUTLS_ENABLE_RAWPK) < 0)
		die("gnutls_init", "failed");
	gnutls_priority_set_direct(session, "NORMAL:+CTYPE-CLI-RAWPK", NULL);
	gnutls_credentials_set(session, GNUTLS_CRD_CERTIFICATE, credentials);
	gnutls_transport_set_int(session, fd);

	const dance_error error = dance_gnutls_server_attach(session, verifier);

	if (error != DANCE_OK)
		die("libdance", dance_strerror(error));
	do
		code = gnutls_handshake(session);
	while (code < 0 && !gnutls_error_is_fatal(code));
	conclude(session, code);
	gnutls_deinit(session);
}

int main(int count, char **words)
{
	dance_verifier *const verifier = verifier_from(config_from_arguments(count, words));
	gnutls_certificate_credentials_t credentials = load_credentials(words[1], words[2]);
	const int listener = listen_on_loopback(SOCK_STREAM);

	for (int fd; (fd = accept(listener, NULL, NULL)) >= 0; close(fd))
		serve(fd, credentials, verifier);
	dance_verifier_free(verifier);
	return EXIT_FAILURE;
}
