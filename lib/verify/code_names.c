/* The names of the library's codes. Programs may depend on them. */
#include <dance/dance.h>

const char *dance_version(void)
{
	return PACKAGE_VERSION;
}

const char *dance_strerror(dance_error error)
{
	switch (error) {
	case DANCE_OK:
		return "no error";
	case DANCE_E_INVALID:
		return "invalid argument";
	case DANCE_E_MEMORY:
		return "out of memory";
	case DANCE_E_FILE:
		return "a file can't be read or is malformed";
	case DANCE_E_SYSTEM:
		return "the system refused a resource";
	case DANCE_E_NO_ASYNC:
		return "this OpenSSL has no async jobs, so a handshake can't wait in a loop; judge "
		       "it afterwards, with dance_openssl_collector_verify";
	case DANCE_E_UNPATCHED:
		return "this GnuTLS can't carry the dane_clientid extension; './run build' in "
		       "libdance's source builds one that can (see docs/gnutls-patch.md)";
	}
	return "unknown error";
}

const char *dance_reason_name(dance_reason reason)
{
	static const char *const names[] = {
		[DANCE_UNVERIFIED] = "unverified",
		[DANCE_AUTHENTICATED] = "authenticated",
		[DANCE_PENDING] = "pending",
		[DANCE_NO_CERTIFICATE] = "no-certificate",
		[DANCE_NO_EXTENSION] = "no-extension",
		[DANCE_NO_PROOF] = "no-proof",
		[DANCE_OLD_PROTOCOL] = "old-protocol",
		[DANCE_BAD_EXTENSION] = "bad-extension",
		[DANCE_BAD_CERTIFICATE] = "bad-certificate",
		[DANCE_BAD_NAME] = "bad-name",
		[DANCE_NO_NAME] = "no-name",
		[DANCE_NAME_MISMATCH] = "name-mismatch",
		[DANCE_WRONG_SERVICE] = "wrong-service",
		[DANCE_NOT_ALLOWED] = "not-allowed",
		[DANCE_DNS_ABSENT] = "dns-absent",
		[DANCE_DNS_UNSIGNED] = "dns-unsigned",
		[DANCE_DNS_BOGUS] = "dns-bogus",
		[DANCE_DNS_FAILED] = "dns-failed",
		[DANCE_DNS_TIMEOUT] = "dns-timeout",
		[DANCE_NO_USABLE_RECORD] = "no-usable-record",
		[DANCE_NO_MATCH] = "no-match",
		[DANCE_BAD_PATH] = "bad-path",
		[DANCE_WRONG_PURPOSE] = "wrong-purpose",
		[DANCE_OVER_LIMIT] = "over-limit",
		[DANCE_INTERNAL_ERROR] = "internal-error",
	};

	return (size_t)reason < sizeof(names) / sizeof(names[0]) ? names[reason] : "unknown";
}

const char *dance_outcome_name(dance_outcome outcome)
{
	static const char *const names[] = {
		[DANCE_RECORD_UNTRIED] = "untried",   [DANCE_RECORD_MATCHED] = "matched",
		[DANCE_RECORD_DIFFERS] = "differs",   [DANCE_RECORD_REJECTED] = "rejected",
		[DANCE_RECORD_UNUSABLE] = "unusable", [DANCE_RECORD_HIDDEN] = "hidden",
	};

	return (size_t)outcome < sizeof(names) / sizeof(names[0]) ? names[outcome] : "unknown";
}
