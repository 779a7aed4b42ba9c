/* The one way from what a client sent to a verdict. Each verify_by call first resets the result. */
#ifndef VERIFY_VERIFY_H
#define VERIFY_VERIFY_H

#include "verify/result.h"

/* Blocks unless `on_ready` has a loop, in which case the result may be left DANCE_PENDING. */
void verify_by_lookup(dance_result *result, const struct client *client,
		      const struct ready_callback *on_ready);
/* Refuses a leaf that would be costly for GnuTLS's handshake to read. Leaves any other alone. */
void verify_screen(dance_result *result, const struct client *client);
/* Takes over the hold on `answer`. */
void verify_by_answer(dance_result *result, const struct client *client, struct answer *answer);

/* The record that a ticket has kept, with its times on this process's steady clock. */
struct remembered_record {
	dance_bytes framed;
	dance_bytes
		claim; /* its owner, if the server made that from a service label; or else empty */
	int64_t asked, expires;
};

/*
 * Sends no query. It uses the cache, or else `remembered` if nothing has been heard of the name
 * since. With neither, the result is left DANCE_UNVERIFIED.
 */
void verify_by_memory(dance_result *result, const struct client *client,
		      const struct remembered_record *remembered);

/*
 * Whether the rules, or the name's records, have changed since a verdict that let the client go on.
 */
bool verify_is_outdated(const dance_result *result);
/* Judges such a client by the present ones, with no query. */
void verify_again(dance_result *result);

#endif
