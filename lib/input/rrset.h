/* Finds in a file the TLSA records that a lookup of one name would get. */
#ifndef INPUT_RRSET_H
#define INPUT_RRSET_H

#include "base/buffer.h"
#include "base/error_report.h"

struct rrset {
	struct buffer records; /* each RDATA after its two-byte length */
	uint32_t ttl;
};

/* Follows CNAMEs, DNAMEs and wildcards. A record with no owner is for any name. */
bool rrset_parse(struct rrset *rrset, dance_bytes text, const char *name, const char *path,
		 struct error_report *report);

/*
 * Appends every record after its four-byte length: the owner as a string, the type in two bytes,
 * the TTL in four, then a TLSA record's RDATA or an alias's target as a string. `origin` completes
 * names.
 */
bool rrset_list_all(struct buffer *records, dance_bytes text, const char *origin, const char *path,
		    struct error_report *report);

#endif
