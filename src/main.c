#include "command.h"
#include "log.h"

#include <dance/gnutls.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

static const struct command *const commands[] = {&serve_command, &connect_command, &verify_command,
						 &record_command, NULL};

static void print_usage(FILE *out)
{
	fputs("Authenticate TLS clients by the TLSA record at their DNS name.\n\nUsage:\n", out);
	for (const struct command *const *command = commands; *command != NULL; command++)
		fprintf(out, "  dance %s %s\n", (*command)->name, (*command)->synopsis);
	fputs("  dance --version\n\nEach subcommand has --help.\n", out);
}

static void print_version(void)
{
	printf("dance %s\nGnuTLS %s, %s\n", dance_version(), gnutls_check_version(NULL),
	       dance_gnutls_is_patched() ? "patched" : "not patched");
}

static int dispatch(int count, char **words)
{
	if (count < 2) {
		print_usage(stderr);
		return EXIT_USAGE;
	}
	for (const struct command *const *command = commands; *command != NULL; command++)
		if (strcmp(words[1], (*command)->name) == 0)
			return command_run(*command, count - 2, words + 2);
	if (strcmp(words[1], "--version") == 0) {
		print_version();
	} else if (strcmp(words[1], "--help") == 0 || strcmp(words[1], "-h") == 0) {
		print_usage(stdout);
	} else {
		complain("there is no subcommand '%s'; see 'dance --help'", words[1]);
		return EXIT_USAGE;
	}
	return EXIT_SUCCESS;
}

int main(int count, char **words)
{
	const int status = dispatch(count, words);

	if (fflush(stdout) == 0 && !ferror(stdout))
		return status;
	complain("standard output: %s", strerror(errno));
	return EXIT_FAILURE;
}
