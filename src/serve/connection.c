#include "serve/connection.h"

#include "net/events.h"
#include "serve/client_log.h"
#include "serve/proxy_receive.h"
#include "serve/proxy_send.h"
#include "serve/service.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
	LINGER_MS = 2000
};

enum phase {
	OPENING, /* its first bytes will show whether it has a PROXY header */
	SHAKING_HANDS,
	LINGERING,
	GUEST,
	AUTHENTICATED
};

struct connection {
	TAILQ_ENTRY(connection) link;
	struct connections *all;
	enum phase phase;
	int fd;
	struct endpoint peer, local;
	bool awaits_header;
	bool is_health_check; /* by a balancer's word */
	struct event *io, *deadline;
	struct tls *tls;

	/* once admitted */
	dance_watch *watch;
	struct service *service;
};

static void connection_close(struct connection *connection)
{
	struct connections *const all = connection->all;

	TAILQ_REMOVE(connection->phase == AUTHENTICATED ? &all->authenticated : &all->others,
		     connection, link);
	dance_watch_free(connection->watch);
	service_free(connection->service);
	event_discard(connection->io);
	event_discard(connection->deadline);
	tls_close(connection->tls);
	close(connection->fd);
	free(connection);
	all->server->metrics.connections--;
}

static struct logged_client logged(const struct connection *connection)
{
	return (struct logged_client){&connection->all->server->metrics, &connection->peer,
				      connection->tls};
}

static void connection_fail(struct connection *connection, enum failure failure,
			    const char *message)
{
	if (connection->phase != LINGERING)
		log_failure(logged(connection), "failed", failure, message);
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
	const bool has_verdict = reason != DANCE_UNVERIFIED && reason != DANCE_PENDING &&
				 dance_result_alert(result) != 0;

	if (!connection->is_health_check || dance_result_untrusted_claim(result) != NULL) {
		if (has_verdict)
			log_verdict(logged(connection), "refused");
		else
			log_failure(logged(connection), "failed", FAILED_TLS,
				    connection->tls->error);
	}
	connection->phase = LINGERING;
	shutdown(connection->fd, SHUT_WR);
	event_await(connection->io, connection->fd, EV_READ | EV_PERSIST, on_linger, NULL);
	evtimer_add(connection->deadline, &linger);
}

static void on_service_ended(void *context, const struct service_failure *failure)
{
	struct connection *const connection = context;

	if (failure != NULL)
		log_failure(logged(connection), failure->in_stream ? "broken" : "failed",
			    failure->kind, failure->message);
	connection_close(connection);
}

/* No close_notify: the client must not take what it has had for the whole. */
static void on_revoked(void *context)
{
	struct connection *const connection = context;

	log_revocation(logged(connection), dance_watch_result(connection->watch));
	connection_close(connection);
}

static void start_service(struct connection *connection, const dance_result *result)
{
	const struct connections *const all = connection->all;
	const struct server *const server = all->server;
	const char *const name = dance_result_name(result);
	const struct service_plan plan = {all->base,          server,
					  connection->tls,    &connection->peer,
					  &connection->local, connection->deadline,
					  on_service_ended,   connection};

	/* Cut short, it could be another client's name. */
	if (name != NULL && server->proxy_unique_id && strlen(name) > MAX_UNIQUE_ID)
		connection_fail(connection, FAILED_BACKEND,
				"the name is over UNIQUE_ID's limit of 128 bytes");
	else if (name != NULL && server->recheck &&
		 dance_watch_new(&connection->watch, all->loop, result, server->grace_ms,
				 on_revoked, connection) != DANCE_OK)
		connection_fail(connection, FAILED_OVERLOAD,
				"there is no memory to watch the record");
	else if ((connection->service = service_start(&plan)) == NULL)
		connection_fail(connection, FAILED_OVERLOAD, "out of memory");
}

static void admit(struct connection *connection)
{
	struct connections *const all = connection->all;
	const dance_result *const result = connection->tls->stack->result(connection->tls);

	connection->phase = dance_result_name(result) != NULL ? AUTHENTICATED : GUEST;
	log_verdict(logged(connection),
		    connection->phase == GUEST ? "unauthenticated" : "authenticated");
	if (connection->phase == AUTHENTICATED) {
		TAILQ_REMOVE(&all->others, connection, link);
		TAILQ_INSERT_TAIL(&all->authenticated, connection, link);
	}
	event_free(connection->io); /* the service has its own */
	connection->io = NULL;
	start_service(connection, result);
}

static void on_handshake(evutil_socket_t fd, short what, void *context)
{
	struct connection *const connection = context;
	struct tls *const tls = connection->tls;
	const ssize_t code = tls_handshake(tls);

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

/* Returns what is wrong, or NULL. It sets the phase once the client's own bytes have begun. */
static const char *read_opening(struct connection *connection)
{
	struct queue *const received = &connection->tls->wire.in;
	struct proxy_received header;
	enum proxy_reading reading = proxy_receive(&header, queue_bytes(received));

	if (connection->awaits_header && reading == PROXY_WHOLE) {
		connection->awaits_header = false;
		connection->is_health_check = header.is_local;
		if (header.client.size > 0) {
			connection->peer = header.client;
			connection->local = header.server;
		}
		queue_remove(received, header.size);
		reading = proxy_receive(&header, queue_bytes(received));
	}
	if (reading == PROXY_INCOMPLETE)
		return NULL;
	if (connection->awaits_header)
		return reading == PROXY_ABSENT
			       ? "this source must send a PROXY header, and sent none"
			       : "the PROXY header is malformed";
	if (reading != PROXY_ABSENT)
		return "a PROXY header was not expected from this source; see --accept-proxy";
	connection->phase = SHAKING_HANDS;
	return NULL;
}

static bool has_said_nothing(const struct connection *connection)
{
	return connection->phase == OPENING && queue_is_empty(&connection->tls->wire.in);
}

/* Whoever leaves without a word of its own was a health check, and is not logged. */
static void on_opening(evutil_socket_t fd, short what, void *context)
{
	struct connection *const connection = context;
	const ssize_t size = wire_fill(&connection->tls->wire);
	const char *flaw;

	if ((size == 0 || (size < 0 && errno != EAGAIN)) && has_said_nothing(connection)) {
		connection_close(connection);
	} else if (size == 0 || (size < 0 && errno != EAGAIN)) {
		connection_fail(connection, FAILED_PROXY_HEADER, "the PROXY header was cut short");
	} else if ((flaw = read_opening(connection)) != NULL) {
		connection_fail(connection, FAILED_PROXY_HEADER, flaw);
	} else if (connection->phase == SHAKING_HANDS) {
		on_handshake(fd, what, connection);
	} else {
		queue_shrink(&connection->tls->wire.in);
		event_add(connection->io, NULL);
	}
}

static void on_deadline(evutil_socket_t fd, short what, void *context)
{
	struct connection *const connection = context;

	(void)fd, (void)what;
	connection_fail(connection, FAILED_TIMEOUT,
			connection->phase >= GUEST
				? "no whole MQTT CONNECT came within the handshake's deadline"
				: "the handshake took too long");
}

/* At the cap the oldest stranger goes, so that clients who stall can't keep the rest out. */
static bool make_room(struct connections *all)
{
	struct server *const server = all->server;

	if (server->metrics.connections++ < server->max_connections)
		return true;
	if (TAILQ_EMPTY(&all->others)) {
		server->metrics.connections--;
		return false;
	}
	connection_fail(
		TAILQ_FIRST(&all->others), FAILED_OVERLOAD,
		"the connection limit was reached, and this was the oldest unauthenticated client");
	return true;
}

static void begin(struct connection *connection)
{
	struct connections *const all = connection->all;
	const struct tls_waker waker = {all->loop, on_lookup_done, connection};
	const struct timeval timeout = timeval_of(all->server->handshake_timeout_ms);

	TAILQ_INSERT_TAIL(&all->others, connection, link);
	for (size_t i = 0; i < all->server->balancer_count; i++)
		connection->awaits_header |=
			cidr_has(&all->server->balancers[i], &connection->peer);
	connection->io = event_new(all->base, connection->fd, EV_READ, on_opening, connection);
	connection->deadline = evtimer_new(all->base, on_deadline, connection);
	connection->tls = server_open_tls(all->server, connection->fd, &waker);
	if (connection->io == NULL || connection->deadline == NULL || connection->tls == NULL ||
	    event_add(connection->io, NULL) < 0 || evtimer_add(connection->deadline, &timeout) < 0)
		connection_fail(connection, FAILED_OVERLOAD, "out of memory");
}

void connections_init(struct connections *all, struct server *server, struct event_base *base,
		      dance_loop *loop)
{
	*all = (struct connections){.server = server, .base = base, .loop = loop};
	TAILQ_INIT(&all->authenticated);
	TAILQ_INIT(&all->others);
}

void connections_accept(void *context, int fd, const struct endpoint *peer)
{
	struct connection *const connection = malloc(sizeof(*connection));

	if (connection == NULL || !make_room(context)) {
		log_failure(
			(struct logged_client){&((struct connections *)context)->server->metrics,
					       peer, NULL},
			"failed", FAILED_OVERLOAD,
			connection == NULL ? "out of memory" : "the connection limit was reached");
		free(connection);
		close(fd);
		return;
	}
	*connection = (struct connection){.all = context, .fd = fd, .peer = *peer};
	begin(connection);
}

void connections_recheck(const struct connections *all)
{
	for (const struct connection *connection = TAILQ_FIRST(&all->authenticated);
	     connection != NULL; connection = TAILQ_NEXT(connection, link))
		dance_watch_recheck(connection->watch);
}

static void close_each(const struct connection_list *list)
{
	for (struct connection *connection = TAILQ_FIRST(list), *next; connection != NULL;
	     connection = next) {
		next = TAILQ_NEXT(connection, link);
		connection_close(connection);
	}
}

void connections_close(struct connections *all)
{
	close_each(&all->others);
	close_each(&all->authenticated);
}
