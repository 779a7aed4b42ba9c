/*
 * key_update PORT FILE: an unsignalled client, with the certificate and key of FILE. It lets the
 * server's writes back up, asks for a KeyUpdate, and then copies all it gets to standard output.
 */
#include "support/dns_relay.h"
#include "support/pki.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

int main(int count, char **words)
{
	gnutls_certificate_credentials_t credentials;
	gnutls_session_t session;
	char data[16384];
	ssize_t size;

	MUST(count == 3 && gnutls_certificate_allocate_credentials(&credentials) == 0);
	MUST(gnutls_certificate_set_x509_key_file(credentials, words[2], words[2],
						  GNUTLS_X509_FMT_PEM) >= 0);
	MUST(gnutls_init(&session, GNUTLS_CLIENT) == 0 &&
	     gnutls_set_default_priority(session) == 0);
	MUST(gnutls_credentials_set(session, GNUTLS_CRD_CERTIFICATE, credentials) == 0);

	const int fd = loopback_connect(SOCK_STREAM, (uint16_t)strtoul(words[1], NULL, 10));

	gnutls_transport_set_int(session, fd);
	MUST(gnutls_handshake(session) == 0);
	usleep(700000);
	MUST(gnutls_session_key_update(session, GNUTLS_KU_PEER) == 0);
	usleep(100000);
	while ((size = gnutls_record_recv(session, data, sizeof(data))) > 0 ||
	       size == GNUTLS_E_AGAIN)
		MUST(size < 0 || fwrite(data, (size_t)size, 1, stdout) == 1);
	gnutls_deinit(session);
	gnutls_certificate_free_credentials(credentials);
	return size == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
