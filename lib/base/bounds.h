/* What one client or one file may cost. Each is far above real use; docs/security.md lists them. */
#ifndef BASE_BOUNDS_H
#define BASE_BOUNDS_H

/* These are macros so that messages can quote them. */
#define MAX_CHAIN 64 /* certificates presented */
#define MAX_CHAIN_KIB 128
#define MAX_PATH_LENGTH 16 /* certificates from the leaf to the anchor */
#define MAX_RECORDS 256

/* In one certificate. */
#define MAX_CERT_KIB 64
#define MAX_ELEMENTS 2048 /* of DER, which is what GnuTLS's import spends its time on */
#define MAX_DEPTH 16
#define MAX_EXTENSIONS 64
#define MAX_ALT_NAMES 512
#define MAX_CONSTRAINTS 256
#define MAX_PURPOSES 64

#define QUOTED(limit) QUOTED_TEXT(limit)
#define QUOTED_TEXT(limit) #limit

enum {
	/* Work is estimated, never timed. A unit is under a microsecond of a recent x86-64 core. */
	MAX_WORK = 50000,    /* in finding and validating the paths of one verdict */
	MAX_KEY_WORK = 8000, /* in checking one signature */

	MAX_TICKETS = 4, /* examined in one handshake */
	MAX_FILE_MIB = 64,
	MAX_TTL = 86400,
	MAX_NEGATIVE_TTL = 60
};

#endif
