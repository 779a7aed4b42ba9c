/* One SVCB or HTTPS record, read from the wire (RFC 9460 section 2.2). */
#ifndef SVCB_RDATA_H
#define SVCB_RDATA_H

#include "base/buffer.h"
#include "base/error_report.h"

#include <dance/svcb.h>

struct rdata {
	dance_svcb_record record; /* points into the buffers */
	struct buffer wire, text, target, params, groups, weights;
};

/* Copies the bytes. `rdata` is to be freed even if this fails. */
bool rdata_read(struct rdata *rdata, dance_bytes wire, struct error_report *report);
void rdata_free(struct rdata *rdata);

/* Takes an uncompressed name, and prints it with its trailing dot. */
bool rdata_take_name(struct buffer *text, dance_bytes *wire);

#endif
