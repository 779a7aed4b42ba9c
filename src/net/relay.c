#include "net/relay.h"

#include "net/address.h"
#include "net/events.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
	ROUNDS_A_TURN = 16,
	LINGER_MS = 5000,
	UNSENT_POLL_MS = 20
};

enum wait {
	TLS_READABLE,
	TLS_WRITABLE,
	PLAIN_READABLE,
	PLAIN_WRITABLE,
	WAIT_COUNT
};

struct direction {
	bool from_tls, to_tls;
	bool source_ended, broken, closing, finished;
	/*
	 * The source is still read: closing on unread bytes resets it, and it loses what we sent.
	 */
	bool discarding;
	struct queue queue;
};

struct relay {
	struct relay_plan plan;
	int in_fd, out_fd;
	struct direction inward, outward;
	struct event *events[WAIT_COUNT], *resume, *deadline;
	bool has_answered;        /* something has been written to the TLS peer */
	bool lingering;           /* nothing more can be delivered, either way */
	bool blocked[WAIT_COUNT]; /* no call is tried until the event comes */
	bool wanted[WAIT_COUNT];
	const char *error;
};

/* Notes what to wait for, if it must. */
static bool is_blocked(struct relay *relay, enum wait wait)
{
	relay->wanted[wait] |= relay->blocked[wait];
	return relay->blocked[wait];
}

static void note_error(struct relay *relay, bool tls)
{
	if (relay->error == NULL)
		relay->error = tls ? relay->plan.tls->error : strerror(errno);
}

static struct direction *opposite(struct relay *relay, const struct direction *direction)
{
	return direction == &relay->inward ? &relay->outward : &relay->inward;
}

static void fill_from_tls(struct relay *relay, struct direction *direction)
{
	struct tls *const tls = relay->plan.tls;
	struct direction *const other = opposite(relay, direction);
	const ssize_t code = tls_read(tls, &direction->queue);

	relay->blocked[TLS_READABLE] = code == TLS_WANT_READ;
	if (code > 0 || code == TLS_WANT_READ)
		return;
	direction->source_ended = true;
	other->discarding |= code < 0 || tls->peer_left;
	/* Many peers answer our close_notify by just closing. */
	if (code == 0 || (code == TLS_CUT_OFF && other->closing))
		return;
	direction->broken = true;
	if (code != TLS_CUT_OFF || !relay->plan.forgive_plain_close || !relay->has_answered ||
	    !wire_is_between_records(&tls->wire))
		note_error(relay, true);
}

/* Standard input may block, so it is read only when it says so. */
static void fill_from_plain(struct relay *relay, struct direction *direction)
{
	uint8_t *const room = queue_room(&direction->queue, QUEUE_BURST);
	const ssize_t size = room == NULL ? -1 : read(relay->in_fd, room, QUEUE_BURST);
	const bool failed = size < 0 && (room == NULL || (errno != EAGAIN && errno != EINTR));

	if (failed)
		note_error(relay, false);
	direction->broken |= failed;
	direction->source_ended = failed || size == 0;
	relay->blocked[PLAIN_READABLE] = size < QUEUE_BURST || relay->plan.peer == RELAY_STDIO;
	queue_added(&direction->queue, size > 0 ? (size_t)size : 0);
}

static bool fill(struct relay *relay, struct direction *direction)
{
	if (is_blocked(relay, direction->from_tls ? TLS_READABLE : PLAIN_READABLE))
		return false;
	(direction->from_tls ? fill_from_tls : fill_from_plain)(relay, direction);
	return true;
}

static void drain_to_tls(struct relay *relay, struct direction *direction)
{
	struct tls *const tls = relay->plan.tls;
	ssize_t code = tls_write(tls, queue_bytes(&direction->queue));

	relay->has_answered = true;
	queue_clear(&direction->queue);
	if (code == 0)
		code = tls_flush(tls);
	relay->blocked[TLS_WRITABLE] = code == TLS_WANT_WRITE;
	if (code == 0 || code == TLS_WANT_WRITE)
		return;
	if (!direction->closing) /* a peer need not wait for our close_notify */
		note_error(relay, true);
	direction->discarding = true;
}

static void drain_to_plain(struct relay *relay, struct direction *direction)
{
	const dance_bytes data = queue_bytes(&direction->queue);
	const ssize_t size = write(relay->out_fd, data.data, data.size);

	if (size < 0 && errno != EAGAIN && errno != EINTR) {
		note_error(relay, false);
		/* A write can use up a socket's error, after which reading shows a clean end. */
		opposite(relay, direction)->broken = direction->discarding = true;
		return;
	}
	relay->blocked[PLAIN_WRITABLE] = size < (ssize_t)data.size;
	queue_remove(&direction->queue, size > 0 ? (size_t)size : 0);
}

static bool has_unsent(const struct relay *relay, const struct direction *direction)
{
	return !queue_is_empty(&direction->queue) || (direction->to_tls && !direction->discarding &&
						      !queue_is_empty(&relay->plan.tls->wire.out));
}

static bool drain(struct relay *relay, struct direction *direction)
{
	if (direction->discarding)
		queue_clear(&direction->queue);
	else if (is_blocked(relay, direction->to_tls ? TLS_WRITABLE : PLAIN_WRITABLE))
		return false;
	else
		(direction->to_tls ? drain_to_tls : drain_to_plain)(relay, direction);
	return true;
}

/* A reset would destroy what the socket has not yet sent, and no event says when it has. */
static bool finish_broken(struct relay *relay, struct direction *direction)
{
	const struct timeval pause = timeval_of(UNSENT_POLL_MS);

	if (direction->to_tls) {
		shutdown(relay->plan.tls->wire.fd, SHUT_WR);
	} else if (relay->plan.peer == RELAY_SOCKET && socket_has_unsent(relay->out_fd)) {
		evtimer_add(relay->resume, &pause);
		return false;
	} else {
		opposite(relay, direction)->finished = true;
	}
	direction->finished = true;
	return true;
}

/* The close_notify is drained like any data, and then this is called again. */
static bool finish(struct relay *relay, struct direction *direction)
{
	direction->finished = direction->closing || !direction->to_tls || direction->discarding;
	direction->closing = true;
	if (!direction->finished)
		tls_end_writing(relay->plan.tls);
	else if (!direction->to_tls && relay->plan.peer == RELAY_SOCKET)
		shutdown(relay->out_fd, SHUT_WR);
	return true;
}

static bool advance(struct relay *relay, struct direction *direction)
{
	if (direction->finished)
		return false;
	if (has_unsent(relay, direction))
		return drain(relay, direction);
	if (!direction->source_ended)
		return fill(relay, direction);
	return direction->broken ? finish_broken(relay, direction) : finish(relay, direction);
}

static bool is_over(const struct relay *relay)
{
	if (relay->plan.peer == RELAY_STDIO)
		return relay->inward.finished || relay->inward.discarding;
	return relay->inward.finished && relay->outward.finished;
}

static void wait_for_wanted(struct relay *relay)
{
	const struct timeval linger = timeval_of(LINGER_MS),
			     idle = timeval_of(relay->plan.close_timeout_ms);

	for (size_t i = 0; i < WAIT_COUNT; i++) {
		if (relay->wanted[i])
			event_add(relay->events[i], NULL);
		else
			event_del(relay->events[i]);
	}
	if (relay->lingering)
		return;
	relay->lingering = (relay->inward.finished || relay->inward.discarding) &&
			   (relay->outward.finished || relay->outward.discarding);
	if (relay->lingering)
		evtimer_add(relay->deadline, &linger);
	else if (relay->outward.source_ended && relay->plan.close_timeout_ms > 0)
		evtimer_add(relay->deadline, &idle);
}

static void on_event(evutil_socket_t fd, short what, void *context)
{
	struct relay *const relay = context;
	const bool is_tls = fd == relay->plan.tls->wire.fd;
	bool moved = true;

	if (what & EV_READ)
		relay->blocked[is_tls ? TLS_READABLE : PLAIN_READABLE] = false;
	if (what & EV_WRITE)
		relay->blocked[is_tls ? TLS_WRITABLE : PLAIN_WRITABLE] = false;
	for (int round = 0; moved && round < ROUNDS_A_TURN && !is_over(relay); round++) {
		memset(relay->wanted, 0, sizeof(relay->wanted));
		moved = advance(relay, &relay->inward);
		moved |= advance(relay, &relay->outward);
	}
	if (is_over(relay))
		relay->plan.done(relay->plan.context, relay->error);
	else if (moved) /* a timer, so that other connections get their turn first */
		evtimer_add(relay->resume, &(struct timeval){0});
	else
		wait_for_wanted(relay);
}

static void on_deadline(evutil_socket_t fd, short what, void *context)
{
	const struct relay *const relay = context;

	(void)fd, (void)what;
	relay->plan.done(relay->plan.context, relay->error);
}

static bool make_events(struct relay *relay, struct event_base *base)
{
	const int fds[WAIT_COUNT] = {relay->plan.tls->wire.fd, relay->plan.tls->wire.fd,
				     relay->in_fd, relay->out_fd};

	for (size_t i = 0; i < WAIT_COUNT; i++)
		if ((relay->events[i] =
			     event_new(base, fds[i],
				       i % 2 == 0 ? EV_READ | EV_PERSIST : EV_WRITE | EV_PERSIST,
				       on_event, relay)) == NULL)
			return false;
	return (relay->resume = evtimer_new(base, on_event, relay)) != NULL &&
	       (relay->deadline = evtimer_new(base, on_deadline, relay)) != NULL;
}

struct relay *relay_start(struct event_base *base, const struct relay_plan *plan)
{
	const bool echo = plan->peer == RELAY_ECHO, stdio = plan->peer == RELAY_STDIO;
	struct relay *const relay = malloc(sizeof(*relay));

	if (relay == NULL)
		return NULL;
	*relay = (struct relay){
		.plan = *plan,
		.in_fd = stdio ? STDIN_FILENO : plan->fd,
		.out_fd = stdio ? STDOUT_FILENO : plan->fd,
		.inward = {.from_tls = true, .to_tls = echo},
		.outward = {.to_tls = true, .closing = echo, .finished = echo},
		.blocked[PLAIN_READABLE] = true,
	};
	if (!queue_add(&relay->inward.queue, plan->preamble.data, plan->preamble.size) ||
	    !make_events(relay, base)) {
		relay_free(relay);
		return NULL;
	}
	event_active(relay->resume, EV_TIMEOUT, 0);
	return relay;
}

bool relay_blames_tls(const struct relay *relay)
{
	return relay->error == relay->plan.tls->error;
}

void relay_free(struct relay *relay)
{
	if (relay == NULL)
		return;
	if (relay->plan.peer == RELAY_SOCKET && (relay->inward.broken || !relay->inward.finished))
		socket_reset_on_close(relay->out_fd);
	for (size_t i = 0; i < WAIT_COUNT; i++)
		event_discard(relay->events[i]);
	event_discard(relay->resume);
	event_discard(relay->deadline);
	queue_clear(&relay->inward.queue);
	queue_clear(&relay->outward.queue);
	free(relay);
}
