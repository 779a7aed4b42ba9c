/* dance svcb encode and decode: between text and the wire. */
#include "cli/log.h"
#include "svcb/svcb.h"

#include <ctype.h>
#include <dance/svcb.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static int finish(dance_svcb *svcb, dance_error error)
{
	if (error != DANCE_OK)
		complain("%s", dance_svcb_message(svcb));
	dance_svcb_free(svcb);
	return error == DANCE_OK ? EXIT_SUCCESS : EXIT_USAGE;
}

static int encode(const struct args *args)
{
	const char *const param = svcb_operand(args);
	dance_svcb *svcb;

	if (param == NULL)
		return EXIT_USAGE;

	const dance_error error = dance_svcb_make(&svcb, 1, ".", &param, 1);

	if (error == DANCE_OK) {
		const dance_bytes value = dance_svcb_get(svcb, 0)->params[0].value;

		svcb_warn_of_unknown_protocols(param);
		print_hex(stdout, value.data, value.size);
		putchar('\n');
	}
	return finish(svcb, error);
}

struct hex {
	uint8_t bytes[UINT16_MAX];
	size_t digits;
};

/* Blanks are skipped, since dig and zone files break hex into words. */
static bool add_digits(struct hex *hex, const char *word)
{
	for (; *word != '\0'; word++) {
		if (isspace((unsigned char)*word))
			continue;
		if (!isxdigit((unsigned char)*word))
			return complain("the record must be in hex, with no '\\#' or length");
		if (hex->digits / 2 == sizeof(hex->bytes))
			return complain("the record has more than 65535 octets");

		uint8_t *const byte = &hex->bytes[hex->digits++ / 2];

		*byte = (uint8_t)(*byte * 16 + strtol((char[]){*word, '\0'}, NULL, 16));
	}
	return true;
}

static bool read_hex(struct hex *hex, const struct args *args)
{
	size_t position = 0;

	for (const char *word; (word = args_next(args, NULL, &position)) != NULL;)
		if (!add_digits(hex, word))
			return false;
	return hex->digits % 2 == 0 || complain("the hex has an odd number of digits");
}

static int decode(const struct args *args)
{
	struct hex hex = {0};
	dance_svcb *svcb;

	if (svcb_operand(args) == NULL || !read_hex(&hex, args))
		return EXIT_USAGE;

	const dance_error error =
		dance_svcb_parse(&svcb, &(dance_bytes){hex.bytes, hex.digits / 2}, 1);
	const dance_svcb_record *const record = dance_svcb_get(svcb, 0);

	if (record != NULL)
		puts(record->text);
	/* Blanks inside the target are escaped, so a second blank starts a parameter. */
	if (record != NULL && record->priority == 0 && strchr(record->text + 2, ' ') != NULL)
		notice("this is AliasMode, so its parameters are ignored");
	return finish(svcb, error);
}

const struct command svcb_encode_command = {
	.name = "svcb encode",
	.synopsis = "KEY=VALUE",
	.summary =
		"Print a value's wire form in hex. KEY is tls-supported-groups, oots, alpn, port "
		"or keyNNN.",
	.flags = (const struct flag *const[]){NULL},
	.max_operands = 1,
	.run = encode,
};

const struct command svcb_decode_command = {
	.name = "svcb decode",
	.synopsis = "HEX",
	.summary = "Print the whole RDATA of an SVCB or HTTPS record as text.",
	.flags = (const struct flag *const[]){NULL},
	.max_operands = SIZE_MAX,
	.run = decode,
};
