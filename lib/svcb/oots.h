/* The value of oots (draft-johani-dnsop-svcb-oots-00 section 2). */
#ifndef SVCB_OOTS_H
#define SVCB_OOTS_H

#include "base/buffer.h"
#include "base/error_report.h"

#include <dance/svcb.h>

enum {
	FULL_WEIGHT = 100
};

bool oots_check(dance_bytes value, struct error_report *report);
/* These two leave out unknown protocols. */
void oots_print(struct buffer *text, dance_bytes value);
bool oots_parse(struct buffer *value, dance_bytes text, struct error_report *report);
/* An empty value gives the defaults. */
unsigned oots_weight(dance_bytes value, dance_transport transport);

#endif
