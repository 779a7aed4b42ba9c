#include "base/heap.h"

#include <stddef.h>

static void place(struct heap_node **link, struct heap_node *node)
{
	*link = node;
	if (node != NULL)
		node->link = link;
}

static struct heap_node *meld(struct heap_node *a, struct heap_node *b)
{
	if (a == NULL || b == NULL)
		return a != NULL ? a : b;

	struct heap_node *const parent = b->due < a->due ? b : a, *const child =
									  parent == a ? b : a;

	place(&child->next, parent->child);
	place(&parent->child, child);
	return parent;
}

/* In pairs from the left, then into one from the right. */
static struct heap_node *meld_siblings(struct heap_node *first)
{
	struct heap_node *pairs = NULL, *all = NULL;

	while (first != NULL) {
		struct heap_node *const second = first->next, *const rest = second != NULL
										    ? second->next
										    : NULL;
		struct heap_node *const pair = meld(first, second);

		pair->next = pairs;
		pairs = pair;
		first = rest;
	}
	for (struct heap_node *next; pairs != NULL; pairs = next) {
		next = pairs->next;
		pairs->next = NULL;
		all = meld(all, pairs);
	}
	return all;
}

void heap_add(struct heap_node **heap, struct heap_node *node, int64_t due)
{
	*node = (struct heap_node){.due = due};
	place(heap, meld(*heap, node));
}

void heap_remove(struct heap_node **heap, struct heap_node *node)
{
	if (node->link == NULL)
		return;
	place(node->link, node->next);
	place(heap, meld(*heap, meld_siblings(node->child)));
	*node = (struct heap_node){0};
}
