#include "gnutls/patched.h"

#include <dance/gnutls.h>
#include <dlfcn.h>
#include <pthread.h>
#include <string.h>

static int (*set_functions)(gnutls_session_t, unsigned, gnutls_ext_send_func, patch_restore_fn *);

static void find_symbol(void)
{
	void *const symbol = dlsym(RTLD_DEFAULT, "gnutls_session_ext_set_resumption_functions");

	memcpy(&set_functions, &symbol, sizeof(symbol));
}

bool dance_gnutls_is_patched(void)
{
	static pthread_once_t once = PTHREAD_ONCE_INIT;

	pthread_once(&once, find_symbol);
	return set_functions != NULL;
}

int patch_set_resumption_functions(gnutls_session_t session, unsigned type,
				   gnutls_ext_send_func save, patch_restore_fn *restore)
{
	return dance_gnutls_is_patched() ? set_functions(session, type, save, restore)
					 : GNUTLS_E_UNIMPLEMENTED_FEATURE;
}
