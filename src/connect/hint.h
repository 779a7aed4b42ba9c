/* dance connect --svcb: the server's groups, from DNS. */
#ifndef CONNECT_HINT_H
#define CONNECT_HINT_H

#include "cli/command.h"
#include "net/address.h"

struct hint;

extern const struct flag hint_flags[];

/*
 * Waits for the first lookup. Leaves `hint` NULL if none is wanted or can be used. It complains
 * and returns false only for a wrong flag. `server` is borrowed.
 */
bool hint_new(struct hint **hint, const struct args *args, const struct address *server,
	      bool on_gnutls);
/*
 * For a struct hint and a GnuTLS session. It never waits: an expired record serves until the lookup
 * that this starts has ended.
 */
void hint_apply(void *context, void *session);
void hint_free(struct hint *hint);

#endif
