/* Allow-list patterns that are well formed, but will let nobody in. */
#ifndef VERIFY_WARNINGS_H
#define VERIFY_WARNINGS_H

#include "dns/settings.h"

/* Appends a few sentences at most, as strings. */
void warnings_list(struct buffer *warnings, const struct buffer *allowed,
		   const struct buffer *denied, const struct dns_settings *dns);

#endif
