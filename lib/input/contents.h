/* The certificates, keys and requests of one file, and which of them a caller gets. */
#ifndef INPUT_CONTENTS_H
#define INPUT_CONTENTS_H

#include "base/buffer.h"
#include "base/error_report.h"

#include <dance/input.h>

struct contents {
	const char *path;
	dance_file_kind kind;
	struct error_report *report;
	/* DER objects, end to end. `public_keys` has those of the requests too. */
	struct buffer certs, public_keys, private_keys, public_halves;
	struct buffer request_names; /* the contents of a request's subjectAltName */
	/* The first thing that was passed over, to explain a file that has nothing else. */
	char other[128];
	unsigned other_line;
};

/* Returns NULL, or if it is of no use, what would be wrong with it as a private key. */
const char *contents_add(struct contents *contents, dance_bytes der);
void contents_pass_over(struct contents *contents, unsigned line, const char *format, ...)
	__attribute__((format(printf, 3, 4)));
/* Appends the objects that are wanted. */
bool contents_choose(const struct contents *contents, struct buffer *der);
void contents_free(struct contents *contents);

#endif
