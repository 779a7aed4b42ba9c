/* Whole signed zones, for libunbound to answer from. */
#ifndef INPUT_ZONE_FILE_H
#define INPUT_ZONE_FILE_H

#include "base/buffer.h"
#include "base/error_report.h"

/*
 * Appends three strings: the path, the origin, and the text without the lines that are no part of
 * it.
 */
bool zone_file_read(struct buffer *zones, const char *path, struct error_report *report);
/*
 * The path of the zone after the one at `path`, or of the first if that is NULL; NULL at the end.
 */
const char *zone_file_next(const struct buffer *zones, const char *path);

#endif
