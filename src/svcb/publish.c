/* dance svcb record: prints the zone-file line to publish. */
#include "cli/log.h"
#include "cli/settings.h"
#include "svcb/group_list.h"
#include "svcb/svcb.h"
#include "tls/tls.h"

#include <dance/svcb.h>
#include <stdlib.h>
#include <string.h>

#define GROUPS_KEY "tls-supported-groups="

enum {
	MAX_PARAMS = 32,
	KEY_LAST_IN_LDNS = 7
};

struct draft {
	char owner[DANCE_NAME_SIZE];
	unsigned ttl, order;
	const char *params[MAX_PARAMS + 1];
	size_t count;
	char groups[sizeof(GROUPS_KEY) + MAX_GROUPS * sizeof("65535")];
};

static bool add_groups(struct draft *draft, const char *priority)
{
	struct groups groups;
	size_t used = 0;

	if (!groups_from_priority(&groups, priority != NULL ? priority : DEFAULT_PRIORITY))
		return false;
	for (size_t i = 0; i < groups.count; i++)
		used += (size_t)snprintf(draft->groups + used, sizeof(draft->groups) - used, "%s%u",
					 i == 0 ? GROUPS_KEY : ",", groups.codes[i]);
	draft->params[draft->count++] = draft->groups;
	return true;
}

/* An alias, a nameserver or a server with groups of its own has no use for dance serve's. */
static bool read_params(struct draft *draft, const struct args *args)
{
	const bool is_nameserver = strncmp(draft->owner, "_dns.", strlen("_dns.")) == 0;
	bool is_dance_serve = draft->order != 0 && !is_nameserver, has_groups = false;
	size_t position = 0;

	for (const char *param; (param = args_next(args, NULL, &position)) != NULL;) {
		draft->params[draft->count++] = param;
		has_groups |= strncmp(param, GROUPS_KEY, strlen(GROUPS_KEY)) == 0 ||
			      strncmp(param, "key9=", strlen("key9=")) == 0;
		if (strncmp(param, "oots=", strlen("oots=")) != 0)
			continue;
		is_dance_serve = false;
		if (!is_nameserver)
			notice("resolvers look for a nameserver's oots at _dns.%s", draft->owner);
	}
	if (has_groups)
		return !args_has(args, "priority") ||
		       complain("give either --priority or the groups");
	return (!is_dance_serve && !args_has(args, "priority")) ||
	       add_groups(draft, args_value(args, "priority"));
}

/* Debian 12's rewrites the \# form as keyNNN=TEXT, and nsd then misreads these characters. */
static bool trips_ldns(const dance_svcb_record *record)
{
	for (size_t i = 0; i < record->param_count; i++)
		for (const char *c = "();\\";
		     *c != '\0' && record->params[i].key > KEY_LAST_IN_LDNS; c++)
			if (memchr(record->params[i].value.data, *c,
				   record->params[i].value.size) != NULL)
				return true;
	return false;
}

/* The named form is a comment, so that the output can go straight into a zone. */
static void print_lines(const struct draft *draft, const char *type,
			const dance_svcb_record *record)
{
	printf("; %s. %u IN %s %s\n", draft->owner, draft->ttl, type, record->text);
	printf("%s. %u IN %s \\# %zu ", draft->owner, draft->ttl, type, record->rdata.size);
	print_hex(stdout, record->rdata.data, record->rdata.size);
	putchar('\n');
	if (trips_ldns(record))
		notice("ldns-signzone 1.8.3 spoils a weight or other octet of 40, 41, 59 or 92; if "
		       "you sign with it, choose another");
}

static int run(const struct args *args)
{
	const char *const target = args_value(args, "target");
	struct draft draft = {.ttl = 3600, .order = 1};
	dance_svcb *svcb;

	if (!args_require(args, "name") || !settings_name(draft.owner, args_value(args, "name")) ||
	    (draft.owner[0] == '\0' && !complain("--name is empty")) ||
	    !args_number(args, "ttl", 0, INT32_MAX, &draft.ttl) ||
	    !args_number(args, "svc-priority", 0, UINT16_MAX, &draft.order) ||
	    !read_params(&draft, args))
		return EXIT_USAGE;

	const dance_error error =
		dance_svcb_make(&svcb, (uint16_t)draft.order, target != NULL ? target : ".",
				draft.params, draft.count);

	for (size_t i = 0; error == DANCE_OK && i < draft.count; i++)
		svcb_warn_of_unknown_protocols(draft.params[i]);
	if (error == DANCE_OK)
		print_lines(&draft, args_has(args, "https") ? "HTTPS" : "SVCB",
			    dance_svcb_get(svcb, 0));
	else
		complain("%s", dance_svcb_message(svcb));
	dance_svcb_free(svcb);
	return error == DANCE_OK ? EXIT_SUCCESS : EXIT_USAGE;
}

static const struct flag flags[] = {
	{"name", "OWNER", "the record's name"},
	{"priority", "STRING", "the server's GnuTLS priority string (default: dance serve's)"},
	{"target", "NAME", "the server's host (default: '.', the owner itself)"},
	{"svc-priority", "N", "lower is tried first, and 0 makes an alias (default: 1)"},
	{"ttl", "SECONDS", "(default: 3600)"},
	{"https", NULL, "an HTTPS record, not SVCB"},
	{0},
};

const struct command svcb_record_command = {
	.name = "svcb record",
	.synopsis = "--name OWNER [--priority STRING] [FLAG...] [KEY=VALUE...]",
	.summary =
		"Print the record to publish: by name in a comment, then in the \\# form that any "
		"nameserver\nloads. With oots=VALUE, it has groups only if --priority is given.",
	.flags = (const struct flag *const[]){flags, NULL},
	.max_operands = MAX_PARAMS,
	.run = run,
};
