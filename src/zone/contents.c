#include "zone/contents.h"

#include "cli/array.h"
#include "cli/log.h"
#include "cli/settings.h"
#include "zone/transfer.h"

enum {
	MOST_ALIASES = 8
};

/* From the right, with a dot before every other character. */
static int compare_names(const char *a, const char *b)
{
	size_t i = strlen(a), j = strlen(b);

	while (i > 0 && j > 0 && a[i - 1] == b[j - 1])
		i--, j--;
	if (i == 0 || j == 0)
		return (i > 0) - (j > 0);
	return (a[i - 1] == '.' ? 0 : (unsigned char)a[i - 1]) -
	       (b[j - 1] == '.' ? 0 : (unsigned char)b[j - 1]);
}

static int compare_records(const void *first, const void *second)
{
	const struct zone_record *const a = first, *const b = second;
	const int order = compare_names(a->owner, b->owner);

	return order != 0 ? order : a->type - b->type;
}

/* Signatures make no name exist, and NSEC3's hashes are no names. */
static bool add(struct zone_contents *contents, const dance_zone_record *record)
{
	const size_t owner_size = strlen(record->owner) + 1;
	const dance_bytes data =
		record->target != NULL
			? (dance_bytes){(const uint8_t *)record->target, strlen(record->target) + 1}
			: record->rdata;

	if (record->type == LDNS_RR_TYPE_RRSIG || record->type == LDNS_RR_TYPE_NSEC ||
	    record->type == LDNS_RR_TYPE_NSEC3 || !zone_contains(contents->zone, record->owner))
		return true;

	struct zone_record *const records =
		array_with_room(contents->records, contents->count, sizeof(*records));

	if (records == NULL)
		return false;
	contents->records = records;

	char *const owner = malloc(owner_size + data.size);

	if (owner == NULL)
		return false;
	memcpy(owner, record->owner, owner_size);
	if (data.size > 0)
		memcpy(owner + owner_size, data.data, data.size);
	contents->records[contents->count++] =
		(struct zone_record){owner,
				     owner + owner_size,
				     {(const uint8_t *)owner + owner_size, record->rdata.size},
				     record->type};
	return true;
}

static bool add_transferred(void *contents, const ldns_rr *record)
{
	const ldns_rr_type type = ldns_rr_get_type(record);
	char owner[OWNER_SIZE], target[OWNER_SIZE];
	dance_zone_record plain = {.owner = owner, .type = (uint16_t)type};
	uint8_t rdata[UINT16_MAX];

	name_from_rdf(owner, ldns_rr_owner(record));
	name_from_rdf(target, ldns_rr_rdf(record, 0));
	if (type == LDNS_RR_TYPE_CNAME || type == LDNS_RR_TYPE_DNAME)
		plain.target = target;
	for (size_t i = 0; type == LDNS_RR_TYPE_TLSA && i < ldns_rr_rd_count(record); i++) {
		const ldns_rdf *const field = ldns_rr_rdf(record, i);

		if (ldns_rdf_size(field) > sizeof(rdata) - plain.rdata.size)
			break;
		memcpy(rdata + plain.rdata.size, ldns_rdf_data(field), ldns_rdf_size(field));
		plain.rdata = (dance_bytes){rdata, plain.rdata.size + ldns_rdf_size(field)};
	}
	return add(contents, &plain);
}

static void sort(struct zone_contents *contents)
{
	if (contents->count > 0)
		qsort(contents->records, contents->count, sizeof(*contents->records),
		      compare_records);
}

bool zone_contents_transfer(struct zone_contents *contents, const struct primary *primary)
{
	struct channel channel = channel_to(primary);
	const bool done = transfer_whole(&channel, contents->zone, add_transferred, contents);

	channel_close(&channel);
	sort(contents);
	return done || complain("%s", channel.error);
}

bool zone_contents_read(struct zone_contents *contents, const char *path)
{
	dance_zone_record record;
	dance_file *file;
	bool done = dance_file_read_zone(&file, settings_path(path), contents->zone) == DANCE_OK ||
		    complain("%s", dance_file_error(file));

	for (size_t i = 0; done && dance_file_record(file, i, &record); i++)
		done = add(contents, &record) || complain("out of memory");
	dance_file_free(file);
	sort(contents);
	return done && (contents->count > 0 ||
			complain("%s: none of its records is in %s", path, contents->zone));
}

void zone_contents_free(struct zone_contents *contents)
{
	for (size_t i = 0; i < contents->count; i++)
		free(contents->records[i].owner);
	free(contents->records);
}

/* The first record that is not before that name and type. */
static size_t place_of(const struct zone_contents *contents, const char *name, uint16_t type)
{
	const struct zone_record wanted = {.owner = (char *)name, .type = type};
	size_t low = 0, high = contents->count;

	while (low < high) {
		const size_t middle = low + (high - low) / 2;

		if (compare_records(&contents->records[middle], &wanted) < 0)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

static const struct zone_record *find(const struct zone_contents *contents, const char *name,
				      uint16_t type)
{
	const size_t place = place_of(contents, name, type);

	return place < place_of(contents, name, type + 1) ? &contents->records[place] : NULL;
}

static bool exists(const struct zone_contents *contents, const char *name)
{
	const size_t place = place_of(contents, name, 0);

	return strcmp(name, contents->zone) == 0 ||
	       (place < contents->count && zone_contains(name, contents->records[place].owner));
}

/* The highest DNAME above the name, or delegation at or above it. */
static const struct zone_record *find_diversion(const struct zone_contents *contents,
						const char *name)
{
	const struct zone_record *highest = NULL, *found;

	for (const char *above = name; above != NULL && zone_contains(contents->zone, above);
	     above = zone_parent(above))
		if ((strcmp(above, contents->zone) != 0 &&
		     (found = find(contents, above, LDNS_RR_TYPE_NS)) != NULL) ||
		    (above != name && (found = find(contents, above, LDNS_RR_TYPE_DNAME)) != NULL))
			highest = found;
	return highest;
}

/* RFC 4592: the name itself if it exists, and otherwise the wildcard at the nearest that does. */
static void find_source(char source[OWNER_SIZE + 2], const struct zone_contents *contents,
			const char *name)
{
	const char *nearest = name;

	while (!exists(contents, nearest))
		nearest = zone_parent(nearest);
	snprintf(source, OWNER_SIZE + 2, "%s%.255s", nearest == name ? "" : "*.", nearest);
}

struct zone_answer zone_contents_look_up(const struct zone_contents *contents, const char *name)
{
	char names[2][2 * OWNER_SIZE], source[OWNER_SIZE + 2];

	for (int i = 0; i <= MOST_ALIASES && strlen(name) < DANCE_NAME_SIZE; i++) {
		const struct zone_record *record = find_diversion(contents, name);

		if (!zone_contains(contents->zone, name) ||
		    (record != NULL && record->type == LDNS_RR_TYPE_NS))
			return (struct zone_answer){.is_elsewhere = true};
		if (record != NULL) {
			snprintf(names[i % 2], sizeof(names[0]), "%.*s%.255s",
				 (int)(strlen(name) - strlen(record->owner)), name, record->target);
			name = names[i % 2];
			continue;
		}
		find_source(source, contents, name);
		if ((record = find(contents, source, LDNS_RR_TYPE_CNAME)) == NULL) {
			const size_t first = place_of(contents, source, LDNS_RR_TYPE_TLSA);

			return (struct zone_answer){
				first, place_of(contents, source, LDNS_RR_TYPE_TLSA + 1) - first,
				false};
		}
		name = record->target;
	}
	return (struct zone_answer){0};
}
