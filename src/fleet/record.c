/* dance record: prints the zone-file lines to publish. */
#include "cli/log.h"
#include "cli/secret.h"
#include "fleet/enrolment.h"

#include <stdlib.h>

/* Nothing is printed unless all is well: the output is often appended to a zone. */
static int run(const struct args *args)
{
	struct enrolment enrolment;
	const bool read = enrolment_read(&enrolment, args);

	for (size_t i = 0; read && i < enrolment.devices.count; i++) {
		const struct enrolled *const record = &enrolment.records[i];

		printf("%s. ", record->device->name);
		if (args_has(args, "ttl"))
			printf("%u ", enrolment.ttl);
		printf("IN TLSA ");
		print_tlsa(stdout, record->rdata.data, record->rdata.size);
		putchar('\n');
	}
	enrolment_free(&enrolment);
	return read ? EXIT_SUCCESS : EXIT_USAGE;
}

const struct command record_command = {
	.name = "record",
	.synopsis = "[--name NAME] [FLAG...] FILE|FOLDER...",
	.summary = "Print the TLSA line to publish for each certificate, request or key.",
	.flags = (const struct flag *const[]){enrolment_flags, password_flags, NULL},
	.max_operands = SIZE_MAX,
	.run = run,
};
