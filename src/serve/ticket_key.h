/*
 * The file that lets servers resume one another's sessions. It is one line:
 *
 *     libdance-ticket-key 1 HEX        a version, and 64 random bytes
 */
#ifndef SERVE_TICKET_KEY_H
#define SERVE_TICKET_KEY_H

#include "tls/tls.h"

/* Both complain if they fail. */
bool ticket_key_generate(uint8_t key[TICKET_KEY_SIZE]);
bool ticket_key_read(uint8_t key[TICKET_KEY_SIZE], const char *path);

#endif
