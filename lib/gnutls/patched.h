/*
 * What patches/gnutls adds. It is found at run time, so that one binary, built against either set
 * of headers, loads with either library.
 */
#ifndef GNUTLS_PATCHED_H
#define GNUTLS_PATCHED_H

#include <gnutls/gnutls.h>

enum {
	PATCH_IN_CERTIFICATE_REQUEST = 1 << 9,
	PATCH_IN_CERTIFICATE = 1 << 10
};

typedef int patch_restore_fn(gnutls_session_t session, const gnutls_datum_t *data,
			     const gnutls_datum_t *peers, unsigned count);

int patch_set_resumption_functions(gnutls_session_t session, unsigned type,
				   gnutls_ext_send_func save, patch_restore_fn *restore);

#endif
