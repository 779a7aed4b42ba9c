/* One connection, whichever stack runs it. */
#include "tls/tls.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

enum {
	RECORD_SIZE = 16384
};

struct tls *tls_open(struct tls_context *context, int fd, const struct tls_waker *waker)
{
	struct tls *const tls = context->stack->open(context, waker);

	if (tls != NULL)
		*tls = (struct tls){.stack = context->stack,
				    .context = tls_context_hold(context),
				    .wire.fd = fd,
				    .last_read = 1};
	return tls;
}

void tls_close(struct tls *tls)
{
	if (tls == NULL)
		return;

	struct tls_context *const context = tls->context;

	tls->stack->close(tls);
	tls_context_release(context);
}

static ssize_t fail(struct tls *tls, int error)
{
	snprintf(tls->error, sizeof(tls->error), "%s", strerror(error));
	return TLS_FAILED;
}

ssize_t tls_flush(struct tls *tls)
{
	if (wire_flush(&tls->wire))
		return 0;
	return errno == EAGAIN || errno == EINTR ? TLS_WANT_WRITE : fail(tls, errno);
}

ssize_t tls_handshake(struct tls *tls)
{
	const ssize_t code = tls->shaken ? 0 : tls->stack->handshake(tls);

	tls->shaken = code == 0;
	queue_shrink(&tls->wire.in);
	if (code == 0 || code == TLS_WANT_READ) {
		const ssize_t flushed = tls_flush(tls);

		/*
		 * A peer that has gone may have sent data first, so the relay is left to find that
		 * out.
		 */
		return flushed == 0 || (code == 0 && flushed == TLS_FAILED) ? code : flushed;
	}
	wire_flush(&tls->wire); /* any alert */
	return code;
}

ssize_t tls_write(struct tls *tls, dance_bytes data)
{
	for (size_t done = 0; done < data.size;) {
		const ssize_t size = tls->stack->write(tls, data.data + done, data.size - done);

		if (size <= 0)
			return TLS_FAILED;
		done += (size_t)size;
	}
	return 0;
}

ssize_t tls_end_writing(struct tls *tls)
{
	return tls->stack->end_writing(tls);
}

ssize_t tls_read(struct tls *tls, struct queue *queue)
{
	const bool had_unsent = !queue_is_empty(&tls->wire.out);
	uint8_t *const room = tls->last_read > 0 ? queue_room(queue, QUEUE_BURST) : NULL;
	size_t filled = 0;
	ssize_t code = 1;

	if (room == NULL)
		return tls->last_read > 0 ? fail(tls, ENOMEM) : tls->last_read;
	while (filled + RECORD_SIZE <= QUEUE_BURST &&
	       (code = tls->stack->read(tls, room + filled, RECORD_SIZE)) > 0)
		filled += (size_t)code;
	queue_added(queue, filled);
	if (!had_unsent)
		wire_flush(&tls->wire); /* any alert */
	if (code <= 0 && code != TLS_WANT_READ)
		tls->last_read = code;
	return code > 0 ? 1 : code;
}

const char *tls_protocol(struct tls *tls, char text[PROTOCOL_SIZE])
{
	const dance_bytes chosen = tls->stack->protocol(tls);

	if (chosen.size == 0)
		return NULL;
	snprintf(text, PROTOCOL_SIZE, "%.*s", (int)chosen.size, (const char *)chosen.data);
	return text;
}
