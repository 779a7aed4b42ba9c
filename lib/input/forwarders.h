/* Resolvers' addresses, appended as strings in libunbound's form, ADDRESS@PORT. */
#ifndef INPUT_FORWARDERS_H
#define INPUT_FORWARDERS_H

#include "base/buffer.h"
#include "base/error_report.h"

bool forwarders_add(struct buffer *forwarders, const char *typed);
bool forwarders_read(struct buffer *forwarders, const char *resolv_conf,
		     struct error_report *report);

#endif
