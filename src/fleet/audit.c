/* dance audit: lists where a zone and the devices' certificates disagree. */
#include "cli/log.h"
#include "cli/secret.h"
#include "cli/settings.h"
#include "fleet/comparison.h"

#include <stdlib.h>
#include <string.h>

enum {
	TLSA_TYPE = 52,
	DEFAULT_DAYS = 30,
	SHOWN_SIZE = 3 + 64
};

struct report {
	bool json;
	size_t records, differences;
};

static void print_difference(struct report *report, const char *kind, const char *name,
			     const char *path, const char *message)
{
	const char *const keys[] = {"kind", "name", "file", "message"};
	const char *const values[] = {kind, name, path, message};

	if (!report->json)
		printf("%s %s: %s%s%s%s\n", kind, name, message != NULL ? message : "",
		       path != NULL ? " (" : "", path != NULL ? path : "", path != NULL ? ")" : "");
	for (size_t i = 0; report->json && i < 4; i++) {
		printf("%s\"%s\": ",
		       i > 0                     ? ", "
		       : report->differences > 0 ? ",\n{"
						 : "\n{",
		       keys[i]);
		print_quoted(stdout, values[i]);
	}
	if (report->json)
		putchar('}');
	report->differences++;
}

/* RFC 6698 section 3: _443._tcp.www is a server's, and no device's. */
static bool is_for_a_server(const char *owner)
{
	const char *const protocol = owner + 1 + strspn(owner + 1, "0123456789");

	return ((owner[0] == '_' && protocol > owner + 1) || owner[0] == '*') &&
	       (strncmp(protocol, "._tcp.", 6) == 0 || strncmp(protocol, "._udp.", 6) == 0 ||
		strncmp(protocol, "._sctp.", 7) == 0 || strncmp(protocol, "._quic.", 7) == 0);
}

/* Where every device failed, its own line has said so. */
static void report_record(struct report *report, const struct zone_record *record, unsigned marks)
{
	char message[256] = "";
	FILE *text;

	if (record->type != TLSA_TYPE || is_for_a_server(record->owner))
		return;
	report->records++;
	if ((marks & RECORD_USED) || marks == RECORD_CONSULTED)
		return;
	if ((text = fmemopen(message, sizeof(message) - 1, "w")) != NULL) {
		fputs(marks == 0 ? "no certificate was given for TLSA "
				 : "no certificate of that name matches TLSA ",
		      text);
		print_tlsa(text, record->rdata.data,
			   record->rdata.size < SHOWN_SIZE ? record->rdata.size : SHOWN_SIZE);
		fclose(text);
	}
	print_difference(report, marks == 0 ? "orphan" : "stale", record->owner, NULL, message);
}

static int report_all(const struct comparison *comparison, bool json)
{
	const struct devices *const devices = comparison->devices;
	struct report report = {.json = json};

	if (json)
		printf("{\"differences\": [");
	for (size_t i = 0; i < devices->count; i++)
		if (comparison->of_devices[i].kind != NULL)
			print_difference(&report, comparison->of_devices[i].kind,
					 devices->all[i].name, devices->all[i].path,
					 comparison->of_devices[i].message);
	for (size_t i = 0; i < comparison->contents->count; i++)
		report_record(&report, &comparison->contents->records[i],
			      comparison->record_marks[i]);
	if (json)
		printf("], \"devices\": %zu, \"records\": %zu}\n", devices->count, report.records);
	else
		printf("devices: %zu, records: %zu, differences: %zu\n", devices->count,
		       report.records, report.differences);
	return report.differences == 0 ? EXIT_SUCCESS : EXIT_REFUSED;
}

static dance_verifier *make_verifier(const struct args *args)
{
	dance_config *const config = dance_config_new();
	dance_verifier *verifier = NULL;

	dance_config_allow_any(config);
	dance_config_disable_dns(config);
	if (settings_apply_rules(config, args))
		verifier = settings_verifier(config);
	dance_config_free(config);
	return verifier;
}

static int audit(struct comparison *comparison, struct zone_contents *contents,
		 const struct primary *primary)
{
	const struct args *const args = comparison->devices->args;

	if (args_has(args, "tlsa") && !zone_contents_read(contents, args_value(args, "tlsa")))
		return EXIT_USAGE;
	if ((!args_has(args, "tlsa") && !zone_contents_transfer(contents, primary)) ||
	    !(comparison_run(comparison) || complain("out of memory")))
		return EXIT_FAILURE;
	return report_all(comparison, args_has(args, "json"));
}

static int run(const struct args *args)
{
	char zone[DANCE_NAME_SIZE];
	struct devices devices = {.args = args, .keeps_cas = true};
	struct zone_contents contents = {.zone = zone};
	struct comparison comparison = {.devices = &devices, .contents = &contents};
	struct primary primary;
	unsigned days = DEFAULT_DAYS;
	int status = EXIT_USAGE;

	if (args_require(args, "zone") && zone_read_name(zone, args_value(args, "zone")) &&
	    args_exclude(args, "tlsa", "primary") &&
	    (args_has(args, "tlsa") || primary_read(&primary, args)) &&
	    args_number(args, "days", 0, 3650, &days) &&
	    (comparison.verifier = make_verifier(args)) != NULL && devices_read(&devices)) {
		comparison.soon = time(NULL) + (time_t)days * 86400;
		status = audit(&comparison, &contents, &primary);
	}
	comparison_free(&comparison);
	dance_verifier_free(comparison.verifier);
	zone_contents_free(&contents);
	devices_free(&devices);
	return status;
}

static const struct flag flags[] = {
	{"zone", "ZONE", "the zone that should have the devices' records"},
	{"tlsa", "FILE", "read the zone from this file, and not by a transfer"},
	{"days", "N", "list paths that expire within this many days (default: 30)"},
	{"json", NULL, "print one JSON object"},
	{"service", "LABEL", "put this label in front of each dNSName"},
	{"ca-file", "FILE", "the CA store for usages 0 and 1 (default: none)"},
	{"accept-server-eku", NULL, "under usages 0 to 2, accept serverAuth for clientAuth"},
	{"min-key-bits", "N", "list keys weaker than RSA of N bits (default: 1024)"},
	{0},
};

const struct command audit_command = {
	.name = "audit",
	.synopsis = "--zone ZONE --primary ADDR --tsig FILE [FLAG...] FILE|FOLDER...",
	.summary = "List devices with no record, records that don't match or have no certificate, "
		   "and\ncertificates that will soon expire. The status is 1 if it lists anything.",
	.flags = (const struct flag *const[]){flags, primary_flags, password_flags, NULL},
	.max_operands = SIZE_MAX,
	.run = run,
};
