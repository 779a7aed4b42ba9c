#include "input/zone_file.h"

#include "base/cursor.h"
#include "base/name.h"
#include "input/rrtype.h"
#include "input/text.h"
#include "input/zone.h"

struct whole_zone {
	char origin[DANCE_NAME_SIZE];
	bool has_soa, is_signed;
	struct buffer kept;
};

/* Every line keeps its number, for libunbound's messages. */
static void keep_directives(struct buffer *kept, dance_bytes text)
{
	dance_bytes line;

	while (text_next_line(&text, &line)) {
		if (text_starts_with(line, "$"))
			buffer_add(kept, line.data, line.size);
		buffer_add(kept, "\n", 1);
	}
}

static bool take_soa(struct whole_zone *whole, const struct zone *zone)
{
	whole->has_soa = true;
	return (!zone->owner.relative && (zone->owner.name[0] == '\0' ||
					  name_parse(whole->origin, bytes_of(zone->owner.name)))) ||
	       zone_fail(zone, "the SOA record needs a full name that ends in a dot, or a $ORIGIN");
}

/* A transfer ends with its SOA record again. */
static bool take_records(struct whole_zone *whole, struct zone *zone)
{
	const uint8_t *done = zone->text.data;

	while (zone_next(zone)) {
		if (zone->type == TYPE_OF_PROVIDER || (zone->type == TYPE_SOA && whole->has_soa))
			continue;
		if (zone->type == TYPE_SOA && !take_soa(whole, zone))
			return false;
		whole->is_signed |= zone->type == TYPE_RRSIG;
		keep_directives(&whole->kept,
				(dance_bytes){done, (size_t)(zone->entry.data - done)});
		buffer_add(&whole->kept, zone->entry.data, zone->entry.size);
		done = zone->text.data;
	}
	if (!whole->has_soa || !whole->is_signed)
		report_error(zone->report, DANCE_E_FILE, "%s:1: found no %s", zone->path,
			     whole->has_soa ? "RRSIG record, so the zone is not signed"
					    : "SOA record, so this is not a zone");
	if (whole->kept.failed)
		report_no_memory(zone->report);
	return zone->report->error == DANCE_OK;
}

bool zone_file_read(struct buffer *zones, const char *path, struct error_report *report)
{
	struct whole_zone whole = {.origin = ""};
	struct buffer text = {0};
	struct zone zone;

	if (text_read(&text, path, report)) {
		zone_open(&zone, buffer_bytes(&text), 0, path, report);
		if (take_records(&whole, &zone)) {
			buffer_add_string(zones, path);
			buffer_add_string(zones, whole.origin);
			buffer_add_string(zones, buffer_text(&whole.kept));
		}
	}
	buffer_free(&text);
	buffer_free(&whole.kept);
	return report->error == DANCE_OK;
}

const char *zone_file_next(const struct buffer *zones, const char *path)
{
	for (int i = path == NULL ? 2 : 0; i < 3; i++)
		path = buffer_next_string(zones, path);
	return path;
}
