/* dance connect: the client's side. */
#include "cli/keys.h"
#include "cli/log.h"
#include "cli/secret.h"
#include "cli/settings.h"
#include "connect/hint.h"
#include "connect/tunnel.h"
#include "net/listener.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>

struct client {
	const struct args *args;
	struct address server, listen;
	const struct tls_stack *stack;
	char name[DANCE_NAME_SIZE], server_name[DANCE_NAME_SIZE];
	bool raw_key;
	struct hint *hint;
	struct tunnel_plan plan;
	int status;
};

static const char *advice_for(const struct client *client, const char *error)
{
	if (strstr(error, "alert 116 ") != NULL && client->raw_key)
		return "; the server may take no raw keys";
	if (strstr(error, "alert 40 ") != NULL || strstr(error, "alert 42 ") != NULL)
		return "; the server's log says why, and 'dance verify' checks the record";
	if (strstr(error, "alert 120 ") != NULL)
		return "; the server has none of the protocols of --alpn";
	if (strstr(error, "not yet valid") != NULL || strstr(error, "expired") != NULL)
		return "; the server's certificate is out of date, or this machine's clock is "
		       "wrong";
	return strstr(error, "certificate is not accepted") != NULL
		       ? "; see --ca-file and --server-name"
		       : "";
}

static void on_done(void *context, const char *error)
{
	struct client *const client = context;

	if (error != NULL)
		complain("%s: %s%s", client->server.typed, error, advice_for(client, error));
	client->status = error == NULL ? EXIT_SUCCESS : EXIT_REFUSED;
}

static bool read_flags(struct client *client, const struct args *args)
{
	if (!args_has(args, NULL))
		return complain("the server's address is needed; see 'dance connect --help'");
	return address_parse(&client->server, args_value(args, NULL)) &&
	       args_exclude(args, "insecure", "ca-file") &&
	       args_exclude(args, "unsignalled", "name") &&
	       args_exclude(args, "unsignalled", "raw-key") &&
	       (!args_has(args, "name") || settings_name(client->name, args_value(args, "name"))) &&
	       (!args_has(args, "server-name") ||
		settings_name(client->server_name, args_value(args, "server-name"))) &&
	       args_seconds(args, "handshake-timeout", &client->plan.timeout_ms) &&
	       address_read(&client->listen, args_value(args, "listen")) &&
	       (client->stack = tls_stack_named(args)) != NULL &&
	       hint_new(&client->hint, args, &client->server, client->stack == &gnutls_stack);
}

static struct tls_context *make_context(const struct client *client, const struct args *args)
{
	const bool named = client->server_name[0] != '\0';
	struct tls_settings settings = {
		.priority = args_value(args, "priority"),
		.sends_name = !args_has(args, "unsignalled"),
		.name_from_certificate = !args_has(args, "unsignalled") && !args_has(args, "name"),
		.server_name = named ? client->server_name : client->server.host,
		.send_sni = named || !address_host_is_numeric(&client->server),
		.raw_key = args_has(args, "raw-key"),
		.insecure = args_has(args, "insecure"),
		.prepare_session = client->hint != NULL ? hint_apply : NULL,
		.prepare_context = client->hint,
	};
	dance_file *cas = NULL;

	stpcpy(settings.name, client->name);
	if (args_has(args, "ca-file") &&
	    (cas = keys_read(args_value(args, "ca-file"), DANCE_FILE_CERTIFICATES)) == NULL)
		return NULL;
	settings.cas = cas;

	struct tls_context *const context = tls_context_new(client->stack, &settings, args);

	dance_file_free(cas);
	return context;
}

/* Standard input may be a plain file, which epoll won't watch. */
static struct event_base *make_base(void)
{
	struct event_config *const config = event_config_new();
	struct event_base *base = NULL;

	if (config != NULL) {
		event_config_require_features(config, EV_FEATURE_FDS);
		base = event_base_new_with_config(config);
		event_config_free(config);
	}
	return base;
}

static void on_accepted(void *plan, int fd, const struct endpoint *peer)
{
	(void)peer;
	tunnel_start(plan, fd);
}

static void on_hangup(evutil_socket_t signal, short what, void *context)
{
	struct client *const client = context;
	struct tls_context *const renewed = make_context(client, client->args);

	(void)signal, (void)what;
	destination_refresh(client->plan.server);
	if (renewed == NULL) {
		LOG_EVENT("reload-failed", "message", "the old settings stay");
		return;
	}
	tls_context_release(client->plan.tls_context);
	client->plan.tls_context = renewed;
	LOG_EVENT("reloaded");
}

/* Until a signal ends the process. */
static void carry_connections(struct client *client)
{
	struct listener *const listener =
		listener_new(client->plan.base, &client->listen, false, on_accepted, &client->plan);
	char bound[ADDRESS_TEXT_SIZE];

	if (listener == NULL)
		return;

	struct event *const hangup = evsignal_new(client->plan.base, SIGHUP, on_hangup, client);

	if (hangup != NULL)
		event_add(hangup, NULL);
	log_set_format(LOG_TEXT);
	endpoint_format(bound, &client->listen.endpoints[0]);
	LOG_EVENT("listening", "address", bound, "stack", client->stack->name);
	event_base_dispatch(client->plan.base);
	event_discard(hangup);
	listener_free(listener);
}

static void carry_standard_streams(const struct client *client)
{
	tunnel_start(&client->plan, -1);
	event_base_dispatch(client->plan.base);
}

static int run(const struct args *args)
{
	struct client client = {.args = args,
				.plan = {.timeout_ms = 30000, .done = on_done, .context = &client},
				.raw_key = args_has(args, "raw-key"),
				.status = EXIT_REFUSED};

	if (!read_flags(&client, args) ||
	    (client.plan.tls_context = make_context(&client, args)) == NULL) {
		hint_free(client.hint);
		return EXIT_USAGE;
	}
	signal(SIGPIPE, SIG_IGN);
	if (address_resolve(&client.server) &&
	    (client.plan.server = destination_new(&client.server)) != NULL &&
	    (client.plan.base = make_base()) != NULL) {
		if (client.listen.count > 0)
			carry_connections(&client);
		else
			carry_standard_streams(&client);
		event_base_free(client.plan.base);
	}
	destination_free(client.plan.server);
	tls_context_release(client.plan.tls_context);
	hint_free(client.hint);
	return client.status;
}

static const struct flag flags[] = {
	{"name", "NAME",
	 "the name to send, or '' to send it empty (default: the certificate's one dNSName)"},
	{"cert", "FILE", "the client's certificates, the leaf first"},
	{"key", "FILE", "its private key, or a pkcs11: URI (default: in the certificate's file)"},
	{"raw-key", NULL, "send the bare public key, and no certificate"},
	{"unsignalled", NULL, "send no extension, as an unmodified client does"},
	{"ca-file", "FILE", "check the server against these CAs (default: the system's)"},
	{"server-name", "NAME", "the name to expect of the server (default: its host)"},
	{"insecure", NULL, "don't check the server"},
	{"listen", "HOST:PORT", "carry each plain connection made there, not standard input"},
	{"handshake-timeout", "SECONDS", "give up after this long (default: 30)"},
	{0},
};

const struct command connect_command = {
	.name = "connect",
	.synopsis = "HOST:PORT [--name NAME] --cert FILE --key FILE [FLAG...]",
	.summary = "Connect as a DANE client, and join standard input and output to the server.",
	.flags = (const struct flag *const[]){flags, password_flags, tls_flags, hint_flags,
					      dns_flags, NULL},
	.max_operands = 1,
	.run = run,
};
