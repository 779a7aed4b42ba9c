/*
 * leave PORT KEY-FILE canceled|abruptly|mid-record: has one byte echoed, then leaves as Java does,
 * as Python does, or in the middle of a record.
 */
#include "support/dns_relay.h"
#include "support/pki.h"

#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

int main(int count, char **words)
{
	gnutls_certificate_credentials_t credentials;
	gnutls_session_t session;
	char byte = 'x';
	ssize_t code;

	MUST(count == 4 && gnutls_certificate_allocate_credentials(&credentials) == 0);
	MUST(gnutls_certificate_set_x509_key_file(credentials, words[2], words[2],
						  GNUTLS_X509_FMT_PEM) >= 0);
	MUST(gnutls_init(&session, GNUTLS_CLIENT) == 0 &&
	     gnutls_set_default_priority(session) == 0);
	MUST(gnutls_credentials_set(session, GNUTLS_CRD_CERTIFICATE, credentials) == 0);

	const int fd = loopback_connect(SOCK_STREAM, (uint16_t)strtoul(words[1], NULL, 10));

	gnutls_transport_set_int(session, fd);
	MUST(gnutls_handshake(session) == 0 && gnutls_record_send(session, &byte, 1) == 1);
	while ((code = gnutls_record_recv(session, &byte, 1)) == GNUTLS_E_AGAIN)
		continue;
	MUST(code == 1);
	if (strcmp(words[3], "canceled") == 0)
		MUST(gnutls_alert_send(session, GNUTLS_AL_WARNING, GNUTLS_A_USER_CANCELED) == 0 &&
		     gnutls_bye(session, GNUTLS_SHUT_WR) == 0);
	else if (strcmp(words[3], "mid-record") == 0)
		MUST(write(fd, "\x17\3\3\0\x40", 5) == 5);
	shutdown(fd, SHUT_WR);
	while (read(fd, &byte, 1) > 0)
		continue;
	gnutls_deinit(session);
	gnutls_certificate_free_credentials(credentials);
	return EXIT_SUCCESS;
}
