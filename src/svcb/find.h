/* What the subcommands that look hints up share. */
#ifndef SVCB_FIND_H
#define SVCB_FIND_H

#include "cli/command.h"

#include <dance/input.h>
#include <dance/svcb.h>

/* Checks a typed name, and makes a verifier from the DNS flags. Complains if it fails. */
dance_verifier *find_prepare(char name[DANCE_NAME_SIZE], const char *typed,
			     const struct args *args);
/* Where there is no SVCB record it tries HTTPS, and changes `type`. */
dance_svcb *find_records(dance_verifier *verifier, const char *name, dance_svcb_type *type);
bool find_targets(const dance_svcb *svcb, const dance_svcb_record *record, const char *host);

#endif
