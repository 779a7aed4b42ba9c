#include "input/anchors.h"

#include "base/cursor.h"
#include "base/name.h"
#include "input/rrtype.h"
#include "input/text.h"
#include "input/zone.h"

enum {
	ZONE_KEY = 0x0100,
	REVOKED = 0x0080
};

bool anchors_know_algorithm(uint8_t algorithm)
{
	static const uint8_t algorithms[] = {5, 7, 8, 10, 13, 14, 15};

	return memchr(algorithms, algorithm, sizeof(algorithms)) != NULL;
}

static const char *flaw(uint16_t type, dance_bytes rdata)
{
	static const size_t digest_sizes[] = {[1] = 20, [2] = 32, [4] = 48};
	uint64_t first;
	uint8_t second, third;

	if (!cursor_number(&rdata, 2, &first) || !cursor_byte(&rdata, &second) ||
	    !cursor_byte(&rdata, &third))
		return "is cut short";
	if (!anchors_know_algorithm(type == TYPE_DS ? second : third))
		return "has an unsupported algorithm";
	if (type == TYPE_DNSKEY)
		return (first & (ZONE_KEY | REVOKED)) == ZONE_KEY && second == 3
			       ? NULL
			       : "is revoked or is not a zone key";
	return third <= 4 && rdata.size > 0 && digest_sizes[third] == rdata.size
		       ? NULL
		       : "has an unsupported digest type or the wrong digest length";
}

/* RFC 5011, as Unbound writes its state after each key. Only VALID and MISSING keys are trusted. */
static bool is_held_back(const struct zone *zone)
{
	const dance_bytes line = zone->rdata, mark = BYTES(";;state=");
	const uint8_t *const found = memmem(line.data, line.size, mark.data, mark.size);

	return found != NULL && found[mark.size] != '2' && found[mark.size] != '3';
}

static void add_anchor(struct buffer *anchors, const struct zone *zone, dance_bytes rdata)
{
	buffer_printf(anchors, "%s. IN %s \\# %zu ", zone->owner.name,
		      zone->type == TYPE_DS ? "DS" : "DNSKEY", rdata.size);
	for (size_t i = 0; i < rdata.size; i++)
		buffer_printf(anchors, "%02x", rdata.data[i]);
	buffer_add_string(anchors, "");
}

static bool has_owner(const struct zone *zone)
{
	char name[DANCE_NAME_SIZE];

	return zone->owner.name[0] == '\0' ? !zone->owner.relative
					   : name_parse(name, bytes_of(zone->owner.name));
}

bool anchors_parse(struct buffer *anchors, dance_bytes text, const char *path,
		   struct error_report *report)
{
	const size_t before = anchors->size;
	const char *last_flaw = NULL;
	unsigned flaw_line = 0;
	struct zone zone;

	for (zone_open(&zone, text, 0, path, report);
	     report->error == DANCE_OK && zone_next(&zone);) {
		struct buffer rdata = {0};

		if (zone.type != TYPE_DS && zone.type != TYPE_DNSKEY)
			continue;
		if (!has_owner(&zone))
			return zone_fail(&zone, "a trust anchor must start with its zone's name");
		if (zone_rdata(&zone, "211", zone.type == TYPE_DNSKEY, &rdata) &&
		    (last_flaw = is_held_back(&zone)
					 ? "is still pending, or withdrawn, under RFC 5011"
					 : flaw(zone.type, buffer_bytes(&rdata))) == NULL)
			add_anchor(anchors, &zone, buffer_bytes(&rdata));
		flaw_line = zone.line;
		buffer_free(&rdata);
	}
	if (anchors->failed)
		report_no_memory(report);
	else if (anchors->size == before && last_flaw != NULL)
		report_error(report, DANCE_E_FILE, "%s:%u: the trust anchor %s", path, flaw_line,
			     last_flaw);
	else if (anchors->size == before)
		report_error(report, DANCE_E_FILE,
			     "%s:1: found no trust anchor: a DS or DNSKEY record is needed", path);
	return report->error == DANCE_OK;
}

bool anchors_read(struct buffer *anchors, const char *path, struct error_report *report)
{
	struct buffer text = {0};
	const bool done = text_read(&text, path, report) &&
			  anchors_parse(anchors, buffer_bytes(&text), path, report);

	buffer_free(&text);
	return done;
}

bool anchors_read_default(struct buffer *anchors, const char *path, struct error_report *report)
{
	struct error_report cause = {0};

	return anchors_read(anchors, path, &cause) ||
	       report_error(report, cause.error,
			    "no trust anchor was given, and the system's root key (Debian's "
			    "dns-root-data) is of no use: %s",
			    cause.message);
}
