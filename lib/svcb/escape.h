/* Strings and lists as a zone file writes them (RFC 9460 appendix A). */
#ifndef SVCB_ESCAPE_H
#define SVCB_ESCAPE_H

#include "base/buffer.h"
#include "base/error_report.h"

/* Puts a backslash before each of `special`, and writes \DDD for blanks and what isn't ASCII. */
void escape_print(struct buffer *text, dance_bytes bytes, const char *special);
/* Undoes quotes and escapes. */
bool escape_parse(struct buffer *bytes, dance_bytes text, struct error_report *report);

/* Takes what comes before the next `separator`, or else all that is left and returns false. */
bool escape_split(dance_bytes *text, char separator, dance_bytes *item);

#endif
