#include "openssl/globals.h"

#include <stdlib.h>

static struct globals the_globals;

static void on_free(void *parent, void *data, CRYPTO_EX_DATA *all, int index, long is_connection,
		    void *unused)
{
	(void)parent, (void)all, (void)index, (void)unused;
	if (data != NULL)
		(is_connection ? connection_free : free)(data);
}

/* SSL_dup must not leave two SSLs with one struct connection. */
static int on_copy(CRYPTO_EX_DATA *to, const CRYPTO_EX_DATA *from, void **data, int index,
		   long is_connection, void *unused)
{
	(void)to, (void)from, (void)index, (void)is_connection, (void)unused;
	*data = NULL;
	return 1;
}

static void init_once(void)
{
	the_globals = (struct globals){
		.calls = dance_private_adapter(PACKAGE_VERSION),
		.connection_index = SSL_get_ex_new_index(true, NULL, NULL, on_copy, on_free),
		.id_index = SSL_get_ex_new_index(false, NULL, NULL, on_copy, on_free),
		.collector_index = SSL_CTX_get_ex_new_index(false, NULL, NULL, NULL, on_free),
		.name_index = SSL_CTX_get_ex_new_index(false, NULL, NULL, NULL, on_free),
	};
}

const struct globals *globals(void)
{
	static CRYPTO_ONCE once = CRYPTO_ONCE_STATIC_INIT;

	return CRYPTO_THREAD_run_once(&once, init_once) && the_globals.calls != NULL &&
			       the_globals.connection_index >= 0 && the_globals.id_index >= 0 &&
			       the_globals.name_index >= 0 && the_globals.collector_index >= 0
		       ? &the_globals
		       : NULL;
}

struct clientid *globals_id_of(SSL *ssl)
{
	struct clientid *id = SSL_get_ex_data(ssl, the_globals.id_index);

	if (id != NULL || (id = calloc(1, sizeof(*id))) == NULL ||
	    SSL_set_ex_data(ssl, the_globals.id_index, id))
		return id;
	free(id);
	return NULL;
}
