/* Certificates, keys and requests, as PEM, bare base64 or DER. */
#ifndef INPUT_PEM_H
#define INPUT_PEM_H

#include "input/contents.h"

/* `contents` has its path, kind and report. */
bool pem_parse(struct contents *contents, dance_bytes bytes);
/* Appends the certificates of a CA store, end to end. */
bool pem_read_store(struct buffer *der, const char *path, struct error_report *report);

#endif
