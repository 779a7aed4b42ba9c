#include "tls/queue.h"

#include <stdlib.h>
#include <string.h>

static bool move_to(struct queue *queue, size_t capacity)
{
	const dance_bytes held = queue_bytes(queue);
	uint8_t *const data = malloc(capacity);

	if (data == NULL)
		return false;
	if (held.data != NULL)
		memcpy(data, held.data, held.size);
	free(queue->data);
	*queue = (struct queue){data, 0, held.size, capacity};
	return true;
}

uint8_t *queue_room(struct queue *queue, size_t size)
{
	if (queue->data == NULL || size > queue->capacity - queue->end) {
		if (!move_to(queue, 2 * (queue->end - queue->start) + size + 1))
			return NULL;
	}
	return queue->data + queue->end;
}

void queue_added(struct queue *queue, size_t size)
{
	queue->end += size;
	if (queue_is_empty(queue))
		queue_clear(queue);
}

bool queue_add(struct queue *queue, const void *data, size_t size)
{
	uint8_t *const room = size == 0 ? NULL : queue_room(queue, size);

	if (room != NULL) {
		memcpy(room, data, size);
		queue->end += size;
	}
	return room != NULL || size == 0;
}

void queue_remove(struct queue *queue, size_t size)
{
	queue->start += size;
	if (queue_is_empty(queue))
		queue_clear(queue);
}

void queue_shrink(struct queue *queue)
{
	if (!queue_is_empty(queue) && queue->capacity > 2 * (queue->end - queue->start))
		move_to(queue, queue->end - queue->start);
}

void queue_clear(struct queue *queue)
{
	free(queue->data);
	*queue = (struct queue){0};
}
