/* The TLS alerts that a verdict can ask for (RFC 8446 section 6). */
#ifndef VERIFY_ALERT_H
#define VERIFY_ALERT_H

enum alert {
	ALERT_NONE = 0,
	ALERT_HANDSHAKE_FAILURE = 40,
	ALERT_BAD_CERTIFICATE = 42,
	ALERT_ILLEGAL_PARAMETER = 47,
	ALERT_DECODE_ERROR = 50
};

#endif
