/* Between GnuTLS's error codes and ours. */
#ifndef GNUTLS_CODES_H
#define GNUTLS_CODES_H

#include "tls/handshake.h"

#include <gnutls/gnutls.h>

/* The error that gnutls_alert_send_appropriate turns into this alert. */
static inline int code_for_alert(int alert)
{
	switch (alert) {
	case ALERT_NONE:
		return 0;
	case HANDSHAKE_PENDING:
		return GNUTLS_E_AGAIN;
	case ALERT_BAD_CERTIFICATE:
		return GNUTLS_E_CERTIFICATE_ERROR;
	case ALERT_ILLEGAL_PARAMETER:
		return GNUTLS_E_RECEIVED_ILLEGAL_PARAMETER;
	case ALERT_DECODE_ERROR:
		return GNUTLS_E_UNEXPECTED_EXTENSIONS_LENGTH;
	default:
		return GNUTLS_E_INSUFFICIENT_CREDENTIALS;
	}
}

static inline dance_error error_for_code(int code)
{
	return code == GNUTLS_E_MEMORY_ERROR ? DANCE_E_MEMORY : DANCE_E_INVALID;
}

#endif
