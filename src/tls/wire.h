/*
 * The socket under a TLS library. Reads go ahead, and writes are gathered, to save system calls. A
 * write never has to be retried: GnuTLS would send a record twice if it read a KeyUpdate between.
 */
#ifndef TLS_WIRE_H
#define TLS_WIRE_H

#include "tls/queue.h"

#include <sys/types.h>

struct wire {
	int fd;
	struct queue in, out;
	bool emptied_socket; /* so the next read would only fail */
	bool ended;
	/* How far the library has read into a record. */
	uint8_t header_seen;
	uint16_t body_left;
};

/* Each is like its system call, and sets errno. wire_fill adds to `in` without taking from it. */
ssize_t wire_fill(struct wire *wire);
ssize_t wire_read(struct wire *wire, void *data, size_t size);
ssize_t wire_write(struct wire *wire, const void *data, size_t size);
bool wire_flush(struct wire *wire);

bool wire_is_between_records(const struct wire *wire);
void wire_clear(struct wire *wire);

#endif
