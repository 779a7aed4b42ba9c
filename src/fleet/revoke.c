/*
 * dance revoke: removes a name's records. It leaves a TXT record in their place, because a
 * wildcard, today's or a later one, stands only for names that have no record at all.
 */
#include "cli/log.h"
#include "fleet/standing.h"
#include "zone/update.h"

#include <unistd.h>

#define MARK "revoked by dance"

enum {
	MARK_TTL = 3600,
	/* A primary may sign, and serve, an update some time after it took it. */
	CONFIRM_TRIES = 100,
	CONFIRM_PAUSE_MS = 100
};

struct job {
	char zone[DANCE_NAME_SIZE];
	struct primary primary;
	struct channel channel;
};

static bool read_name(char name[OWNER_SIZE], const struct job *job, const char *typed)
{
	const size_t prefix = strncmp(typed, "*.", 2) == 0 ? 2 : 0;

	stpcpy(name, "*.");
	if (dance_name_normalize(name + prefix, typed + prefix) != DANCE_OK)
		return complain("'%s' is not a name", typed);
	return zone_contains(job->zone, name) ||
	       complain("%s is not in the zone %s", name, job->zone);
}

/* `wildcard_depth` is set if the mark is only that of a revoked wildcard. */
static bool is_marked(struct job *job, const char *name, size_t *wildcard_depth)
{
	ldns_pkt *const reply = channel_query(&job->channel, name, LDNS_RR_TYPE_TXT);
	bool found = false;

	for (size_t i = 0; reply != NULL && i < ldns_pkt_ancount(reply); i++) {
		const ldns_rdf *const text =
			ldns_rr_rdf(ldns_rr_list_rr(ldns_pkt_answer(reply), i), 0);

		found |= text != NULL && ldns_rdf_size(text) == sizeof(MARK) &&
			 memcmp(ldns_rdf_data(text) + 1, MARK, strlen(MARK)) == 0;
	}
	*wildcard_depth = found ? standing_wildcard_depth(reply, name) : 0;
	ldns_pkt_free(reply);
	return found;
}

/* Unless it is sure that there is none. */
static bool may_fall_under_wildcard(struct job *job, const char *name)
{
	char wildcard[OWNER_SIZE + 2];
	struct standing standing;

	while ((name = zone_parent(name)) != NULL && zone_contains(job->zone, name)) {
		snprintf(wildcard, sizeof(wildcard), "*.%s", name);
		if (!standing_ask(&standing, &job->channel, wildcard))
			return true;
		standing_free(&standing);
		if (standing.has_records)
			return true;
	}
	return false;
}

/*
 * The mark makes each domain between the name and its wildcard exist, which hides the wildcard from
 * all that is in them. Aliases put it back, and follow it if it is replaced or revoked. The host
 * behind a service label gets none, or it could come back under another label.
 */
static void keep_siblings_covered(struct update *update, size_t wildcard_depth, const char *name)
{
	char wildcard[OWNER_SIZE + 2], below[OWNER_SIZE + 2];
	const char *domain = name;
	bool in_service_label = true;

	for (size_t depth = 0; depth < wildcard_depth; depth++)
		domain = zone_parent(domain);
	snprintf(wildcard, sizeof(wildcard), "*.%s", domain);
	domain = name;
	for (size_t depth = 1; depth < wildcard_depth; depth++) {
		in_service_label &= domain[0] == '_';
		domain = zone_parent(domain);
		if (in_service_label)
			continue;
		snprintf(below, sizeof(below), "*.%s", domain);
		notice("%s and %s become aliases of %s, or their devices would be shut out too",
		       domain, below, wildcard);
		update_add_alias(update, domain, MARK_TTL, wildcard);
		update_add_alias(update, below, MARK_TTL, wildcard);
	}
}

/* An alias is removed, and not its target's records, which others may share. */
static enum update_outcome send_removal(struct job *job, const struct standing *standing,
					const char *name, bool with_mark)
{
	struct update update = update_of(job->zone);

	update_delete(&update, name, standing->is_alias ? LDNS_RR_TYPE_CNAME : LDNS_RR_TYPE_TLSA);
	if (with_mark) {
		update_add_text(&update, name, MARK_TTL, MARK);
		keep_siblings_covered(&update, standing->wildcard_depth, name);
	}

	const enum update_outcome outcome = update_send(&update, &job->channel);

	update_clear(&update);
	return outcome;
}

static bool remove_records(struct job *job, const struct standing *standing, const char *name)
{
	char error[sizeof(job->channel.error)];
	const enum update_outcome outcome = send_removal(job, standing, name, true);

	if (outcome == UPDATE_APPLIED)
		return true;
	stpcpy(error, job->channel.error);
	/* The key may be allowed to change TLSA records alone. */
	if (outcome != UPDATE_REFUSED || may_fall_under_wildcard(job, name) ||
	    send_removal(job, standing, name, false) != UPDATE_APPLIED)
		return complain(
			"%s is NOT revoked: %s (it deletes TLSA records and adds a TXT record)",
			name, error);
	notice("%s: the primary took no TXT record, so a wildcard that is added later would cover "
	       "the name",
	       name);
	return true;
}

static bool confirm(struct job *job, const char *name)
{
	struct standing standing;

	for (int i = 0; i < CONFIRM_TRIES; i++) {
		if (!standing_ask(&standing, &job->channel, name))
			return complain("%s: the update was taken, but can't be confirmed: %s",
					name, job->channel.error);
		standing_free(&standing);
		if (!standing.has_records)
			return printf("revoked %s: the primary now has no TLSA record for it\n",
				      name) > 0;
		usleep(CONFIRM_PAUSE_MS * 1000);
	}
	return complain("%s is NOT revoked: the update was taken, but the primary still has a "
			"record for it",
			name);
}

static bool revoke_name(struct job *job, const char *name)
{
	struct standing standing;
	bool done;

	if (!standing_ask(&standing, &job->channel, name))
		return complain("%s is NOT revoked: %s", name, job->channel.error);

	const bool has_mark =
		!standing.has_records && is_marked(job, name, &standing.wildcard_depth);

	if (standing.is_diverted)
		done = complain("%s is NOT revoked: it is delegated or below a DNAME, so its "
				"records are elsewhere",
				name);
	else if (!standing.has_records && !has_mark)
		done = complain("%s has no TLSA record, so nothing was changed; check its spelling",
				name);
	else if (has_mark && standing.wildcard_depth == 0)
		done = printf("revoked %s: it already was\n", name) > 0;
	else /* a revoked wildcard may be published again, so its mark is not enough */
		done = remove_records(job, &standing, name) && confirm(job, name);
	if (done && standing.wildcard_depth > 0)
		notice("%s had no record of its own, only a wildcard's, so check its spelling",
		       name);
	standing_free(&standing);
	return done;
}

static int run(const struct args *args)
{
	struct job job;
	char name[OWNER_SIZE];
	size_t position = 0;
	bool all_done = true;

	if (!args_require(args, "zone") || !zone_read_name(job.zone, args_value(args, "zone")) ||
	    !primary_read(&job.primary, args) ||
	    !(args_has(args, NULL) || complain("a name is needed; see 'dance revoke --help'")))
		return EXIT_USAGE;
	for (const char *typed; (typed = args_next(args, NULL, &position)) != NULL;)
		if (!read_name(name, &job, typed))
			return EXIT_USAGE;
	job.channel = channel_to(&job.primary);
	position = 0;
	for (const char *typed; (typed = args_next(args, NULL, &position)) != NULL;)
		all_done &= read_name(name, &job, typed) && revoke_name(&job, name);
	channel_close(&job.channel);
	return all_done ? EXIT_SUCCESS : EXIT_REFUSED;
}

static const struct flag flags[] = {
	{"zone", "ZONE", "the zone that has the names"},
	{0},
};

const struct command revoke_command = {
	.name = "revoke",
	.synopsis = "--zone ZONE --primary ADDR --tsig FILE NAME...",
	.summary = "Remove each name's TLSA records, keep wildcards from covering it, and confirm "
		   "that.",
	.flags = (const struct flag *const[]){flags, primary_flags, NULL},
	.max_operands = SIZE_MAX,
	.run = run,
};
