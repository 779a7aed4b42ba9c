#include "base/heap.h"
#include "support/suite.h"

#include <stdlib.h>

START_TEST(the_earliest_is_always_first)
{
	static struct heap_node nodes[200];
	unsigned short seed[3] = {1};
	struct heap_node *heap = NULL;

	for (int step = 0; step < 20000; step++) {
		struct heap_node *const node =
			heap != NULL && step % 5 == 0
				? heap
				: &nodes[(size_t)nrand48(seed) % COUNT(nodes)];
		int64_t earliest = INT64_MAX;

		if (node->link != NULL)
			heap_remove(&heap, node);
		else
			heap_add(&heap, node, nrand48(seed) % 1000);
		for (size_t i = 0; i < COUNT(nodes); i++)
			if (nodes[i].link != NULL && nodes[i].due < earliest)
				earliest = nodes[i].due;
		if ((heap != NULL ? heap->due : INT64_MAX) != earliest)
			ck_abort_msg("step %d", step);
	}
}
END_TEST

SUITE(heap)
{
	ADD(the_earliest_is_always_first);
}
