#include "net/relay.h"

#include "net/address.h"
#include "net/events.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
	BUFFER_SIZE = 16384,
	ROUNDS_A_TURN = 32,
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
	bool source_ended, broken, finished;
	/*
	 * The source is still read: closing on unread bytes resets it, and it loses what we sent.
	 */
	bool discarding;
	size_t start, end;
	uint8_t *data;
};

struct relay {
	struct relay_plan plan;
	int in_fd, out_fd;
	struct direction inward, outward;
	struct event *events[WAIT_COUNT], *resume, *deadline;
	bool lingering; /* nothing more can be delivered, either way */
	bool wanted[WAIT_COUNT];
	bool input_ready; /* standard input may block, so it is read only when it says so */
	const char *error;
	uint8_t buffers[];
};

/* Notes what to wait for. Returns false if the call failed for good. */
static bool must_wait(struct relay *relay, bool tls, bool writing, ssize_t code)
{
	if (tls && (code == TLS_WANT_READ || code == TLS_WANT_WRITE))
		relay->wanted[code == TLS_WANT_READ ? TLS_READABLE : TLS_WRITABLE] = true;
	else if (!tls && (errno == EAGAIN || errno == EINTR))
		relay->wanted[writing ? PLAIN_WRITABLE : PLAIN_READABLE] = true;
	else
		return false;
	return true;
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

static ssize_t read_plain(struct relay *relay, void *data)
{
	if (relay->plan.peer == RELAY_STDIO && !relay->input_ready) {
		errno = EAGAIN;
		return -1;
	}
	relay->input_ready = false;
	return read(relay->in_fd, data, BUFFER_SIZE);
}

static bool fill(struct relay *relay, struct direction *direction)
{
	struct tls *const tls = relay->plan.tls;
	const ssize_t size = direction->from_tls
				     ? tls->stack->read(tls, direction->data, BUFFER_SIZE)
				     : read_plain(relay, direction->data);
	struct direction *const other = opposite(relay, direction);

	if (size < 0 && must_wait(relay, direction->from_tls, false, size))
		return false;
	/* Many peers answer our close_notify by just closing. */
	if (size < 0 && !(direction->from_tls && size == TLS_CUT_OFF && other->finished)) {
		note_error(relay, direction->from_tls);
		direction->broken = true;
	}
	other->discarding |= size < 0 && direction->from_tls;
	direction->source_ended = size <= 0;
	direction->start = 0;
	direction->end = size > 0 ? (size_t)size : 0;
	return true;
}

static bool drain(struct relay *relay, struct direction *direction)
{
	struct tls *const tls = relay->plan.tls;
	const uint8_t *const data = direction->data + direction->start;
	ssize_t size = (ssize_t)(direction->end - direction->start);

	if (!direction->discarding)
		size = direction->to_tls ? tls->stack->write(tls, data, (size_t)size)
					 : write(relay->out_fd, data, (size_t)size);
	if (size < 0 && must_wait(relay, direction->to_tls, true, size))
		return false;
	if (size < 0)
		note_error(relay, direction->to_tls);
	/* A write can use up a socket's error, after which reading shows a clean end. */
	opposite(relay, direction)->broken |= size < 0 && !direction->to_tls;
	direction->discarding |= size < 0;
	direction->start += size > 0 ? (size_t)size : 0;
	return true;
}

/* A reset would destroy what the socket has not yet sent, and no event says when it has. */
static bool finish_broken(struct relay *relay, struct direction *direction)
{
	const struct timeval pause = timeval_of(UNSENT_POLL_MS);

	if (direction->to_tls) {
		shutdown(relay->plan.tls->fd, SHUT_WR);
	} else if (relay->plan.peer == RELAY_SOCKET && socket_has_unsent(relay->out_fd)) {
		evtimer_add(relay->resume, &pause);
		return false;
	} else {
		opposite(relay, direction)->finished = true;
	}
	direction->finished = true;
	return true;
}

static bool finish(struct relay *relay, struct direction *direction)
{
	struct tls *const tls = relay->plan.tls;

	if (direction->to_tls && !direction->discarding &&
	    must_wait(relay, true, true, tls->stack->end_writing(tls)))
		return false;
	if (!direction->to_tls && relay->plan.peer == RELAY_SOCKET)
		shutdown(relay->out_fd, SHUT_WR);
	direction->finished = true;
	return true;
}

static bool advance(struct relay *relay, struct direction *direction)
{
	if (direction->finished)
		return false;
	if (direction->start < direction->end)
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
	bool moved = true;

	relay->input_ready |= fd == relay->in_fd && (what & EV_READ);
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
	const int fds[WAIT_COUNT] = {relay->plan.tls->fd, relay->plan.tls->fd, relay->in_fd,
				     relay->out_fd};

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
	struct relay *const relay = malloc(sizeof(*relay) + (echo ? 1U : 2U) * BUFFER_SIZE);

	if (relay == NULL)
		return NULL;
	*relay = (struct relay){
		.plan = *plan,
		.in_fd = stdio ? STDIN_FILENO : plan->fd,
		.out_fd = stdio ? STDOUT_FILENO : plan->fd,
		.inward = {.from_tls = true,
			   .to_tls = echo,
			   .data = relay->buffers,
			   .end = plan->preamble.size},
		.outward = {.to_tls = true, .finished = echo, .data = relay->buffers + BUFFER_SIZE},
	};
	if (plan->preamble.size > 0)
		memcpy(relay->buffers, plan->preamble.data, plan->preamble.size);
	if (!make_events(relay, base)) {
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
	free(relay);
}
