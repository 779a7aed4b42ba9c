/* One SvcParam: its key's name, and its value in wire and presentation form. */
#ifndef SVCB_PARAM_H
#define SVCB_PARAM_H

#include "base/buffer.h"
#include "base/error_report.h"

#include <dance/svcb.h>

enum {
	KEY_MANDATORY = 0,
	KEY_ALPN = 1,
	KEY_NO_DEFAULT_ALPN = 2,
	KEY_PORT = 3,
	KEY_IPV4HINT = 4,
	KEY_ECH = 5,
	KEY_IPV6HINT = 6,
	KEY_DOHPATH = 7,
	KEY_OHTTP = 8,
	KEY_GROUPS = 9,
	KEY_OOTS = 12
};

bool param_check(dance_svcb_param param, struct error_report *report);
/* One that fails its check is printed as keyNNN. */
void param_print(struct buffer *text, dance_svcb_param param);
/* From KEY=VALUE. */
bool param_parse(uint16_t *key, struct buffer *value, dance_bytes text,
		 struct error_report *report);
/* Whether a record that makes this key mandatory can still be used. */
bool param_is_understood(uint16_t key);

#endif
