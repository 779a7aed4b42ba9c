/* What the servers of http and stream have in common: verifiers, and the set-up of their TLS. */
#ifndef NGINX_SERVERS_H
#define NGINX_SERVERS_H

#include "contexts.h"

enum block {
	BLOCK_HTTP,
	BLOCK_STREAM,
	BLOCK_COUNT
};

/* Finds one server's facts, in the http or the stream module. */
typedef struct server describe_fn(void *core_conf);

/*
 * Gives each server its verifier. `core_confs` holds the core module's configuration of each, and
 * `outer` is what they inherit. Their TLS contexts are prepared when all has been read.
 */
ngx_int_t servers_add(ngx_conf_t *cf, enum block block, const struct settings *outer,
		      const ngx_array_t *core_confs, describe_fn *describe);

#endif
