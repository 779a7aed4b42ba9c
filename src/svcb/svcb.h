/* dance svcb, and its own subcommands. */
#ifndef SVCB_SVCB_H
#define SVCB_SVCB_H

#include "cli/command.h"

#include <stdio.h>

extern const struct command svcb_encode_command, svcb_decode_command, svcb_record_command,
	svcb_show_command, svcb_unbound_conf_command;

/* `words` follow "svcb". Returns the exit status. */
int svcb_run(int count, char **words);
void svcb_print_synopses(FILE *out);
/* The one operand, or NULL after a complaint. */
const char *svcb_operand(const struct args *args);
/* For a parameter that has parsed. The draft has them ignored, but they may be slips of the pen. */
void svcb_warn_of_unknown_protocols(const char *param);

#endif
