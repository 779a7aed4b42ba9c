/* Steps through records as zone files and dig print them (RFC 1035 section 5, RFC 3597). */
#ifndef INPUT_ZONE_H
#define INPUT_ZONE_H

#include "base/buffer.h"
#include "base/error_report.h"

/* In lower case, with no trailing dot. It is relative if there was no $ORIGIN to complete it. */
struct owner {
	char name[1024];
	bool relative;
};

struct zone {
	const char *path;
	struct error_report *report;
	uint16_t bare_type; /* of a line that has only RDATA; 0 if such a line is an error */
	dance_bytes text;
	unsigned next_line;
	struct owner origin;
	uint32_t default_ttl;

	/* the present record */
	unsigned line;
	struct owner owner;
	uint32_t ttl;
	uint16_t type;
	bool is_foreign;   /* of another class than IN, or a transfer's TSIG */
	dance_bytes entry; /* its whole text */
	dance_bytes rdata; /* its text, to the end of the record */
};

/* `text` is from text_decode. */
void zone_open(struct zone *zone, dance_bytes text, uint16_t bare_type, const char *path,
	       struct error_report *report);
/* False at the end, or after reporting an error. Foreign records are passed over. */
bool zone_next(struct zone *zone);
bool zone_fail(const struct zone *zone, const char *format, ...)
	__attribute__((format(printf, 2, 3)));

/* Appends RDATA made of numbers, whose widths in bytes are the digits of `widths`, then data. */
bool zone_rdata(const struct zone *zone, const char *widths, bool base64, struct buffer *rdata);
bool zone_target(const struct zone *zone, struct owner *target);

#endif
