/* What one client or one file may cost. Each is far above real use. */
#ifndef BOUNDS_H
#define BOUNDS_H

enum {
	MAX_CHAIN = 64,       /* certificates presented */
	MAX_PATH_LENGTH = 16, /* certificates from the leaf to the anchor */
	MAX_PATH_STEPS = 4096,
	MAX_SIGNATURES = 64,
	MAX_RECORDS = 256,
	MAX_TICKETS = 4, /* examined in one handshake */
	MAX_FILE_MIB = 64,
	MAX_TTL = 86400,
	MAX_NEGATIVE_TTL = 60
};

#endif
