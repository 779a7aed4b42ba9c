#include "serve/connection.h"

#include "cli/log.h"
#include "serve/service.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

enum {
	LINGER_MS = 2000
};

void connection_close(struct connection *connection)
{
	struct worker *const worker = connection->worker;

	TAILQ_REMOVE(connection->phase == AUTHENTICATED ? &worker->known : &worker->strangers,
		     connection, link);
	dance_watch_free(connection->watch);
	dial_cancel(connection->dial);
	relay_free(connection->relay);
	if (connection->backend_fd >= 0)
		close(connection->backend_fd);
	event_discard(connection->io);
	event_discard(connection->deadline);
	tls_close(connection->tls);
	close(connection->fd);
	free(connection);
	worker->server->metrics.connections--;
}

static void log_failure(const struct worker *worker, const char *event, const struct endpoint *from,
			enum failure failure, const char *message)
{
	char peer[ADDRESS_TEXT_SIZE];

	endpoint_format(peer, from);
	worker->server->metrics.failures[failure]++;
	LOG_EVENT(event, "peer", peer, "reason", failure_names[failure], "message", message);
}

static void log_verdict(const struct connection *connection, const char *event)
{
	struct tls *const tls = connection->tls;
	const dance_result *const result = tls->stack->result(tls);
	const char *const name = dance_result_name(result);
	char peer[ADDRESS_TEXT_SIZE];

	metrics_count_verdict(&connection->worker->server->metrics, result);
	endpoint_format(peer, &connection->peer);
	LOG_EVENT(event, "peer", peer, "name", name, "claim",
		  name == NULL ? dance_result_untrusted_claim(result) : NULL, "reason",
		  name == NULL ? dance_reason_name(dance_result_reason(result)) : NULL, "tls",
		  tls->stack->version(tls), "resumed", tls->stack->resumed(tls) ? "yes" : NULL,
		  "message", dance_result_message(result));
}

void connection_fail(struct connection *connection, enum failure failure, const char *message)
{
	if (connection->phase != LINGERING)
		log_failure(connection->worker, "failed", &connection->peer, failure, message);
	connection_close(connection);
}

void connection_break(struct connection *connection, enum failure failure, const char *message)
{
	log_failure(connection->worker, "broken", &connection->peer, failure, message);
	connection_close(connection);
}

static void on_linger(evutil_socket_t fd, short what, void *context)
{
	char discarded[4096];
	const ssize_t size = read(fd, discarded, sizeof(discarded));

	(void)what;
	if (size == 0 || (size < 0 && errno != EAGAIN))
		connection_close(context);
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
		log_failure(connection->worker, "failed", &connection->peer, FAILED_TLS,
			    connection->tls->error);
	connection->phase = LINGERING;
	shutdown(connection->fd, SHUT_WR);
	event_await(connection->io, connection->fd, EV_READ | EV_PERSIST, on_linger, NULL);
	evtimer_add(connection->deadline, &linger);
}

static void admit(struct connection *connection)
{
	struct worker *const worker = connection->worker;
	const dance_result *const result = connection->tls->stack->result(connection->tls);

	connection->phase = dance_result_name(result) != NULL ? AUTHENTICATED : GUEST;
	log_verdict(connection, connection->phase == GUEST ? "unauthenticated" : "authenticated");
	event_del(connection->deadline);
	if (connection->phase == AUTHENTICATED) {
		TAILQ_REMOVE(&worker->strangers, connection, link);
		TAILQ_INSERT_TAIL(&worker->known, connection, link);
	}
	service_start(connection);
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
	connection_fail(context, FAILED_TIMEOUT, "the handshake took too long");
}

/* At the cap the oldest stranger goes, so that clients who stall can't keep the rest out. */
static bool make_room(struct worker *worker)
{
	struct server *const server = worker->server;

	if (server->metrics.connections++ < server->max_connections)
		return true;
	if (TAILQ_EMPTY(&worker->strangers)) {
		server->metrics.connections--;
		return false;
	}
	connection_fail(
		TAILQ_FIRST(&worker->strangers), FAILED_OVERLOAD,
		"the connection limit was reached, and this was the oldest unauthenticated client");
	return true;
}

static void begin(struct connection *connection)
{
	struct worker *const worker = connection->worker;
	const struct tls_waker waker = {worker->loop, on_lookup_done, connection};
	const struct timeval timeout = timeval_of(worker->server->handshake_timeout_ms);

	TAILQ_INSERT_TAIL(&worker->strangers, connection, link);
	connection->io = event_new(worker->base, connection->fd, EV_READ, on_handshake, connection);
	connection->deadline = evtimer_new(worker->base, on_deadline, connection);
	connection->tls = server_open_tls(worker->server, connection->fd, &waker);
	if (connection->io == NULL || connection->deadline == NULL || connection->tls == NULL ||
	    event_add(connection->io, NULL) < 0 || evtimer_add(connection->deadline, &timeout) < 0)
		connection_fail(connection, FAILED_OVERLOAD, "out of memory");
}

void connection_accept(void *context, int fd, const struct endpoint *peer)
{
	struct connection *const connection = malloc(sizeof(*connection));

	if (connection == NULL || !make_room(context)) {
		log_failure(context, "failed", peer, FAILED_OVERLOAD,
			    connection == NULL ? "out of memory"
					       : "the connection limit was reached");
		free(connection);
		close(fd);
		return;
	}
	*connection =
		(struct connection){.worker = context, .fd = fd, .peer = *peer, .backend_fd = -1};
	begin(connection);
}

void connection_recheck_all(const struct worker *worker)
{
	for (const struct connection *connection = TAILQ_FIRST(&worker->known); connection != NULL;
	     connection = TAILQ_NEXT(connection, link))
		dance_watch_recheck(connection->watch);
}

static void close_each(const struct connections *connections)
{
	for (struct connection *connection = TAILQ_FIRST(connections), *next; connection != NULL;
	     connection = next) {
		next = TAILQ_NEXT(connection, link);
		connection_close(connection);
	}
}

void connection_close_all(struct worker *worker)
{
	close_each(&worker->strangers);
	close_each(&worker->known);
}
