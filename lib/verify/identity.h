/* Decides which name a client claims, and whether that may be looked up. */
#ifndef VERIFY_IDENTITY_H
#define VERIFY_IDENTITY_H

#include "match/cert.h"
#include "verify/result.h"

/* Puts the name in the result, or refuses the client there. */
bool identity_establish(dance_result *result, const struct client *client, const struct cert *leaf);
/* For a name from the certificate: whether another service label is left to try, and which. */
bool identity_next_service(const dance_result *result, unsigned *service);

#endif
