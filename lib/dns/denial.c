#include "dns/denial.h"

#include "base/cursor.h"
#include "base/name.h"

#include <resolv.h>

/* A name as its labels, the top one first, in lower case. */
struct labels {
	uint8_t wire[NS_MAXCDNAME + 1];
	dance_bytes each[NS_MAXCDNAME / 2 + 1];
	size_t count;
};

struct nsec {
	struct labels owner, next;
	dance_bytes types;
};

static void split(struct labels *name)
{
	dance_bytes rest = {name->wire, sizeof(name->wire)}, label;

	for (name->count = 0; cursor_vector(&rest, 1, &label) && label.size > 0; name->count++) {
		for (size_t i = 0; i < label.size; i++)
			((char *)label.data)[i] = ascii_lower((char)label.data[i]);
		memmove(name->each + 1, name->each, name->count * sizeof(label));
		name->each[0] = label;
	}
}

static bool read_text(struct labels *name, const char *text)
{
	if (ns_name_pton(text, name->wire, NS_MAXCDNAME) < 0)
		return false;
	split(name);
	return true;
}

static bool read_nsec(struct nsec *nsec, const ns_msg *message, const ns_rr *record)
{
	const int used = ns_name_unpack(ns_msg_base(*message), ns_msg_end(*message), record->rdata,
					nsec->next.wire, NS_MAXCDNAME);

	if (used < 0 || used > record->rdlength || !read_text(&nsec->owner, record->name))
		return false;
	split(&nsec->next);
	nsec->types = (dance_bytes){record->rdata + used, record->rdlength - (size_t)used};
	return true;
}

static size_t shared_labels(const struct labels *a, const struct labels *b)
{
	size_t count = 0;

	while (count < a->count && count < b->count && bytes_equal(a->each[count], b->each[count]))
		count++;
	return count;
}

static bool is_at_or_below(const struct labels *name, const struct labels *domain)
{
	return shared_labels(name, domain) == domain->count;
}

/* RFC 4034 section 6.1 */
static bool sorts_before(const struct labels *a, const struct labels *b)
{
	const size_t at = shared_labels(a, b);

	if (at == a->count || at == b->count)
		return a->count < b->count;

	const dance_bytes x = a->each[at], y = b->each[at];
	const int order = memcmp(x.data, y.data, x.size < y.size ? x.size : y.size);

	return order != 0 ? order < 0 : x.size < y.size;
}

/* RFC 4034 section 4.1.2 */
static bool lists(const struct nsec *nsec, unsigned type)
{
	dance_bytes rest = nsec->types, bits;
	uint8_t window;

	while (cursor_byte(&rest, &window) && cursor_vector(&rest, 1, &bits))
		if (window == type >> 8 && (type & 0xff) / 8 < bits.size)
			return bits.data[(type & 0xff) / 8] & 0x80 >> type % 8;
	return false;
}

static bool is_delegation(const struct nsec *nsec)
{
	return lists(nsec, ns_t_ns) && !lists(nsec, ns_t_soa);
}

/* It says nothing of the names below a delegation or a DNAME. The zone's last wraps to its apex. */
static bool covers(const struct nsec *nsec, const struct labels *name)
{
	if (!sorts_before(&nsec->owner, name) || (is_at_or_below(name, &nsec->owner) &&
						  (is_delegation(nsec) || lists(nsec, ns_t_dname))))
		return false;
	return sorts_before(&nsec->owner, &nsec->next) ? sorts_before(name, &nsec->next)
						       : is_at_or_below(name, &nsec->next);
}

static bool shows_no_data(const struct nsec *nsec, const struct labels *name, unsigned type)
{
	if (covers(nsec, name))
		return is_at_or_below(&nsec->next, name); /* it has only names below it */
	return name->count == nsec->owner.count && is_at_or_below(name, &nsec->owner) &&
	       !lists(nsec, type) && !lists(nsec, ns_t_cname) &&
	       (type == ns_t_ds || !is_delegation(nsec));
}

enum shown {
	SHOWS_NOTHING,
	SHOWS_NO_NAME,
	SHOWS_NO_DATA
};

/* `encloser` is set to the number of labels of the name's closest ancestor that exists. */
static enum shown examine(ns_msg *message, const struct labels *name, unsigned type,
			  size_t *encloser)
{
	enum shown shown = SHOWS_NOTHING;
	struct nsec nsec;
	ns_rr record;

	for (int i = 0; ns_parserr(message, ns_s_ns, i, &record) == 0; i++) {
		if (record.type != ns_t_nsec || !read_nsec(&nsec, message, &record))
			continue;
		if (shows_no_data(&nsec, name, type))
			return SHOWS_NO_DATA;
		if (!covers(&nsec, name))
			continue;
		shown = SHOWS_NO_NAME;
		if (shared_labels(name, &nsec.owner) > *encloser)
			*encloser = shared_labels(name, &nsec.owner);
		if (shared_labels(name, &nsec.next) > *encloser)
			*encloser = shared_labels(name, &nsec.next);
	}
	return shown;
}

bool denial_is_proved(ns_msg *message, const char *name, unsigned type)
{
	struct labels asked;
	size_t encloser = 0;

	if (!read_text(&asked, name))
		return false;

	const enum shown shown = examine(message, &asked, type, &encloser);

	if (shown != SHOWS_NO_NAME)
		return shown == SHOWS_NO_DATA;
	asked.each[encloser] = BYTES("*");
	asked.count = encloser + 1;
	return examine(message, &asked, type, &encloser) != SHOWS_NOTHING;
}
