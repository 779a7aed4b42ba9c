#include "openssl/globals.h"

#include <stdlib.h>

static struct shared the_shared;

static void on_free(void *parent, void *data, CRYPTO_EX_DATA *all, int index, long is_state,
		    void *unused)
{
	(void)parent, (void)all, (void)index, (void)unused;
	if (data != NULL)
		(is_state ? openssl_free_state : free)(data);
}

/* SSL_dup must not leave two connections with one state. */
static int on_copy(CRYPTO_EX_DATA *to, const CRYPTO_EX_DATA *from, void **data, int index,
		   long is_state, void *unused)
{
	(void)to, (void)from, (void)index, (void)is_state, (void)unused;
	*data = NULL;
	return 1;
}

static void init_once(void)
{
	the_shared = (struct shared){
		.calls = dance_private_adapter(PACKAGE_VERSION),
		.state_index = SSL_get_ex_new_index(true, NULL, NULL, on_copy, on_free),
		.name_index = SSL_CTX_get_ex_new_index(false, NULL, NULL, NULL, on_free),
	};
}

const struct shared *shared(void)
{
	static CRYPTO_ONCE once = CRYPTO_ONCE_STATIC_INIT;

	return CRYPTO_THREAD_run_once(&once, init_once) && the_shared.calls != NULL &&
			       the_shared.state_index >= 0 && the_shared.name_index >= 0
		       ? &the_shared
		       : NULL;
}
