/*
 * dance svcb unbound-conf: a stub-zone that follows the nameservers' oots. Unbound has one
 * transport for a whole zone, so if any nameserver can carry TLS, only those that can are listed.
 */
#include "cli/log.h"
#include "cli/settings.h"
#include "svcb/find.h"
#include "svcb/svcb.h"

#include <arpa/inet.h>
#include <stdlib.h>
#include <string.h>

enum {
	KEY_ALPN = 1,
	MAX_STUBS = 128,
	DOT_PORT = 853
};

struct stub {
	char name[DANCE_NAME_SIZE], address[INET6_ADDRSTRLEN];
	unsigned weight, tls_port;
};

struct plan {
	char zone[DANCE_NAME_SIZE];
	dance_verifier *verifier;
	unsigned threshold, port, tls_port;
	bool strict;
	struct stub stubs[MAX_STUBS];
	size_t count;
};

static bool lists_dot(const dance_svcb_record *record)
{
	for (const dance_svcb_param *param = record->params;
	     param != record->params + record->param_count; param++) {
		const dance_bytes alpn = param->key == KEY_ALPN ? param->value : (dance_bytes){0};

		for (size_t i = 0; i < alpn.size; i += 1U + alpn.data[i])
			if (alpn.data[i] == 3 && memcmp(alpn.data + i + 1, "dot", 3) == 0)
				return true;
	}
	return false;
}

/* RFC 9461 section 4.2: a record's port is for its own target, and the protocols of its alpn. */
static unsigned dot_port(const dance_svcb *svcb, const char *nameserver)
{
	const dance_svcb_record *record;

	for (size_t i = 0; (record = dance_svcb_get(svcb, i)) != NULL && record->usable; i++)
		if (record->port != 0 && lists_dot(record) &&
		    (strcmp(record->target, ".") == 0 || find_targets(svcb, record, nameserver)))
			return record->port;
	return DOT_PORT;
}

static void read_weight(struct stub *stub, const struct plan *plan)
{
	dance_svcb *svcb;

	dance_oots_lookup(&svcb, plan->verifier, stub->name);
	if (dance_svcb_get(svcb, 0) == NULL && dance_svcb_status(svcb) != DANCE_SVCB_ABSENT)
		notice("%s is taken to have no TLS: %s", stub->name, dance_svcb_message(svcb));
	stub->weight = dance_oots_weight(svcb, DANCE_DOT);
	stub->tls_port = plan->tls_port != 0 ? plan->tls_port : dot_port(svcb, stub->name);
	dance_svcb_free(svcb);
}

static void add_stub(void *context, const char *name, const char *address)
{
	struct plan *const plan = context;

	if (address == NULL || plan->count == MAX_STUBS) {
		notice("%s is left out: %s", name,
		       address == NULL ? "no address was found" : "there are too many addresses");
		return;
	}

	struct stub *const stub = &plan->stubs[plan->count++];

	if (stub > plan->stubs && strcmp(stub[-1].name, name) == 0) {
		*stub = stub[-1];
	} else {
		snprintf(stub->name, sizeof(stub->name), "%s", name);
		read_weight(stub, plan);
	}
	snprintf(stub->address, sizeof(stub->address), "%s", address);
}

static int compare_stubs(const void *left, const void *right)
{
	const struct stub *const a = left, *const b = right;
	const int order = strcmp(a->name, b->name);

	return order != 0 ? order : strcmp(a->address, b->address);
}

static bool any_carries_tls(const struct plan *plan)
{
	for (size_t i = 0; i < plan->count; i++)
		if (plan->stubs[i].weight >= plan->threshold)
			return true;
	return false;
}

static void print_stub(const struct plan *plan, const struct stub *stub, bool tls)
{
	const bool listed = !tls || stub->weight >= plan->threshold;

	printf("\t# %s: dot:%u%s\n", stub->name, stub->weight, listed ? "" : ", so it is left out");
	if (listed)
		printf("\tstub-addr: %s@%u%s%s\n", stub->address, tls ? stub->tls_port : plan->port,
		       plan->strict ? "#" : "", plan->strict ? stub->name : "");
}

/* stub-first, since a weight is no promise (draft section 4), and addresses change. */
static void print_zone(const struct plan *plan, bool tls)
{
	printf("# %s nameserver of %s offers TLS for %u%% of its load or more.\n", tls ? "A" : "No",
	       plan->zone, plan->threshold);
	if (tls && !plan->strict)
		puts("# If TLS fails, lookups go on in plain DNS. With a tls-cert-bundle, it fails "
		     "for\n"
		     "# any nameserver whose certificate is not under that bundle.");
	if (plan->strict)
		puts("# Unbound needs a tls-cert-bundle that covers their certificates.");
	printf("stub-zone:\n\tname: \"%s.\"\n", plan->zone);
	for (size_t i = 0; i < plan->count; i++)
		print_stub(plan, &plan->stubs[i], tls);
	printf("\tstub-tls-upstream: %s\n\tstub-first: %s\n", tls ? "yes" : "no",
	       plan->strict ? "no" : "yes");
}

static bool write_zone(struct plan *plan)
{
	const dance_svcb_state state =
		dance_oots_nameservers(plan->verifier, plan->zone, add_stub, plan);

	if (state == DANCE_SVCB_ABSENT)
		return complain("%s is not a zone: it has no NS record", plan->zone);
	if (state != DANCE_SVCB_FOUND)
		return complain("the lookup of %s's nameservers failed, or was bogus", plan->zone);
	if (plan->count == 0)
		return complain("no nameserver of %s has an address", plan->zone);
	if (plan->strict && !any_carries_tls(plan))
		return complain("no nameserver of %s has a dot weight of %u or more", plan->zone,
				plan->threshold);
	qsort(plan->stubs, plan->count, sizeof(plan->stubs[0]), compare_stubs);
	print_zone(plan, any_carries_tls(plan));
	return true;
}

static int run(const struct args *args)
{
	struct plan plan = {.threshold = 100, .port = 53, .strict = args_has(args, "strict")};

	if (!args_number(args, "threshold", 1, 100, &plan.threshold) ||
	    !args_number(args, "port", 1, UINT16_MAX, &plan.port) ||
	    !args_number(args, "tls-port", 1, UINT16_MAX, &plan.tls_port) ||
	    (plan.verifier = find_prepare(plan.zone, svcb_operand(args), args)) == NULL)
		return EXIT_USAGE;

	const bool written = write_zone(&plan);

	dance_verifier_free(plan.verifier);
	return written ? EXIT_SUCCESS : EXIT_REFUSED;
}

static const struct flag flags[] = {
	{"threshold", "PERCENT", "the least dot weight at which to use TLS (default: 100)"},
	{"strict", NULL, "check the nameservers' certificates, and never use plain DNS"},
	{"port", "PORT", "the nameservers' port for plain DNS (default: 53)"},
	{"tls-port", "PORT", "their port for TLS (default: the record's, or 853)"},
	{0},
};

const struct command svcb_unbound_conf_command = {
	.name = "svcb unbound-conf",
	.synopsis = "ZONE [FLAG...]",
	.summary = "Print a stub-zone for an Unbound daemon, with DNS over TLS if the zone's "
		   "nameservers can carry it.",
	.flags = (const struct flag *const[]){flags, dns_flags, NULL},
	.max_operands = 1,
	.run = run,
};
