/* dance svcb show: looks a name's records up, and explains them. */
#include "cli/log.h"
#include "cli/settings.h"
#include "svcb/find.h"
#include "svcb/group_list.h"
#include "svcb/svcb.h"

#include <stdlib.h>

static void explain_groups(const dance_svcb_record *record)
{
	for (size_t i = 0; i < record->group_count; i++)
		printf("%s%s (%u)", i == 0 ? "  TLS groups, the most preferred first: " : ", ",
		       group_name(record->groups[i]), record->groups[i]);
	if (record->group_count > 0)
		putchar('\n');
}

static void explain_weights(const uint8_t *weights)
{
	if (weights != NULL)
		printf("  share of its load that it can carry: do53 %u%%, dot %u%%, doh %u%%, "
		       "doq %u%%\n",
		       weights[DANCE_DO53], weights[DANCE_DOT], weights[DANCE_DOH],
		       weights[DANCE_DOQ]);
}

static void explain(const dance_svcb_record *record, dance_svcb_type type)
{
	printf("%s %s\n", type == DANCE_TYPE_SVCB ? "SVCB" : "HTTPS", record->text);
	if (!record->usable) {
		puts("  ignored: a key that is not supported here is mandatory");
	} else if (record->group_count == 0 && record->weights == NULL) {
		puts("  it has neither tls-supported-groups nor oots");
	} else {
		explain_groups(record);
		explain_weights(record->weights);
	}
}

static int run(const struct args *args)
{
	char name[DANCE_NAME_SIZE];
	dance_verifier *const verifier = find_prepare(name, svcb_operand(args), args);
	dance_svcb_type type = args_has(args, "https") ? DANCE_TYPE_HTTPS : DANCE_TYPE_SVCB;

	if (verifier == NULL)
		return EXIT_USAGE;

	dance_svcb *const svcb = find_records(verifier, name, &type);
	const bool found = dance_svcb_get(svcb, 0) != NULL;

	if (found)
		puts(dance_svcb_message(svcb));
	else
		complain("%s", dance_svcb_message(svcb));
	for (size_t i = 0; dance_svcb_get(svcb, i) != NULL; i++)
		explain(dance_svcb_get(svcb, i), type);
	dance_svcb_free(svcb);
	dance_verifier_free(verifier);
	return found ? EXIT_SUCCESS : EXIT_REFUSED;
}

static const struct flag flags[] = {
	{"https", NULL, "HTTPS records (default: SVCB, or HTTPS if there are none)"},
	{0},
};

const struct command svcb_show_command = {
	.name = "svcb show",
	.synopsis = "NAME [FLAG...]",
	.summary =
		"Look up a name's records, through any aliases, and explain them. A nameserver's "
		"are at _dns.NAME.",
	.flags = (const struct flag *const[]){flags, dns_flags, NULL},
	.max_operands = 1,
	.run = run,
};
