#include "input/rrset.h"

#include "base/name.h"
#include "input/rrtype.h"
#include "input/zone.h"
#include "match/tlsa.h"

#include <string.h>

enum {
	MAX_ALIASES = 8
};

/* One pass over the file, for one name. */
struct search {
	struct owner wanted, alias;
	bool has_alias;
	size_t closest; /* the length of the longest end of `wanted` that exists in the file */
	size_t seen;
	/*
	 * Lengths of the ends of `wanted` that have a DNAME, an NS and an SOA record; 0 for none.
	 */
	size_t redirected, delegated, apex;
	unsigned delegation_line, dotless_line;
};

static bool ends_with_labels(const char *name, const char *suffix)
{
	const size_t length = strlen(name), size = strlen(suffix);

	return size <= length && strcmp(name + length - size, suffix) == 0 &&
	       (size == length || name[length - size - 1] == '.');
}

/* With no $ORIGIN, a relative name can only be compared as far as it goes. */
static bool is_same(const char *name, bool relative, const char *wanted)
{
	const size_t length = strlen(name);

	return strcmp(name, wanted) == 0 ||
	       (relative &&
		(length == 0 || (strncmp(name, wanted, length) == 0 && wanted[length] == '.')));
}

static void note_existence(struct search *search, const struct owner *owner)
{
	for (const char *suffix = search->wanted.name;
	     suffix != NULL && strlen(suffix) > search->closest; suffix = name_parent(suffix))
		if (ends_with_labels(owner->name, suffix) ||
		    (owner->name[0] != '\0' && is_same(owner->name, owner->relative, suffix)))
			search->closest = strlen(suffix);
}

/* The end of `wanted` that this owner is, or NULL. */
static const char *as_ancestor(const struct search *search, const struct owner *owner)
{
	const char *above = search->wanted.name;

	while (above != NULL &&
	       (owner->name[0] == '\0' || !is_same(owner->name, owner->relative, above)))
		above = name_parent(above);
	return above;
}

/* RFC 6672 section 2.2. Of several, the highest is met first. */
static void note_dname(struct search *search, const struct zone *zone, const char *above)
{
	const size_t kept = (size_t)(above - search->wanted.name);
	struct owner target;

	if (kept == 0 || (search->redirected != 0 && search->redirected < strlen(above)) ||
	    !zone_target(zone, &target))
		return;
	if (kept + strlen(target.name) >= DANCE_NAME_SIZE) {
		zone_fail(zone, "the DNAME makes a name that is too long");
		return;
	}
	search->redirected = strlen(above);
	search->has_alias = true;
	search->alias.relative = target.relative;
	stpcpy(mempcpy(search->alias.name, search->wanted.name, kept), target.name);
	if (target.name[0] == '\0')
		search->alias.name[kept - 1] = '\0';
}

static void note_surroundings(struct search *search, struct rrset *rrset, const struct zone *zone)
{
	const char *const above = as_ancestor(search, &zone->owner);
	const size_t length = strlen(search->wanted.name);

	if (zone->type == TLSA_TYPE && !zone->owner.relative && zone->origin.name[0] != '\0' &&
	    strncmp(zone->owner.name, search->wanted.name, length) == 0 &&
	    zone->owner.name[length] == '.' &&
	    strcmp(zone->owner.name + length + 1, zone->origin.name) == 0)
		search->dotless_line = zone->line;
	if (above == NULL)
		return;
	if (zone->type == TYPE_DNAME) {
		note_dname(search, zone, above);
		if (zone->ttl < rrset->ttl)
			rrset->ttl = zone->ttl;
	} else if (zone->type == TYPE_SOA && strlen(above) > search->apex) {
		search->apex = strlen(above);
	} else if (zone->type == TYPE_NS && strlen(above) > search->delegated) {
		search->delegated = strlen(above);
		search->delegation_line = zone->line;
	}
}

static bool is_delegated(const struct search *search)
{
	return search->apex != 0 && search->delegated > search->apex;
}

/* "No record" would be a lie if the file only lacks the answer. */
static void explain_absence(const struct search *search, const char *path,
			    struct error_report *report)
{
	if (is_delegated(search))
		report_error(
			report, DANCE_E_FILE,
			"%s:%u: %s is delegated here, so its records are in another zone's file",
			path, search->delegation_line, search->wanted.name);
	else if (search->dotless_line != 0)
		report_error(report, DANCE_E_FILE,
			     "%s:%u: the owner lacks its final dot, so $ORIGIN is added to it",
			     path, search->dotless_line);
	else if (search->seen == 0)
		report_error(report, DANCE_E_FILE, "%s:1: found no TLSA record", path);
}

/* RFC 4592: a wildcard stands for a name only if nothing nearer to it exists. */
static bool applies(const struct search *search, const struct owner *owner)
{
	const char *const wanted = search->wanted.name;

	if (is_same(owner->name, owner->relative, wanted) ||
	    (search->wanted.relative && is_same(wanted, true, owner->name)))
		return true;
	if (owner->name[0] != '*' || (owner->name[1] != '.' && owner->name[1] != '\0'))
		return false;
	for (const char *parent = name_parent(wanted);
	     parent != NULL && strlen(parent) >= search->closest; parent = name_parent(parent))
		if (is_same(owner->name + 1 + (owner->name[1] == '.'), owner->relative, parent))
			return true;
	return false;
}

static void take(struct rrset *rrset, struct search *search, const struct zone *zone)
{
	const bool wanted =
		search->redirected == 0 && !is_delegated(search) && applies(search, &zone->owner);
	struct buffer rdata = {0};

	if (zone->type == TYPE_CNAME && wanted)
		search->has_alias = zone_target(zone, &search->alias);
	if (zone->type == TLSA_TYPE && zone_rdata(zone, "111", false, &rdata) && wanted)
		buffer_add_vector(&rrset->records, 2, buffer_bytes(&rdata));
	if ((zone->type == TLSA_TYPE || zone->type == TYPE_CNAME) && wanted &&
	    zone->ttl < rrset->ttl)
		rrset->ttl = zone->ttl;
	search->seen += zone->type == TLSA_TYPE;
	buffer_free(&rdata);
}

bool rrset_parse(struct rrset *rrset, dance_bytes text, const char *name, const char *path,
		 struct error_report *report)
{
	struct search search = {.has_alias = true};
	struct zone zone;

	strncat(search.alias.name, name, DANCE_NAME_SIZE);
	rrset->ttl = INT32_MAX;
	for (int i = 0; i <= MAX_ALIASES && search.has_alias && rrset->records.size == 0; i++) {
		const struct owner next = search.alias;

		search = (struct search){.wanted = next};
		for (zone_open(&zone, text, TLSA_TYPE, path, report); zone_next(&zone);) {
			note_existence(&search, &zone.owner);
			note_surroundings(&search, rrset, &zone);
		}
		for (zone_open(&zone, text, TLSA_TYPE, path, report);
		     report->error == DANCE_OK && zone_next(&zone);)
			take(rrset, &search, &zone);
	}
	if (rrset->records.failed)
		report_no_memory(report);
	if (rrset->records.size == 0)
		explain_absence(&search, path, report);
	return report->error == DANCE_OK;
}

static bool list_record(struct buffer *records, const struct zone *zone)
{
	const bool is_alias = zone->type == TYPE_CNAME || zone->type == TYPE_DNAME;
	struct buffer record = {0};
	struct owner target;

	if (zone->owner.relative)
		return zone_fail(zone, "the record has no owner");
	buffer_add_string(&record, zone->owner.name);
	buffer_add_number(&record, 2, zone->type);
	buffer_add_number(&record, 4, zone->ttl);
	if (is_alias && zone_target(zone, &target))
		buffer_add_string(&record, target.name);
	else if (zone->type == TLSA_TYPE)
		zone_rdata(zone, "111", false, &record);
	buffer_add_vector(records, 4, buffer_bytes(&record));
	records->failed |= record.failed;
	buffer_free(&record);
	return zone->report->error == DANCE_OK;
}

bool rrset_list_all(struct buffer *records, dance_bytes text, const char *origin, const char *path,
		    struct error_report *report)
{
	struct zone zone;

	zone_open(&zone, text, 0, path, report);
	stpcpy(zone.origin.name, origin);
	zone.origin.relative = false;
	while (zone_next(&zone) && list_record(records, &zone))
		continue;
	if (records->size == 0)
		report_error(report, DANCE_E_FILE, "%s:1: found no record", path);
	return report->error == DANCE_OK;
}
