/* Bytes on their way. An empty queue owns no memory, so neither does an idle connection. */
#ifndef TLS_QUEUE_H
#define TLS_QUEUE_H

#include <dance/dance.h>

enum {
	/* Several TLS records, so that one system call moves them all. */
	QUEUE_BURST = 4 * 16384
};

struct queue {
	uint8_t *data;
	size_t start, end, capacity;
};

static inline dance_bytes queue_bytes(const struct queue *queue)
{
	return (dance_bytes){queue->data == NULL ? NULL : queue->data + queue->start,
			     queue->end - queue->start};
}

static inline bool queue_is_empty(const struct queue *queue)
{
	return queue->start == queue->end;
}

/* Where `size` more bytes can go, or NULL without memory. queue_added must follow. */
uint8_t *queue_room(struct queue *queue, size_t size);
void queue_added(struct queue *queue, size_t size);
bool queue_add(struct queue *queue, const void *data, size_t size);
void queue_remove(struct queue *queue, size_t size);
/* Gives back the room that is not used, before a long wait. */
void queue_shrink(struct queue *queue);
void queue_clear(struct queue *queue);

#endif
