#include "serve/connection.h"

#include "log.h"
#include "relay.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

enum {
	LINGER_MS = 2000
};
enum phase {
	SHAKING_HANDS,
	LINGERING,
	ADMITTED
};

struct connection {
	TAILQ_ENTRY(connection) link;
	struct worker *worker;
	enum phase phase;
	int fd;
	struct endpoint peer;
	struct event *io, *deadline;
	struct tls *tls;
	struct relay *relay;
};

static void close_connection(struct connection *connection)
{
	struct worker *const worker = connection->worker;

	TAILQ_REMOVE(connection->phase == ADMITTED ? &worker->admitted : &worker->unadmitted,
		     connection, link);
	relay_free(connection->relay);
	event_discard(connection->io);
	event_discard(connection->deadline);
	tls_close(connection->tls);
	close(connection->fd);
	free(connection);
	worker->server->connections--;
}

static void log_failure(const struct endpoint *from, const char *reason, const char *message)
{
	char peer[ADDRESS_TEXT_SIZE];

	endpoint_format(peer, from);
	LOG_EVENT("failed", "peer", peer, "reason", reason, "message", message);
}

static void log_verdict(const struct connection *connection, const char *event)
{
	struct tls *const tls = connection->tls;
	const dance_result *const result = tls->stack->result(tls);
	const char *const name = dance_result_name(result);
	char peer[ADDRESS_TEXT_SIZE];

	endpoint_format(peer, &connection->peer);
	LOG_EVENT(event, "peer", peer, "name", name, "claim",
		  name == NULL ? dance_result_untrusted_claim(result) : NULL, "reason",
		  name == NULL ? dance_reason_name(dance_result_reason(result)) : NULL, "tls",
		  tls->stack->version(tls), "resumed", tls->stack->resumed(tls) ? "yes" : NULL,
		  "message", dance_result_message(result));
}

static void give_up(struct connection *connection, const char *reason, const char *message)
{
	if (connection->phase != LINGERING)
		log_failure(&connection->peer, reason, message);
	close_connection(connection);
}

static void on_linger(evutil_socket_t fd, short what, void *context)
{
	char discarded[4096];
	const ssize_t size = read(fd, discarded, sizeof(discarded));

	(void)what;
	if (size == 0 || (size < 0 && errno != EAGAIN))
		close_connection(context);
}

/* Closing on unread bytes would reset the connection, and the client might lose our alert. */
static void turn_away(struct connection *connection)
{
	const dance_result *const result = connection->tls->stack->result(connection->tls);
	const dance_reason reason = dance_result_reason(result);
	const struct timeval linger = timeval_of(LINGER_MS);

	if (reason != DANCE_UNVERIFIED && reason != DANCE_PENDING &&
	    dance_result_alert(result) != 0)
		log_verdict(connection, "refused");
	else
		log_failure(&connection->peer, "tls-error", connection->tls->error);
	connection->phase = LINGERING;
	shutdown(connection->fd, SHUT_WR);
	event_await(connection->io, connection->fd, EV_READ | EV_PERSIST, on_linger, NULL);
	evtimer_add(connection->deadline, &linger);
}

static void on_relay_done(void *context, const char *error)
{
	(void)error;
	close_connection(context);
}

static void start_echo(struct connection *connection, const dance_result *result)
{
	const char *const name = dance_result_name(result);
	char line[32 + DANCE_NAME_SIZE];
	const int size = snprintf(
		line, sizeof(line), "%s %s\n", name != NULL ? "authenticated" : "unauthenticated",
		name != NULL ? name : dance_reason_name(dance_result_reason(result)));
	const struct relay_plan plan = {.tls = connection->tls,
					.peer = RELAY_ECHO,
					.fd = -1,
					.preamble = {(const uint8_t *)line, (size_t)size},
					.done = on_relay_done,
					.context = connection};

	if ((connection->relay = relay_start(connection->worker->base, &plan)) == NULL)
		give_up(connection, "overload", "out of memory");
}

static void admit(struct connection *connection)
{
	struct worker *const worker = connection->worker;
	const dance_result *const result = connection->tls->stack->result(connection->tls);

	log_verdict(connection,
		    dance_result_name(result) != NULL ? "authenticated" : "unauthenticated");
	event_del(connection->deadline);
	TAILQ_REMOVE(&worker->unadmitted, connection, link);
	TAILQ_INSERT_TAIL(&worker->admitted, connection, link);
	connection->phase = ADMITTED;
	start_echo(connection, result);
}

static void on_handshake(evutil_socket_t fd, short what, void *context)
{
	struct connection *const connection = context;
	struct tls *const tls = connection->tls;
	const ssize_t code = tls->stack->handshake(tls);

	(void)fd, (void)what;
	if (code == TLS_WANT_READ || code == TLS_WANT_WRITE)
		event_await(connection->io, connection->fd,
			    code == TLS_WANT_READ ? EV_READ : EV_WRITE, on_handshake, NULL);
	else if (code == 0 && dance_result_alert(tls->stack->result(tls)) == 0)
		admit(connection);
	else if (code != TLS_WANT_LOOKUP)
		turn_away(connection);
}

static void on_lookup_done(void *context)
{
	on_handshake(-1, 0, context);
}

static void on_deadline(evutil_socket_t fd, short what, void *context)
{
	(void)fd, (void)what;
	give_up(context, "timeout", "the handshake took too long");
}

/* At the cap the oldest stranger goes, so that clients who stall can't keep the rest out. */
static bool make_room(struct worker *worker)
{
	struct server *const server = worker->server;

	if (server->connections++ < server->max_connections)
		return true;
	if (TAILQ_EMPTY(&worker->unadmitted)) {
		server->connections--;
		return false;
	}
	give_up(TAILQ_FIRST(&worker->unadmitted), "overload",
		"the connection limit was reached, and this was the oldest handshake");
	return true;
}

static void begin(struct connection *connection)
{
	struct worker *const worker = connection->worker;
	const struct tls_waker waker = {worker->loop, on_lookup_done, connection};
	const struct timeval timeout = timeval_of(worker->server->handshake_timeout_ms);

	TAILQ_INSERT_TAIL(&worker->unadmitted, connection, link);
	connection->io = event_new(worker->base, connection->fd, EV_READ, on_handshake, connection);
	connection->deadline = evtimer_new(worker->base, on_deadline, connection);
	connection->tls = tls_open(worker->server->tls_context, connection->fd, &waker);
	if (connection->io == NULL || connection->deadline == NULL || connection->tls == NULL ||
	    event_add(connection->io, NULL) < 0 || evtimer_add(connection->deadline, &timeout) < 0)
		give_up(connection, "overload", "out of memory");
}

void connection_accept(void *context, int fd, const struct endpoint *peer)
{
	struct connection *const connection = malloc(sizeof(*connection));

	if (connection == NULL || !make_room(context)) {
		log_failure(peer, "overload",
			    connection == NULL ? "out of memory"
					       : "the connection limit was reached");
		free(connection);
		close(fd);
		return;
	}
	*connection = (struct connection){.worker = context, .fd = fd, .peer = *peer};
	begin(connection);
}

static void close_each(const struct connections *connections)
{
	for (struct connection *connection = TAILQ_FIRST(connections), *next; connection != NULL;
	     connection = next) {
		next = TAILQ_NEXT(connection, link);
		close_connection(connection);
	}
}

void connection_close_all(struct worker *worker)
{
	close_each(&worker->unadmitted);
	close_each(&worker->admitted);
}
