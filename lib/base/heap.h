/* A pairing heap of items that hold their own node, the earliest first. It never allocates. */
#ifndef BASE_HEAP_H
#define BASE_HEAP_H

#include <stdint.h>

/* All zero when it is in no heap. */
struct heap_node {
	int64_t due;
	struct heap_node *child, *next;
	struct heap_node **link; /* what points here */
};

void heap_add(struct heap_node **heap, struct heap_node *node, int64_t due);
/* Does nothing to a node that is in no heap. */
void heap_remove(struct heap_node **heap, struct heap_node *node);

#endif
