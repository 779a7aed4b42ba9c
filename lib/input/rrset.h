/* Finds in a file the TLSA records that a lookup of one name would get. */
#ifndef INPUT_RRSET_H
#define INPUT_RRSET_H

#include "base/buffer.h"
#include "base/error_report.h"

struct rrset {
	struct buffer records; /* each RDATA after its two-byte length */
	uint32_t ttl;
};

/* Follows CNAMEs and wildcards. A record with no owner is for any name. */
bool rrset_parse(struct rrset *rrset, dance_bytes text, const char *name, const char *path,
		 struct error_report *report);

#endif
