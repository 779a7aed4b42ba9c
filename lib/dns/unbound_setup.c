#include "dns/unbound_setup.h"

#include "base/cursor.h"
#include "base/process.h"
#include "dns/scratch_file.h"
#include "input/zone_file.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <unbound-event.h>
#include <unbound.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

struct setup {
	const struct dns_settings *settings;
	struct destination to;
	struct error_report *report;
	struct buffer text; /* the configuration that no call can give */
	struct scratch_file *zones;
	size_t zone_count;
};

struct unbound_option {
	const char *name, *value;
};

static const struct unbound_option options[] = {
	{"trust-anchor-signaling:", "no"},
	{"qname-minimisation:", "no"},
	/* A new device must not be denied on the word of its neighbour's NSEC record. */
	{"aggressive-nsec:", "no"},
	/* By default an expired signature may be replayed for a further day. */
	{"val-sig-skew-min:", "300"},
	{"val-sig-skew-max:", "300"},
	{"val-log-level:", "2"},
	{"val-bogus-ttl:", "1"},
	/* One dead zone must not teach it that the forwarder is slow, or down. */
	{"infra-host-ttl:", "5"},
	{"infra-keep-probing:", "yes"},
	{"infra-cache-min-rtt:", "400"},
	{"outgoing-num-tcp:", "16"},
};

/* Only a file can turn its cache off. With these it keeps one answer, within that one's TTL. */
static const struct unbound_option fileless_options[] = {
	{"msg-cache-size:", "0"},    {"msg-cache-slabs:", "1"},         {"rrset-cache-size:", "0"},
	{"rrset-cache-slabs:", "1"}, {"cache-max-negative-ttl:", "60"},
};

/* Private fleets use these names, which libunbound would answer itself, as unsigned. */
static const char *const private_zones[] = {"test.", "invalid.", "home.arpa."};

static const char offline_text[] = "server:\n"
				   " do-not-query-localhost: yes\n"
				   " do-not-query-address: 0.0.0.0/0\n"
				   " do-not-query-address: ::/0\n"
				   "stub-zone:\n name: .\n stub-addr: 127.0.0.1\n";

static bool report_no_file(const struct setup *setup)
{
	return report_error(
		setup->report, DANCE_E_SYSTEM,
		"can't set up the resolver: zone files and primaries need /proc or /tmp: %s",
		strerror(errno));
}

static bool describe_zones(struct setup *setup)
{
	const struct buffer *const zones = &setup->settings->zones;
	size_t count = 1;

	for (const char *path = NULL; (path = zone_file_next(zones, path)) != NULL;)
		count++;
	if ((setup->zones = calloc(count, sizeof(*setup->zones))) == NULL)
		return report_no_memory(setup->report);
	buffer_printf(&setup->text, "%s", offline_text);
	for (const char *path = NULL; (path = zone_file_next(zones, path)) != NULL;) {
		const char *const origin = buffer_next_string(zones, path);
		struct scratch_file *const file = &setup->zones[setup->zone_count];

		if (!scratch_file_make(file, bytes_of(buffer_next_string(zones, origin))))
			return report_no_file(setup);
		setup->zone_count++;
		buffer_printf(&setup->text,
			      "auth-zone:\n name: \"%s.\"\n zonefile: %s\n for-upstream: yes\n"
			      " for-downstream: no\n fallback-enabled: no\n",
			      origin, file->path);
	}
	return true;
}

/* Our cache is the only one, or a refresh would get the old answer back. Zone keys are kept. */
static void describe_forward(struct setup *setup, const char *zone, const char *address)
{
	buffer_printf(&setup->text,
		      "forward-zone:\n name: \"%s.\"\n forward-no-cache: yes\n forward-addr: %s\n",
		      zone, address);
}

static bool describe(struct setup *setup)
{
	const struct buffer *const primaries = &setup->settings->primaries;

	if (setup->to.forwarder != NULL)
		describe_forward(setup, "", setup->to.forwarder);
	else if (!describe_zones(setup))
		return false;
	for (const char *zone = NULL;
	     setup->to.primaries && (zone = buffer_next_string(primaries, zone)) != NULL;
	     zone = buffer_next_string(primaries, zone))
		describe_forward(setup, zone, buffer_next_string(primaries, zone));
	return !setup->text.failed || report_no_memory(setup->report);
}

static int set_options(struct ub_ctx *unbound, const struct unbound_option *list, size_t count)
{
	int status = 0;

	for (size_t i = 0; status == 0 && i < count; i++)
		status = ub_ctx_set_option(unbound, list[i].name, list[i].value);
	return status;
}

/* In a chroot there may be nowhere to put a file. */
static int set_destination(const struct setup *setup, struct ub_ctx *unbound)
{
	struct scratch_file file;
	int status;

	if (scratch_file_make(&file, buffer_bytes(&setup->text))) {
		status = ub_ctx_config(unbound, file.path);
		scratch_file_remove(&file);
		return status;
	}
	if (setup->to.forwarder == NULL || setup->to.primaries) {
		report_no_file(setup);
		return UB_READFILE;
	}
	status = set_options(unbound, fileless_options, COUNT(fileless_options));
	return status != 0 ? status : ub_ctx_set_fwd(unbound, setup->to.forwarder);
}

static int configure(const struct setup *setup, struct ub_ctx *unbound)
{
	char sockets[16];
	int status = set_options(unbound, options, COUNT(options));

	/* A socket for each lookup, and some for the keys that they wait on. */
	snprintf(sockets, sizeof(sockets), "%u", setup->settings->max_lookups + 32);
	if (status == 0)
		status = ub_ctx_set_option(unbound, "outgoing-range:", sockets);
	if (status == 0)
		status = set_destination(setup, unbound);
	for (const char *anchor = NULL;
	     status == 0 &&
	     (anchor = buffer_next_string(&setup->settings->anchors, anchor)) != NULL;)
		status = ub_ctx_add_ta(unbound, anchor);
	/* The first of these calls also loads the anchors and the zones. */
	for (size_t i = 0; status == 0 && i < COUNT(private_zones); i++)
		status = ub_ctx_zone_remove(unbound, private_zones[i]);
	return status;
}

/*
 * libunbound says "parse error FILE LINE:COLUMN: CAUSE", with our alias and the next line's number.
 */
static void explain_zone(const struct setup *setup, const char *error)
{
	const char *path = NULL;

	for (size_t i = 0; i < setup->zone_count; i++) {
		char start[64], *rest;
		const size_t length = (size_t)snprintf(start, sizeof(start), "parse error %s ",
						       setup->zones[i].path);

		path = zone_file_next(&setup->settings->zones, path);
		if (strncmp(error, start, length) != 0)
			continue;

		const long line = strtol(error + length, &rest, 10) - 1;

		rest += strspn(rest, ":0123456789 ");
		report_error(setup->report, DANCE_E_FILE, "%s:%ld: %s", path, line, rest);
	}
}

/* It says why only in its log. From 1.26 that is also the only sign that a zone file is broken. */
static bool check_log(const struct setup *setup, int status, char *log)
{
	char *error = strstr(log, "error: ");

	if (status == 0 && (error == NULL || setup->zone_count == 0))
		return true;
	if (error != NULL) {
		error += strlen("error: ");
		error[strcspn(error, "\n")] = '\0';
		explain_zone(setup, error);
	}
	return report_error(setup->report, status == UB_NOMEM ? DANCE_E_MEMORY : DANCE_E_SYSTEM,
			    "can't set up the resolver: %s",
			    error != NULL ? error : ub_strerror(status));
}

static bool load(const struct setup *setup, struct ub_ctx *unbound)
{
	char log[4096] = "";
	FILE *const stream = fmemopen(log, sizeof(log) - 1, "w");

	if (stream == NULL)
		return report_no_memory(setup->report);
	ub_ctx_debugout(unbound, stream);

	const int status = configure(setup, unbound);

	ub_ctx_debugout(unbound, NULL);
	fclose(stream);
	return check_log(setup, status, log);
}

struct ub_ctx *unbound_new(const struct dns_settings *settings, struct destination to,
			   struct events *events, struct error_report *report)
{
	struct setup setup = {.settings = settings, .to = to, .report = report};
	struct ub_ctx *unbound = NULL;

	lock_take(process_unbound_lock());
	if (describe(&setup) && (unbound = ub_ctx_create_ub_event(events_base(events))) == NULL)
		report_no_memory(report);
	if (unbound != NULL && !load(&setup, unbound)) {
		ub_ctx_delete(unbound);
		unbound = NULL;
	}
	lock_drop(process_unbound_lock());
	for (size_t i = 0; i < setup.zone_count; i++)
		scratch_file_remove(&setup.zones[i]);
	free(setup.zones);
	buffer_free(&setup.text);
	return unbound;
}

void unbound_free(struct ub_ctx *unbound)
{
	lock_take(process_unbound_lock());
	ub_ctx_delete(unbound);
	lock_drop(process_unbound_lock());
}
