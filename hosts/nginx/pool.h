/*
 * State that lasts as long as a pool, such as a connection's, which has no context for a module.
 * It is kept in a cleanup, whose handler tells one kind of state from another.
 */
#ifndef NGINX_POOL_H
#define NGINX_POOL_H

#include <ngx_config.h>
#include <ngx_core.h>

static inline void *pool_find(const ngx_pool_t *pool, ngx_pool_cleanup_pt handler)
{
	for (const ngx_pool_cleanup_t *cleanup = pool->cleanup; cleanup != NULL;
	     cleanup = cleanup->next)
		if (cleanup->handler == handler)
			return cleanup->data;
	return NULL;
}

/* Zeroed, or NULL without memory. */
static inline void *pool_add(ngx_pool_t *pool, ngx_pool_cleanup_pt handler, size_t size)
{
	ngx_pool_cleanup_t *const cleanup = ngx_pool_cleanup_add(pool, size);

	if (cleanup == NULL)
		return NULL;
	cleanup->handler = handler;
	return memset(cleanup->data, 0, size);
}

#endif
