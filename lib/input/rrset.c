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
	const bool wanted = applies(search, &zone->owner);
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
		for (zone_open(&zone, text, TLSA_TYPE, path, report); zone_next(&zone);)
			note_existence(&search, &zone.owner);
		for (zone_open(&zone, text, TLSA_TYPE, path, report);
		     report->error == DANCE_OK && zone_next(&zone);)
			take(rrset, &search, &zone);
	}
	if (rrset->records.failed)
		report_no_memory(report);
	if (search.seen == 0)
		report_error(report, DANCE_E_FILE, "%s:1: found no TLSA record", path);
	return report->error == DANCE_OK;
}
