/* dance serve: from flags to a running server. */
#include "cli/log.h"
#include "cli/secret.h"
#include "cli/settings.h"
#include "serve/server.h"

#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum {
	DEFAULT_DNS_TIMEOUT_MS = 5000,
	HANDSHAKE_ALLOWANCE_MS = 10000,
	DEFAULT_CLOSE_MS = 60000,
	DEFAULT_DRAIN_MS = 30000,
	DEFAULT_GRACE_MS = 300000,
	MOST_CONNECTIONS = 65536
};

/* As many as there are descriptors for, beside those of lookups. */
static unsigned default_max_connections(unsigned descriptors_each)
{
	struct rlimit files = {1024, 1024};

	getrlimit(RLIMIT_NOFILE, &files);
	files.rlim_cur = files.rlim_max;
	setrlimit(RLIMIT_NOFILE, &files);
	getrlimit(RLIMIT_NOFILE, &files);

	const rlim_t most = (files.rlim_cur - (files.rlim_cur < 4096 ? files.rlim_cur / 4 : 1024)) /
			    descriptors_each;

	return most < MOST_CONNECTIONS ? (unsigned)most : MOST_CONNECTIONS;
}

/* A check comes before each reload, so a fault in DNS must not fail it, or hold it up. */
static void check_backend(struct destination *destination)
{
	struct address address;

	destination_refresh(destination);
	for (int i = 0; i < 100 && destination_is_refreshing(destination); i++)
		usleep(10000);
	destination_address(destination, &address);
	if (address.count == 0)
		notice("the back end's name %s does not resolve now", address.host);
}

static bool read_backend(struct server *server, const char *typed)
{
	struct address address;

	if (typed == NULL)
		return true;

	const bool is_path = address_is_path(typed);

	if (!(is_path ? address_parse_path : address_parse)(&address, typed))
		return false;

	const bool only_tried =
		!is_path && args_has(server->args, "check") && !address_host_is_numeric(&address);

	if (!is_path && !only_tried && !address_resolve(&address))
		return false;
	if ((server->destination = destination_new(&address)) == NULL)
		return complain("out of memory");
	if (only_tried)
		check_backend(server->destination);
	return true;
}

static bool read_log_format(const struct args *args)
{
	const char *const format =
		args_has(args, "log-format") ? args_value(args, "log-format") : "text";

	if (strcmp(format, "text") != 0 && strcmp(format, "json") != 0)
		return complain("--log-format is text or json, not '%s'", format);
	log_set_format(strcmp(format, "json") == 0 ? LOG_JSON : LOG_PLAIN);
	return true;
}

static bool read_proxy_flags(struct server *server, const struct args *args)
{
	server->proxy_protocol = args_has(args, "proxy-protocol");
	server->proxy_unique_id = args_has(args, "proxy-unique-id");
	server->mqtt = args_has(args, "mqtt");
	server->recheck = !args_has(args, "no-recheck");
	server->grace_ms = DEFAULT_GRACE_MS;
	server->close_timeout_ms = DEFAULT_CLOSE_MS;
	server->drain_timeout_ms = DEFAULT_DRAIN_MS;
	return (!server->proxy_unique_id || args_require(args, "proxy-protocol")) &&
	       (!server->proxy_protocol || args_require(args, "backend")) &&
	       (!server->mqtt || args_require(args, "backend")) &&
	       read_backend(server, args_value(args, "backend")) &&
	       address_read(&server->metrics_address, args_value(args, "metrics")) &&
	       args_exclude(args, "no-recheck", "grace") &&
	       args_seconds(args, "grace", &server->grace_ms) &&
	       args_seconds(args, "close-timeout", &server->close_timeout_ms) &&
	       args_seconds(args, "drain-timeout", &server->drain_timeout_ms);
}

static size_t times_given(const struct args *args, const char *name)
{
	size_t times = 0;

	for (size_t position = 0; args_next(args, name, &position) != NULL;)
		times++;
	return times;
}

static bool read_balancers(struct server *server, const struct args *args)
{
	size_t position = 0;

	if ((server->balancers =
		     calloc(times_given(args, "accept-proxy") + 1, sizeof(struct cidr))) == NULL)
		return complain("out of memory");
	for (const char *typed; (typed = args_next(args, "accept-proxy", &position)) != NULL;)
		if (!cidr_parse(&server->balancers[server->balancer_count++], typed))
			return false;
	return true;
}

static bool read_followers(struct server *server, const struct args *args)
{
	struct primary primary;
	size_t position = 0;

	if (!args_has(args, "follow"))
		return (!args_has(args, "primary") && !args_has(args, "tsig")) ||
		       args_require(args, "follow");
	if (!args_exclude(args, "follow", "zone-file") ||
	    !args_exclude(args, "follow", "no-recheck") || !primary_read(&primary, args))
		return false;
	if ((server->followers = calloc(times_given(args, "follow"), sizeof(struct follower))) ==
	    NULL)
		return complain("out of memory");
	for (const char *typed; (typed = args_next(args, "follow", &position)) != NULL;)
		if (!follower_init(&server->followers[server->follower_count++], typed, &primary))
			return false;
	server->metrics.followers = server->followers;
	server->metrics.follower_count = server->follower_count;
	return true;
}

static void warn_of_likely_slips(const struct args *args)
{
	static const char *const single[] = {"listen", "backend", "cert", "primary"};

	for (size_t i = 0; i < sizeof(single) / sizeof(single[0]); i++)
		if (times_given(args, single[i]) > 1)
			notice("only the last --%s counts", single[i]);
	if (args_has(args, "optional") && args_has(args, "backend") &&
	    !args_has(args, "proxy-protocol") && !args_has(args, "mqtt"))
		notice("--optional lets anyone reach the back end, which without --proxy-protocol "
		       "can't tell who passed");
}

static bool read_flags(struct server *server, const struct args *args)
{
	unsigned dns_timeout_ms = DEFAULT_DNS_TIMEOUT_MS;

	if (!read_log_format(args) || !args_require(args, "listen") ||
	    !address_read(&server->listen, args_value(args, "listen")) ||
	    !args_seconds(args, "dns-timeout", &dns_timeout_ms))
		return false;
	if (!settings_have_allow_list(args))
		return complain("anyone with a signed zone can pass DANE, so --allow or "
				"--allow-any is needed");
	warn_of_likely_slips(args);
	server->threads = 1;
	server->max_connections = default_max_connections(args_has(args, "backend") ? 2 : 1);
	server->handshake_timeout_ms = dns_timeout_ms + HANDSHAKE_ALLOWANCE_MS;
	return args_number(args, "threads", 1, 256, &server->threads) &&
	       args_number(args, "max-connections", 1, INT32_MAX, &server->max_connections) &&
	       args_seconds(args, "handshake-timeout", &server->handshake_timeout_ms) &&
	       read_proxy_flags(server, args) && read_balancers(server, args) &&
	       read_followers(server, args) && (server->stack = tls_stack_named(args)) != NULL;
}

static int run(const struct args *args)
{
	struct server server = {.args = args, .lock = PTHREAD_MUTEX_INITIALIZER};
	int status = read_flags(&server, args) && server_load(&server) ? EXIT_SUCCESS : EXIT_USAGE;

	if (status == EXIT_SUCCESS && args_has(args, "check")) {
		puts("The configuration is good.");
	} else if (status == EXIT_SUCCESS) {
		log_start_events();
		status = server_run(&server);
	}
	tls_context_release(server.tls_context);
	dance_verifier_free(server.verifier);
	destination_free(server.destination);
	free(server.balancers);
	free(server.followers);
	return status;
}

static const struct flag flags[] = {
	{"listen", "HOST:PORT", "where to accept clients"},
	{"cert", "FILE", "the server's certificates, the leaf first"},
	{"key", "FILE", "its private key, or a pkcs11: URI (default: in the certificate's file)"},
	{"backend", "ADDR", "relay clients to HOST:PORT or unix:PATH (default: echo)"},
	{"proxy-protocol", NULL, "tell the back end the name, in a PROXY v2 header"},
	{"proxy-unique-id", NULL, "put the name in that header's UNIQUE_ID too"},
	{"mqtt", NULL, "make the name the user name of the client's MQTT CONNECT"},
	{"accept-proxy", "CIDR", "require a PROXY header from these sources; repeats"},
	{"follow", "ZONE", "act on the zone's changes as the primary makes them; repeats"},
	{"check", NULL, "check the configuration and exit"},
	{0},
};

static const struct flag operation_flags[] = {
	{"grace", "SECONDS", "how long connections outlast a DNS outage (default: 300)"},
	{"no-recheck", NULL, "don't check open connections when their records expire"},
	{"ticket-key", "FILE", "share tickets with other servers; see dance ticket-key"},
	{"metrics", "HOST:PORT", "serve Prometheus metrics at /metrics, and /ready"},
	{"log-format", "text|json", "(default: text)"},
	{"close-timeout", "SECONDS", "idle time left once the back end has closed (default: 60)"},
	{"drain-timeout", "SECONDS", "how long SIGTERM waits for connections (default: 30)"},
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
	.summary = "Authenticate TLS clients by DANE, and relay them to a back end. With none, "
		   "each is told its\nverdict on one line, then echoed. SIGHUP reloads, and "
		   "SIGTERM drains.",
	.flags = (const struct flag *const[]){flags, password_flags, primary_flags, dns_flags,
					      rule_flags, tls_flags, operation_flags, NULL},
	.run = run,
};
