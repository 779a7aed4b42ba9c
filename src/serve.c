/* dance serve: from flags to a running server. */
#include "log.h"
#include "serve/server.h"
#include "settings.h"

#include <gnutls/crypto.h>
#include <stdlib.h>
#include <sys/resource.h>

enum {
	DEFAULT_DNS_TIMEOUT_MS = 5000,
	HANDSHAKE_ALLOWANCE_MS = 10000,
	MOST_CONNECTIONS = 65536
};

/* As many as there are descriptors for, beside those of lookups. */
static unsigned default_max_connections(void)
{
	struct rlimit files = {1024, 1024};

	getrlimit(RLIMIT_NOFILE, &files);
	files.rlim_cur = files.rlim_max;
	setrlimit(RLIMIT_NOFILE, &files);
	getrlimit(RLIMIT_NOFILE, &files);

	const rlim_t spare = files.rlim_cur - (files.rlim_cur < 4096 ? files.rlim_cur / 4 : 1024);

	return spare < MOST_CONNECTIONS ? (unsigned)spare : MOST_CONNECTIONS;
}

static bool read_flags(struct server *server, const struct args *args)
{
	unsigned dns_timeout_ms = DEFAULT_DNS_TIMEOUT_MS;

	if (!args_require(args, "listen") ||
	    !address_parse(&server->listen, args_value(args, "listen")) ||
	    !args_seconds(args, "dns-timeout", &dns_timeout_ms))
		return false;
	if (!settings_have_allow_list(args))
		return complain("anyone with a signed zone can pass DANE, so --allow or "
				"--allow-any is needed");
	server->threads = 1;
	server->max_connections = default_max_connections();
	server->handshake_timeout_ms = dns_timeout_ms + HANDSHAKE_ALLOWANCE_MS;
	return args_number(args, "threads", 1, 256, &server->threads) &&
	       args_number(args, "max-connections", 1, INT32_MAX, &server->max_connections) &&
	       args_seconds(args, "handshake-timeout", &server->handshake_timeout_ms) &&
	       address_resolve(&server->listen);
}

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

static bool load(struct server *server, const struct args *args)
{
	struct tls_settings settings = {.priority = args_value(args, "priority"),
					.unsignalled = args_has(args, "unsignalled")};
	dance_config *const config = dance_config_new();

	if (settings_apply_rules(config, args) && settings_apply_dns(config, args) &&
	    apply_capacity(config, args))
		settings.verifier = server->verifier = settings_verifier(config);
	dance_config_free(config);
	return server->verifier != NULL &&
	       gnutls_rnd(GNUTLS_RND_KEY, settings.ticket_key, TICKET_KEY_SIZE) == 0 &&
	       (server->tls_context = tls_context_new(&gnutls_stack, &settings, args)) != NULL;
}

static int run(const struct args *args)
{
	struct server server = {0};
	int status = EXIT_USAGE;

	if (read_flags(&server, args) && load(&server, args)) {
		log_set_format(LOG_TEXT);
		status = server_run(&server);
	}
	tls_context_release(server.tls_context);
	dance_verifier_free(server.verifier);
	return status;
}

static const struct flag flags[] = {
	{"listen", "HOST:PORT", "where to accept clients"},
	{"cert", "FILE", "the server's certificates, the leaf first"},
	{"key", "FILE", "its private key (default: in the certificate's file)"},
	{0},
};

static const struct flag tuning_flags[] = {
	{"priority", "STRING", "a GnuTLS priority string (default: NORMAL, X25519 first)"},
	{"threads", "N", "event loops, which share one cache (default: 1)"},
	{"max-connections", "N", "(default: by the descriptor limit, at most 65536)"},
	{"handshake-timeout", "SECONDS", "(default: the DNS timeout and 10 more)"},
	{"cache-size", "MIB", "the most memory for answers (default: 256)"},
	{"max-lookups", "N", "lookups in flight, shared between domains (default: 512)"},
	{0},
};

const struct command serve_command = {
	.name = "serve",
	.synopsis = "--listen HOST:PORT --cert FILE --key FILE --allow PATTERN [FLAG...]",
	.summary = "Authenticate TLS clients by DANE. Each is told its verdict on one line, then "
		   "echoed.",
	.flags = (const struct flag *const[]){flags, dns_flags, rule_flags, tuning_flags, NULL},
	.run = run,
};
