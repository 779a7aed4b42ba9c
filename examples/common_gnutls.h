/* What the GnuTLS examples share. */
#ifndef COMMON_GNUTLS_H
#define COMMON_GNUTLS_H

#include "common.h"

#include <dance/gnutls.h>

static inline gnutls_certificate_credentials_t load_credentials(const char *cert, const char *key)
{
	gnutls_certificate_credentials_t credentials;
	int code = gnutls_certificate_allocate_credentials(&credentials);

	if (code < 0 || (code = gnutls_certificate_set_x509_key_file(credentials, cert, key,
								     GNUTLS_X509_FMT_PEM)) < 0)
		die(cert, gnutls_strerror(code));
	return credentials;
}

/* Logs the verdict of a handshake that has ended with `code`, and greets or alerts the client. */
static inline void conclude(gnutls_session_t session, int code)
{
	const dance_result *const result = dance_gnutls_result(session);
	const char *const name = code == 0 ? dance_result_name(result) : NULL;
	char greeting[300];

	if (name == NULL) {
		const bool judged = dance_result_reason(result) != DANCE_UNVERIFIED;

		printf("refused: %s\n",
		       judged ? dance_result_message(result) : gnutls_strerror(code));
		gnutls_alert_send_appropriate(session, code);
		return;
	}
	printf("authenticated %s\n", name);
	gnutls_record_send(session, greeting,
			   (size_t)snprintf(greeting, sizeof(greeting), "hello %s\n", name));
	gnutls_bye(session, GNUTLS_SHUT_WR);
}

#endif
