/* dance ticket-key, and the file that it writes. */
#include "serve/ticket_key.h"

#include "cli/log.h"

#include <errno.h>
#include <gnutls/crypto.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define HEADING "libdance-ticket-key 1 "

bool ticket_key_generate(uint8_t key[TICKET_KEY_SIZE])
{
	return gnutls_rnd(GNUTLS_RND_KEY, key, TICKET_KEY_SIZE) == 0 ||
	       complain("GnuTLS gives no random numbers");
}

static bool parse(uint8_t key[TICKET_KEY_SIZE], char *text)
{
	char *const hex = text + strlen(HEADING);
	size_t size = TICKET_KEY_SIZE;

	return strncmp(text, HEADING, strlen(HEADING)) == 0 &&
	       strspn(hex, "0123456789abcdefABCDEF") == 2 * size &&
	       hex[2 * size + strspn(hex + 2 * size, " \r\n")] == '\0' &&
	       gnutls_hex_decode(&(gnutls_datum_t){(uint8_t *)hex, 2 * TICKET_KEY_SIZE}, key,
				 &size) == 0;
}

bool ticket_key_read(uint8_t key[TICKET_KEY_SIZE], const char *path)
{
	FILE *const file = fopen(path, "re");
	char text[256] = "";

	if (file == NULL)
		return complain("%s: %s", path, strerror(errno));

	const bool parsed = fread(text, 1, sizeof(text) - 1, file) > 0 && parse(key, text);

	fclose(file);
	explicit_bzero(text, sizeof(text));
	return parsed || complain("%s:1: this is not a ticket key of version 1, as 'dance "
				  "ticket-key' writes it",
				  path);
}

static int run(const struct args *args)
{
	const char *const path = args_value(args, NULL);
	uint8_t key[TICKET_KEY_SIZE];

	if (path == NULL) {
		complain("a file to write is needed; see 'dance ticket-key --help'");
		return EXIT_USAGE;
	}
	if (!ticket_key_generate(key))
		return EXIT_FAILURE;

	umask(077);

	FILE *const file = fopen(path, "wx");

	if (file != NULL) {
		fputs(HEADING, file);
		print_hex(file, key, sizeof(key));
		fputc('\n', file);
	}
	return (file != NULL && fclose(file) == 0) || complain("%s: %s", path, strerror(errno))
		       ? EXIT_SUCCESS
		       : EXIT_FAILURE;
}

const struct command ticket_key_command = {
	.name = "ticket-key",
	.synopsis = "FILE",
	.summary = "Write a new key for 'dance serve --ticket-key' to a new file that only its "
		   "owner can read.",
	.flags = (const struct flag *const[]){NULL},
	.max_operands = 1,
	.run = run,
};
