/* A circular list whose links live inside its items. An unlinked item is an empty list. */
#ifndef BASE_LIST_H
#define BASE_LIST_H

#include <stdbool.h>
#include <stddef.h>

struct list {
	struct list *previous, *next;
};

/* NOLINTBEGIN(bugprone-macro-parentheses): these arguments are a type and a new name */
#define CONTAINER(pointer, type, member)                                                           \
	((type *)(void *)((char *)(pointer)-offsetof(type, member)))
#define LIST_EACH(link, head)                                                                      \
	for (struct list *link = (head)->next; (link) != (head); (link) = (link)->next)
/* NOLINTEND(bugprone-macro-parentheses) */

static inline void list_init(struct list *head)
{
	head->previous = head->next = head;
}

static inline bool list_is_empty(const struct list *head)
{
	return head->next == head;
}

static inline void list_remove(struct list *link)
{
	link->previous->next = link->next;
	link->next->previous = link->previous;
	list_init(link);
}

/* Takes `link` out of any list that it is in. */
static inline void list_append(struct list *head, struct list *link)
{
	list_remove(link);
	*link = (struct list){head->previous, head};
	head->previous->next = link;
	head->previous = link;
}

#endif
