/* dance publish: adds the devices' records to the zone, by dynamic update. */
#include "cli/log.h"
#include "cli/secret.h"
#include "fleet/enrolment.h"
#include "fleet/standing.h"
#include "zone/update.h"

#include <unistd.h>

enum {
	BATCH_SIZE = 40000, /* bytes, after which no further name is added */
	MOST_SIZE = 64000   /* of a message's 65,535, which must hold the signature too */
};

struct job {
	const struct args *args;
	char zone[DANCE_NAME_SIZE];
	struct primary primary;
	struct channel channel;
	struct enrolment enrolment;
	struct enrolled *records; /* sorted by name */
	size_t count;
	bool shows_progress;
};

static int compare(const void *first, const void *second)
{
	const struct enrolled *const a = first, *const b = second;
	const int order = strcmp(a->device->name, b->device->name);

	return order != 0 ? order
	       : a->rdata.size != b->rdata.size
		       ? (a->rdata.size > b->rdata.size ? 1 : -1)
		       : memcmp(a->rdata.data, b->rdata.data, a->rdata.size);
}

static const char *name_at(const struct job *job, size_t index)
{
	return job->records[index].device->name;
}

/*
 * A name's records all go in one update, so that it never has none. Returns where the next begins.
 */
static size_t fill(const struct job *job, struct update *update, size_t next)
{
	for (; next < job->count; next++) {
		const char *const name = name_at(job, next);
		const bool is_new_name =
			update->size == 0 || strcmp(name, name_at(job, next - 1)) != 0;

		if (is_new_name && update->size > 0 &&
		    update->size + job->records[next].rdata.size > BATCH_SIZE)
			break;
		/* A primary would say nothing, and ignore a record that is put beside a CNAME. */
		if (is_new_name)
			update_require_none(update, name, LDNS_RR_TYPE_CNAME);
		if (is_new_name && args_has(job->args, "replace"))
			update_delete(update, name, LDNS_RR_TYPE_TLSA);
		if (is_new_name || compare(&job->records[next - 1], &job->records[next]) != 0)
			update_add_tlsa(update, name, job->enrolment.ttl, job->records[next].rdata);
	}
	return next;
}

static bool check_records(const struct job *job)
{
	for (size_t i = 0, size = 0; i < job->count; i++) {
		const struct device *const device = job->records[i].device;

		if (!zone_contains(job->zone, device->name))
			return complain("%s: %s is not in the zone %s", device->path, device->name,
					job->zone);
		size = i > 0 && strcmp(device->name, name_at(job, i - 1)) == 0 ? size : 0;
		if ((size += 3 * strlen(device->name) + 36 + job->records[i].rdata.size) >
		    MOST_SIZE - BATCH_SIZE)
			return complain("%s has too many records, or too large, for one update",
					device->name);
	}
	return true;
}

/* The primary would take a record below a delegation or a DNAME, and never serve it. */
static bool check_domains(struct job *job)
{
	const char *checked = "";

	for (size_t i = 0; i < job->count; i++) {
		const char *const name = job->enrolment.devices.all[i].name;
		const char *const parent = zone_parent(name);
		struct standing standing;

		if (parent == NULL || strcmp(parent, checked) == 0)
			continue;
		checked = parent;
		if (!standing_ask(&standing, &job->channel, name))
			return complain("%s; nothing was applied", job->channel.error);
		standing_free(&standing);
		if (standing.is_diverted)
			return complain("%s is delegated or below a DNAME, so its record does not "
					"belong in %s; nothing was applied",
					name, job->zone);
	}
	return true;
}

static void name_aliases(struct job *job, size_t first, size_t end)
{
	struct standing standing;

	for (size_t i = first; i < end && standing_ask(&standing, &job->channel, name_at(job, i));
	     i++) {
		if (standing.is_alias && standing.wildcard_depth == 0)
			complain("%s is a CNAME, so it can have no record of its own",
				 name_at(job, i));
		standing_free(&standing);
	}
}

static void explain_failure(struct job *job, enum update_outcome outcome, size_t done, size_t end)
{
	if (job->shows_progress)
		fputs("\r\033[K", stderr);
	complain("%s", job->channel.error);
	if (outcome == UPDATE_CONDITION_FAILED)
		name_aliases(job, done, end);
	if (done == 0)
		notice(outcome == UPDATE_UNKNOWN ? "no record is known to have been applied"
						 : "nothing was applied");
	else
		notice("%zu of %zu records were applied: in byte order, the names up to %s", done,
		       job->count, name_at(job, done - 1));
	if (outcome == UPDATE_UNKNOWN)
		notice("those from %s to %s may have been applied too", name_at(job, done),
		       name_at(job, end - 1));
	notice("it is safe to run this again");
}

static int send_all(struct job *job)
{
	for (size_t done = 0, end; done < job->count; done = end) {
		struct update update = update_of(job->zone);

		end = fill(job, &update, done);
		if (job->shows_progress)
			fprintf(stderr, "\r%zu of %zu records", done, job->count);

		const enum update_outcome outcome = update_send(&update, &job->channel);

		update_clear(&update);
		if (outcome != UPDATE_APPLIED) {
			explain_failure(job, outcome, done, end);
			return EXIT_REFUSED;
		}
	}
	if (job->shows_progress)
		fputs("\r\033[K", stderr);
	printf("published %zu record%s in %s\n", job->count, job->count == 1 ? "" : "s", job->zone);
	return EXIT_SUCCESS;
}

static int print_all(const struct job *job)
{
	struct address address;

	if (args_has(job->args, "primary") && address_parse(&address, job->primary.shown))
		printf("server %s %s\n", address.host, address.port);
	for (size_t done = 0; done < job->count;) {
		struct update update = update_of(job->zone);

		done = fill(job, &update, done);
		if (!update.failed)
			update_print(&update, stdout);
		update_clear(&update);
		if (update.failed && !complain("out of memory"))
			return EXIT_FAILURE;
	}
	return EXIT_SUCCESS;
}

static bool prepare(struct job *job, const struct args *args)
{
	if (!args_require(args, "zone") || !zone_read_name(job->zone, args_value(args, "zone")) ||
	    ((!args_has(args, "dry-run") || args_has(args, "primary")) &&
	     !primary_read(&job->primary, args)) ||
	    !enrolment_read(&job->enrolment, args))
		return false;
	job->records = job->enrolment.records;
	job->count = job->enrolment.devices.count;
	qsort(job->records, job->count, sizeof(*job->records), compare);
	return check_records(job);
}

static int run(const struct args *args)
{
	struct job job = {.args = args, .shows_progress = isatty(STDERR_FILENO)};
	int status = EXIT_USAGE;

	job.channel = channel_to(&job.primary);
	if (prepare(&job, args))
		status = args_has(args, "dry-run") ? print_all(&job)
			 : check_domains(&job)     ? send_all(&job)
						   : EXIT_REFUSED;
	channel_close(&job.channel);
	enrolment_free(&job.enrolment);
	return status;
}

static const struct flag flags[] = {
	{"zone", "ZONE", "the zone to add the records to"},
	{"replace", NULL, "also remove each name's other TLSA records, in the same update"},
	{"dry-run", NULL, "send nothing, and print the changes for nsupdate or knsupdate"},
	{0},
};

const struct command publish_command = {
	.name = "publish",
	.synopsis = "--zone ZONE --primary ADDR --tsig FILE [FLAG...] FILE|FOLDER...",
	.summary = "Add the records that `dance record` would print, by dynamic update.",
	.flags = (const struct flag *const[]){flags, primary_flags, enrolment_flags, password_flags,
					      NULL},
	.max_operands = SIZE_MAX,
	.run = run,
};
