#include "cli/command.h"
#include "cli/log.h"
#include "svcb/svcb.h"

#include <dance/gnutls.h>
#include <dlfcn.h>
#include <errno.h>
#include <malloc.h>
#include <openssl/crypto.h>
#include <stdlib.h>
#include <string.h>

extern const struct command serve_command, connect_command, verify_command, record_command,
	publish_command, revoke_command, audit_command, ticket_key_command;

static const struct command *const commands[] = {
	&serve_command,  &connect_command,    &verify_command,
	&record_command, &publish_command,    &revoke_command,
	&audit_command,  &ticket_key_command, NULL};

static void print_usage(FILE *out)
{
	fputs("Authenticate TLS clients by the TLSA record at their DNS name.\n\nUsage:\n", out);
	for (const struct command *const *command = commands; *command != NULL; command++)
		fprintf(out, "  dance %s %s\n", (*command)->name, (*command)->synopsis);
	svcb_print_synopses(out);
	fputs("  dance --version\n\nEach subcommand has --help.\n", out);
}

/* Which file was loaded matters: the system's and the patched one have the same version. */
static void print_version(void)
{
	Dl_info gnutls = {.dli_fname = "?"};

	dladdr(dlsym(RTLD_DEFAULT, "gnutls_check_version"), &gnutls);
	printf("dance %s\nGnuTLS %s, %s, from %s\nOpenSSL %s\n", dance_version(),
	       gnutls_check_version(NULL), dance_gnutls_is_patched() ? "patched" : "not patched",
	       gnutls.dli_fname, OpenSSL_version(OPENSSL_VERSION_STRING));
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
	if (strcmp(words[1], "svcb") == 0)
		return svcb_run(count - 2, words + 2);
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
	/*
	 * A relay's queues come and go with each burst, and must not cost a system call each time.
	 */
	mallopt(M_TRIM_THRESHOLD, 4 << 20);

	const int status = dispatch(count, words);

	if (fflush(stdout) == 0 && !ferror(stdout))
		return status;
	complain("standard output: %s", strerror(errno));
	return EXIT_FAILURE;
}
