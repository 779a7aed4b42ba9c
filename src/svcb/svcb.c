#include "svcb/svcb.h"

#include "cli/log.h"

#include <stdlib.h>
#include <string.h>

static const struct command *const subcommands[] = {
	&svcb_encode_command, &svcb_decode_command,       &svcb_record_command,
	&svcb_show_command,   &svcb_unbound_conf_command, NULL};

void svcb_print_synopses(FILE *out)
{
	for (size_t i = 0; subcommands[i] != NULL; i++)
		fprintf(out, "  dance %s %s\n", subcommands[i]->name, subcommands[i]->synopsis);
}

static int explain(FILE *out, int status)
{
	fputs("Publish and use tls-supported-groups and oots, two parameters of SVCB records.\n\n"
	      "Usage:\n",
	      out);
	svcb_print_synopses(out);
	fputs("\nEach has --help.\n", out);
	return status;
}

int svcb_run(int count, char **words)
{
	if (count == 0)
		return explain(stderr, EXIT_USAGE);
	if (strcmp(words[0], "--help") == 0 || strcmp(words[0], "-h") == 0)
		return explain(stdout, EXIT_SUCCESS);
	for (size_t i = 0; subcommands[i] != NULL; i++)
		if (strcmp(words[0], subcommands[i]->name + strlen("svcb ")) == 0)
			return command_run(subcommands[i], count - 1, words + 1);
	complain("there is no subcommand 'svcb %s'; see 'dance svcb --help'", words[0]);
	return EXIT_USAGE;
}

const char *svcb_operand(const struct args *args)
{
	if (!args_has(args, NULL))
		complain("an operand is needed: dance %s %s", args->command->name,
			 args->command->synopsis);
	return args_value(args, NULL);
}

static bool is_known_entry(const char *entry)
{
	static const char *const known[] = {"do53:", "dot:", "doh:", "doq:"};

	for (size_t i = 0; i < sizeof(known) / sizeof(known[0]); i++)
		if (strncmp(entry, known[i], strlen(known[i])) == 0)
			return true;
	return false;
}

void svcb_warn_of_unknown_protocols(const char *param)
{
	if (strncmp(param, "oots=", strlen("oots=")) != 0 || strchr(param, '\\') != NULL)
		return;
	for (const char *entry = strchr(param, '='); entry != NULL; entry = strchr(entry, ',')) {
		entry += 1 + (entry[1] == '"');
		if (!is_known_entry(entry))
			notice("'%.*s' is not do53, dot, doh or doq, and is left out",
			       (int)strcspn(entry, ":"), entry);
	}
}
