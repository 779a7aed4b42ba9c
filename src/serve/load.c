/* What a start and a reload both read. */
#include "cli/log.h"
#include "cli/settings.h"
#include "serve/server.h"
#include "serve/ticket_key.h"

#include <string.h>

static bool apply_capacity(dance_config *config, const struct args *args)
{
	unsigned cache_mib = 0, lookups = 0;

	if (!args_number(args, "cache-size", 0, 1U << 20, &cache_mib) ||
	    !args_number(args, "max-lookups", 0, INT32_MAX, &lookups))
		return false;
	if (args_has(args, "cache-size"))
		dance_config_set_cache_size(config, (size_t)cache_mib << 20);
	if (args_has(args, "max-lookups"))
		dance_config_set_max_lookups(config, lookups);
	return true;
}

static bool apply_settings(dance_config *config, const struct server *server)
{
	/* Emptying the file must shut everyone out, and not leave the old list in force. */
	if (args_has(server->args, "allow-file"))
		dance_config_allow_empty(config);
	for (size_t i = 0; i < server->follower_count; i++)
		dance_config_add_primary(config, server->followers[i].zone,
					 server->followers[i].primary.shown);
	return settings_apply_rules(config, server->args) &&
	       settings_apply_dns(config, server->args) && apply_capacity(config, server->args);
}

static bool make_verifier(struct server *server, dance_config *config)
{
	return (server->metrics.verifier = server->verifier = settings_verifier(config)) != NULL &&
	       ticket_key_generate(server->ticket_key);
}

static struct tls_context *make_tls_context(const struct server *server)
{
	const char *const key_path = args_value(server->args, "ticket-key");
	struct tls_settings settings = {.priority = args_value(server->args, "priority"),
					.verifier = server->verifier,
					.unsignalled = args_has(server->args, "unsignalled")};

	memcpy(settings.ticket_key, server->ticket_key, TICKET_KEY_SIZE);
	if (key_path != NULL && !ticket_key_read(settings.ticket_key, key_path))
		return NULL;
	return tls_context_new(server->stack, &settings, server->args);
}

static struct tls_context *swap_tls_context(struct server *server, struct tls_context *context)
{
	pthread_mutex_lock(&server->lock);

	struct tls_context *const old = server->tls_context;

	server->tls_context = context;
	pthread_mutex_unlock(&server->lock);
	return old;
}

bool server_load(struct server *server)
{
	const bool first = server->verifier == NULL;
	dance_config *const config = dance_config_new();
	struct tls_context *context = NULL;
	struct tsig_key key;

	/*
	 * The verifier is the last thing that can fail, so either everything changes or nothing
	 * does.
	 */
	const bool loaded = apply_settings(config, server) &&
			    (first || primary_read_key(&key, server->args)) &&
			    (!first || make_verifier(server, config)) &&
			    (context = make_tls_context(server)) != NULL &&
			    (first || dance_verifier_reload(server->verifier, config) == DANCE_OK ||
			     complain("%s", dance_config_error(config)));

	for (size_t i = 0; loaded && !first && i < server->follower_count; i++)
		follower_set_key(&server->followers[i], &key);
	if (loaded) {
		settings_show_warnings(config);
		server->metrics.certificate_expires = context->expires;
	}
	if (loaded && !args_has(server->args, "allow-any") &&
	    dance_verifier_count(server->verifier, DANCE_COUNT_ALLOW_PATTERNS) == 0)
		notice("the allow-list is empty, so nobody is authenticated");
	dance_config_free(config);
	tls_context_release(loaded ? swap_tls_context(server, context) : context);
	return loaded;
}

struct tls *server_open_tls(struct server *server, int fd, const struct tls_waker *waker)
{
	pthread_mutex_lock(&server->lock);

	struct tls_context *const context = tls_context_hold(server->tls_context);

	pthread_mutex_unlock(&server->lock);

	struct tls *const tls = tls_open(context, fd, waker);

	tls_context_release(context);
	return tls;
}
