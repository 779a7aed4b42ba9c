#include "tls/wire.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>

enum {
	HEADER_SIZE = 5,
	READ_AHEAD = QUEUE_BURST + 1024,
	/* A peer that provokes alerts, and reads none, must not fill our memory. */
	MOST_UNSENT = 1 << 20
};

ssize_t wire_fill(struct wire *wire)
{
	uint8_t *const room = queue_room(&wire->in, READ_AHEAD);

	if (room == NULL) {
		errno = ENOMEM;
		return -1;
	}

	const ssize_t size = recv(wire->fd, room, READ_AHEAD, 0);
	const int error = errno;

	queue_added(&wire->in, size > 0 ? (size_t)size : 0);
	wire->emptied_socket = size > 0 && size < READ_AHEAD;
	wire->ended = size == 0;
	errno = error;
	return size;
}

/* A record's header ends with its length, in two bytes. */
static void follow_records(struct wire *wire, const uint8_t *data, size_t size)
{
	for (size_t i = 0, step; i < size; i += step) {
		step = 1;
		if (wire->header_seen < HEADER_SIZE) {
			wire->body_left = (uint16_t)(wire->body_left << 8 | data[i]);
			wire->header_seen++;
		} else {
			step = size - i < wire->body_left ? size - i : wire->body_left;
			wire->body_left = (uint16_t)(wire->body_left - step);
		}
		if (wire->header_seen == HEADER_SIZE && wire->body_left == 0)
			wire->header_seen = 0;
	}
}

ssize_t wire_read(struct wire *wire, void *data, size_t size)
{
	if (queue_is_empty(&wire->in) && wire->emptied_socket) {
		wire->emptied_socket = false;
		errno = EAGAIN;
		return -1;
	}
	if (queue_is_empty(&wire->in)) {
		const ssize_t filled = wire_fill(wire);

		if (filled <= 0)
			return filled;
	}

	const dance_bytes held = queue_bytes(&wire->in);
	const size_t taken = size < held.size ? size : held.size;

	/* NOLINTNEXTLINE(clang-analyzer-core.NonNullParamChecker): the queue is not empty */
	memcpy(data, held.data, taken);
	follow_records(wire, held.data, taken);
	queue_remove(&wire->in, taken);
	return (ssize_t)taken;
}

ssize_t wire_write(struct wire *wire, const void *data, size_t size)
{
	errno = ENOMEM;
	return queue_bytes(&wire->out).size < MOST_UNSENT &&
			       (!queue_is_empty(&wire->out) ||
				queue_room(&wire->out, READ_AHEAD) != NULL) &&
			       queue_add(&wire->out, data, size)
		       ? (ssize_t)size
		       : -1;
}

bool wire_flush(struct wire *wire)
{
	const dance_bytes unsent = queue_bytes(&wire->out);
	const ssize_t size =
		unsent.size == 0 ? 0 : send(wire->fd, unsent.data, unsent.size, MSG_NOSIGNAL);

	if (size < 0)
		return false;
	queue_remove(&wire->out, (size_t)size);
	errno = EAGAIN;
	return queue_is_empty(&wire->out);
}

bool wire_is_between_records(const struct wire *wire)
{
	return wire->header_seen == 0;
}

void wire_clear(struct wire *wire)
{
	queue_clear(&wire->in);
	queue_clear(&wire->out);
}
