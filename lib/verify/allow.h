/* The allow-list and the deny-list: "name" matches itself, and ".domain" every name below it. */
#ifndef VERIFY_ALLOW_H
#define VERIFY_ALLOW_H

#include "base/buffer.h"
#include "base/error_report.h"

struct allow {
	struct buffer patterns;
	const char **sorted;
	size_t count;
};

/* Appends the pattern to a buffer of strings, or returns false if it is malformed. */
bool allow_parse(struct buffer *patterns, const char *typed);
/* One pattern a line, after a '!' to deny it, with comments after '#'. `text` is decoded. */
bool allow_parse_lines(struct buffer *allowed, struct buffer *denied, dance_bytes text,
		       const char *path, struct error_report *report);

bool allow_init(struct allow *allow, const struct buffer *patterns);
bool allow_matches(const struct allow *allow, const char *name);
void allow_free(struct allow *allow);

#endif
