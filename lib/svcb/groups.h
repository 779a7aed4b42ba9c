/* The value of tls-supported-groups (draft-ietf-tls-key-share-prediction section 3.1). */
#ifndef SVCB_GROUPS_H
#define SVCB_GROUPS_H

#include "base/buffer.h"
#include "base/error_report.h"

bool groups_check(dance_bytes value, struct error_report *report);
void groups_print(struct buffer *text, dance_bytes value);
bool groups_parse(struct buffer *value, dance_bytes text, struct error_report *report);

#endif
