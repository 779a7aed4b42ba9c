/* Certificates and keys, as PEM or DER. */
#ifndef INPUT_PEM_H
#define INPUT_PEM_H

#include "base/buffer.h"
#include "base/error_report.h"

#include <dance/input.h>

/* Both append DER objects to `der`, end to end. A private key is given as PKCS #8. */
bool pem_parse(struct buffer *der, dance_bytes bytes, dance_file_kind kind, const char *path,
	       struct error_report *report);
bool pem_read(struct buffer *der, const char *path, dance_file_kind kind,
	      struct error_report *report);

#endif
