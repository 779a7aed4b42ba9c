#include "support/mutator.h"

#include "match/der.h"

enum {
	MAX_NODES = 1024
};

struct node {
	uint8_t tag, first_byte_mask;
	dance_bytes bytes; /* its content starts with these, and goes on with its children */
	struct node *parent, *child, *next;
	const struct node *twin;    /* at the same place in the donor */
	const struct node *ends_at; /* its length reaches the start of this one */
	int length_change;
	size_t least_width;
	size_t start, content_start, length; /* as last laid out */
};

struct work {
	struct node nodes[MAX_NODES];
	size_t count;
	struct node *root, *donor, *focus, *last_added;
	dance_bytes *tape;
};

unsigned tape_choose(dance_bytes *tape, unsigned count)
{
	uint8_t byte = 0;

	cursor_byte(tape, &byte);
	return byte % count;
}

static bool is_elements(dance_bytes list)
{
	struct der element;

	while (der_next(&list, &element))
		continue;
	return list.size == 0;
}

static void append(struct node *parent, struct node *run)
{
	struct node **link = &parent->child;

	while (*link != NULL)
		link = &(*link)->next;
	for (*link = run; run != NULL; run = run->next)
		run->parent = parent;
}

/* An octet string that holds DER is opened too. */
static struct node *parse(struct work *work, const struct der *element)
{
	struct node *const node = &work->nodes[work->count++];
	dance_bytes rest = element->content;
	struct der child;

	*node = (struct node){.tag = element->tag};
	if (!(node->tag & DER_CONSTRUCTED) && (node->tag != DER_OCTET_STRING || !is_elements(rest)))
		node->bytes = rest;
	else
		while (der_next(&rest, &child))
			append(node, parse(work, &child));
	return node;
}

static struct node *parse_whole(struct work *work, dance_bytes der)
{
	struct der element = {0};

	der_next(&der, &element);
	return parse(work, &element);
}

static void pair_twins(struct node *node, const struct node *twin)
{
	for (; node != NULL && twin != NULL; node = node->next, twin = twin->next) {
		node->twin = twin;
		pair_twins(node->child, twin->child);
	}
}

static struct node *copy_run(struct work *work, const struct node *first, size_t most)
{
	if (first == NULL || most == 0 || work->count == MAX_NODES)
		return NULL;

	struct node *const copy = &work->nodes[work->count++];

	*copy = (struct node){.tag = first->tag, .bytes = first->bytes};
	append(copy, copy_run(work, first->child, SIZE_MAX));
	copy->next = copy_run(work, first->next, most - 1);
	return copy;
}

/* Goes down from `node`, favouring the ends of each list. */
static struct node *pick(struct work *work, struct node *node)
{
	do {
		const unsigned way = tape_choose(work->tape, 4);
		unsigned count = 0;

		for (const struct node *child = node->child; child != NULL; child = child->next)
			count++;
		if (count == 0)
			break;

		unsigned index = way == 0   ? 0
				 : way == 1 ? count - 1
					    : tape_choose(work->tape, count);

		for (node = node->child; index > 0; index--)
			node = node->next;
	} while (tape_choose(work->tape, 4) != 0);
	return node;
}

/* One element or all that follow it, from anywhere in the donor or from beside the focus's twin. */
static struct node *take_from_donor(struct work *work)
{
	const unsigned source = tape_choose(work->tape, 3);
	const struct node *const twin = work->focus->twin;
	const struct node *const first = source == 0 || twin == NULL ? pick(work, work->donor)
					 : source == 1               ? twin
								     : twin->next;

	return work->last_added = copy_run(work, first, tape_choose(work->tape, 2) ? SIZE_MAX : 1);
}

static struct node **link_to(const struct node *node)
{
	struct node **link = &node->parent->child;

	while (*link != node)
		link = &(*link)->next;
	return link;
}

static void insert_after(struct node *node, struct node *run)
{
	struct node *const rest = node->next;

	node->next = NULL;
	append(node->parent, run);
	append(node->parent, rest);
}

static struct node *last_descendant(struct node *node)
{
	while (node->child != NULL)
		for (node = node->child; node->next != NULL;)
			node = node->next;
	return node;
}

static void change_length(struct work *work, struct node *node)
{
	const unsigned way = tape_choose(work->tape, 6);

	if (way == 0)
		node->length_change = (int)tape_choose(work->tape, 9) - 4;
	else if (way == 1)
		node->least_width = 1 + tape_choose(work->tape, 4);
	else
		node->ends_at = way == 2 || work->last_added == NULL ? pick(work, work->root)
								     : work->last_added;
}

static void change_tag(struct work *work, struct node *node)
{
	static const uint8_t tags[] = {0x01, 0x02, 0x03, 0x04, 0x05, 0x06, 0x0c,
				       0x16, 0x30, 0x31, 0x80, 0x81, 0x82, 0x86,
				       0x87, 0x88, 0xa0, 0xa1, 0xa3, 0xa4, 0xa5};

	node->tag = tape_choose(work->tape, 4) == 0 ? node->tag ^ DER_CONSTRUCTED
						    : tags[tape_choose(work->tape, sizeof(tags))];
}

static void change_order(struct work *work, struct node *node)
{
	struct node *const next = node->next;
	const unsigned way = tape_choose(work->tape, 4);

	if (way == 0) {
		insert_after(node, copy_run(work, node, 1));
	} else if (way == 1 || next == NULL) {
		*link_to(node) = next;
		work->focus = NULL;
	} else {
		node->next = next->next;
		next->next = NULL;
		if (way == 2) /* its neighbour goes first */
			*link_to(node) = next, next->next = node;
		else /* or inside it */
			append(node, next);
	}
}

static void change_content(struct work *work, struct node *node)
{
	if (tape_choose(work->tape, 2) == 0)
		node->first_byte_mask = (uint8_t)tape_choose(work->tape, 256);
	else
		node->child = NULL, node->bytes.size = 0;
}

static void splice(struct work *work, struct node *node)
{
	const unsigned place = tape_choose(work->tape, 3);
	struct node *const run = take_from_donor(work);

	if (place == 0)
		insert_after(node, run);
	else
		append(place == 1 ? node : last_descendant(node->parent), run);
}

static void change_one(struct work *work)
{
	static void (*const changes[])(struct work *, struct node *) = {
		change_length, change_length, splice,       splice,
		change_tag,    change_order,  change_order, change_content};

	if (work->focus == NULL || tape_choose(work->tape, 3) == 0)
		work->focus = pick(work, work->root);
	if (work->focus != work->root)
		changes[tape_choose(work->tape, 8)](work, work->focus);
}

static void write_header(struct buffer *out, const struct node *node)
{
	size_t length = node->length + (size_t)node->length_change, width = node->least_width;

	if (node->ends_at != NULL && node->ends_at->start >= node->content_start)
		length = node->ends_at->start - node->content_start;
	length &= UINT16_MAX;
	if (width < 2 && length >= DER_LONG_LENGTH)
		width = length > UINT8_MAX ? 2 : 1;
	buffer_add_number(out, 1, node->tag);
	if (width > 0)
		buffer_add_number(out, 1, DER_LONG_LENGTH + width);
	buffer_add_number(out, width > 0 ? width : 1, length);
}

/* It uses the lengths of the pass before, and notes those of this one. */
static void write_node(struct buffer *out, struct node *node)
{
	const size_t start = out->size;

	write_header(out, node);
	node->start = start;
	node->content_start = out->size;
	buffer_add(out, node->bytes.data, node->bytes.size);
	if (node->bytes.size > 0)
		out->data[node->content_start] ^= node->first_byte_mask;
	for (struct node *child = node->child; child != NULL; child = child->next)
		write_node(out, child);
	node->length = out->size - node->content_start;
}

void mutate_der(struct buffer *changed, dance_bytes original, dance_bytes donor, dance_bytes *tape)
{
	enum {
		PASSES = 7 /* a longer length can lengthen each of those around it in turn */
	};
	static struct work work;

	work.count = 0;
	work.focus = work.last_added = NULL;
	work.tape = tape;
	work.root = parse_whole(&work, original);
	work.donor = parse_whole(&work, donor);
	pair_twins(work.root, work.donor);
	for (unsigned changes = 1 + tape_choose(tape, 3); changes > 0; changes--)
		change_one(&work);
	for (int pass = 0; pass < PASSES; pass++) {
		changed->size = 0;
		write_node(changed, work.root);
	}
}
