#include "dns/unbound_setup.h"

#include "base/cursor.h"
#include "base/process.h"
#include "input/zone.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unbound-event.h>
#include <unbound.h>
#include <unistd.h>

#define FD_PATH "/proc/self/fd/%d"

/* libunbound takes zones and several options only from files, so they are given in memory. */
struct setup {
	const struct dns_settings *settings;
	struct error_report *report;
	struct buffer text;
	int *zone_fds;
	size_t zone_count;
};

static const char server_options[] =
	"server:\n"
	" trust-anchor-signaling: no\n"
	" qname-minimisation: no\n"
	/* A new device must not be denied on the word of its neighbour's NSEC record. */
	" aggressive-nsec: no\n"
	/* By default an expired signature may be replayed for a further day. */
	" val-sig-skew-min: 300\n"
	" val-sig-skew-max: 300\n"
	" val-log-level: 2\n"
	" val-bogus-ttl: 1\n"
	/* One dead zone must not teach it that the forwarder is slow, or down. */
	" infra-host-ttl: 5\n"
	" infra-keep-probing: yes\n"
	" infra-cache-min-rtt: 400\n"
	" outgoing-num-tcp: 16\n"
	/* Private fleets use these names, which would be answered here as unsigned. */
	" local-zone: test. nodefault\n"
	" local-zone: invalid. nodefault\n"
	" local-zone: home.arpa. nodefault\n";

static const char offline_options[] = " do-not-query-localhost: yes\n"
				      " do-not-query-address: 0.0.0.0/0\n"
				      " do-not-query-address: ::/0\n"
				      "stub-zone:\n name: .\n stub-addr: 127.0.0.1\n";

static int memory_file(dance_bytes content, struct error_report *report)
{
	const int fd = memfd_create("libdance", MFD_CLOEXEC);

	if (fd >= 0 && write(fd, content.data, content.size) == (ssize_t)content.size)
		return fd;
	report_error(report, DANCE_E_SYSTEM, "can't set up the resolver: %s", strerror(errno));
	if (fd >= 0)
		close(fd);
	return -1;
}

static bool describe_zones(struct setup *setup)
{
	const struct buffer *const zones = &setup->settings->zones;
	size_t count = 1;

	for (const char *path = NULL; (path = zone_next_whole(zones, path)) != NULL;)
		count++;
	if ((setup->zone_fds = calloc(count, sizeof(int))) == NULL)
		return report_no_memory(setup->report);
	buffer_printf(&setup->text, "%s", offline_options);
	for (const char *path = NULL; (path = zone_next_whole(zones, path)) != NULL;) {
		const char *const origin = buffer_next_string(zones, path);
		const int fd =
			memory_file(bytes_of(buffer_next_string(zones, origin)), setup->report);

		if (fd < 0)
			return false;
		setup->zone_fds[setup->zone_count++] = fd;
		buffer_printf(&setup->text,
			      "auth-zone:\n name: \"%s.\"\n zonefile: " FD_PATH
			      "\n for-upstream: yes\n for-downstream: no\n fallback-enabled: no\n",
			      origin, fd);
	}
	return true;
}

/*
 * Our cache is the only one, or a refresh would get the old answer back. Zone keys are still kept.
 */
static void describe_forwarders(struct setup *setup)
{
	buffer_printf(&setup->text, "forward-zone:\n name: .\n forward-no-cache: yes\n");
	for (const char *address = NULL;
	     (address = buffer_next_string(&setup->settings->forwarders, address)) != NULL;)
		buffer_printf(&setup->text, " forward-addr: %s\n", address);
}

static bool describe(struct setup *setup)
{
	/* A socket for each lookup, and some for the keys that they wait on. */
	buffer_printf(&setup->text, "%s outgoing-range: %u\n", server_options,
		      setup->settings->max_lookups + 32);
	if (setup->settings->zones.size == 0)
		describe_forwarders(setup);
	else if (!describe_zones(setup))
		return false;
	return !setup->text.failed || report_no_memory(setup->report);
}

static int configure(struct setup *setup, struct ub_ctx *unbound)
{
	const int fd = memory_file(buffer_bytes(&setup->text), setup->report);
	char path[32];

	if (fd < 0)
		return UB_SOCKET;
	snprintf(path, sizeof(path), FD_PATH, fd);

	int status = ub_ctx_config(unbound, path);

	close(fd);
	for (const char *anchor = NULL;
	     status == 0 &&
	     (anchor = buffer_next_string(&setup->settings->anchors, anchor)) != NULL;)
		status = ub_ctx_add_ta(unbound, anchor);
	/* There is no call just to load the anchors and zones, but this one does it first. */
	return status != 0 ? status : ub_ctx_zone_remove(unbound, "test.");
}

/*
 * libunbound says "parse error FILE LINE:COLUMN: CAUSE", with our alias and the next line's number.
 */
static void explain_zone(const struct setup *setup, const char *error)
{
	const char *path = NULL;

	for (size_t i = 0; i < setup->zone_count; i++) {
		char start[64], *rest;
		const size_t length = (size_t)snprintf(
			start, sizeof(start), "parse error " FD_PATH " ", setup->zone_fds[i]);

		path = zone_next_whole(&setup->settings->zones, path);
		if (strncmp(error, start, length) != 0)
			continue;

		const long line = strtol(error + length, &rest, 10) - 1;

		rest += strspn(rest, ":0123456789 ");
		report_error(setup->report, DANCE_E_FILE, "%s:%ld: %s", path, line, rest);
	}
}

/* It says why only in its log. */
static void explain(const struct setup *setup, int status, char *log)
{
	char *error = strstr(log, "error: ");

	if (error != NULL) {
		error += strlen("error: ");
		error[strcspn(error, "\n")] = '\0';
		explain_zone(setup, error);
	}
	report_error(setup->report, status == UB_NOMEM ? DANCE_E_MEMORY : DANCE_E_SYSTEM,
		     "can't set up the resolver: %s", error != NULL ? error : ub_strerror(status));
}

static bool load(struct setup *setup, struct ub_ctx *unbound)
{
	char log[1024] = "";
	FILE *const stream = fmemopen(log, sizeof(log) - 1, "w");

	ub_ctx_debugout(unbound, stream);

	const int status = configure(setup, unbound);

	ub_ctx_debugout(unbound, NULL);
	if (stream != NULL)
		fclose(stream);
	if (status != 0)
		explain(setup, status, log);
	return status == 0;
}

struct ub_ctx *unbound_new(const struct dns_settings *settings, struct events *events,
			   struct error_report *report)
{
	struct setup setup = {.settings = settings, .report = report};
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
		close(setup.zone_fds[i]);
	free(setup.zone_fds);
	buffer_free(&setup.text);
	return unbound;
}

void unbound_free(struct ub_ctx *unbound)
{
	lock_take(process_unbound_lock());
	ub_ctx_delete(unbound);
	lock_drop(process_unbound_lock());
}
