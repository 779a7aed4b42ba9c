#include "dns/reply.h"

#include "base/bounds.h"
#include "base/cursor.h"
#include "base/name.h"
#include "dns/denial.h"

#include <arpa/nameser.h>
#include <resolv.h>
#include <stdlib.h>

enum {
	MAX_ALIASES = 16,
	MAX_SIGNERS = MAX_ALIASES + 1,
	SMALLEST_RECORD = 11
};

struct reader {
	struct reply *reply;
	ns_msg message;
	time_t now;
	ns_rr question; /* its name becomes that at the end of the aliases */
	uint8_t taken[NS_MAXMSG / SMALLEST_RECORD / 8 + 1]; /* a bit for each answer record */
};

/* The records of one owner and type in the answer section. */
struct set {
	size_t count;
	bool is_signed;
	uint8_t labels;           /* that its signature counts */
	char target[NS_MAXDNAME]; /* of an alias */
};

const char *reply_name_parent(const char *name)
{
	if (*name == '\0')
		return NULL;
	while (*name != '\0' && *name != '.')
		name += name[0] == '\\' && name[1] != '\0' ? 2 : 1;
	return *name == '.' ? name + 1 : name;
}

static bool same_name(const char *a, const char *b)
{
	while (*a != '\0' && ascii_lower(*a) == ascii_lower(*b))
		a++, b++;
	return *a == *b;
}

static bool expand(const struct reader *reader, const uint8_t *wire, char name[NS_MAXDNAME])
{
	return dn_expand(ns_msg_base(reader->message), ns_msg_end(reader->message), wire, name,
			 NS_MAXDNAME) > 0;
}

static void lower(uint32_t *least, uint64_t value)
{
	if (value < *least)
		*least = (uint32_t)value;
}

static bool add_signer(struct reply *reply, const char *signer, const char *owner)
{
	size_t count = 0;

	while (owner != NULL && !same_name(owner, signer))
		owner = reply_name_parent(owner);
	for (const char *known = NULL; (known = buffer_next_string(&reply->signers, known)) != NULL;
	     count++)
		if (same_name(known, signer))
			return true;
	/* A signature from outside the owner's zones can't be the one that was validated. */
	if (owner != NULL)
		buffer_add_string(&reply->signers, signer);
	return count < MAX_SIGNERS;
}

/* RFC 4035 section 5.3.3. The TTL on the wire is not signed, and libunbound passes it on. */
static bool read_signature(struct reader *reader, const ns_rr *record)
{
	dance_bytes rdata = {record->rdata, record->rdlength};
	uint64_t skipped, original_ttl, expiration;
	char signer[NS_MAXDNAME];

	if (!cursor_number(&rdata, 4, &skipped) || !cursor_number(&rdata, 4, &original_ttl) ||
	    !cursor_number(&rdata, 4, &expiration) || !cursor_number(&rdata, 6, &skipped) ||
	    rdata.size == 0 || !expand(reader, rdata.data, signer))
		return false;

	const uint32_t left = (uint32_t)expiration - (uint32_t)reader->now; /* RFC 1982 */

	lower(&reader->reply->signed_for, left > INT32_MAX ? 0 : left);
	lower(&reader->reply->ttl, reader->reply->signed_for);
	lower(&reader->reply->ttl, original_ttl);
	if (ns_get16(record->rdata) == ns_t_tlsa) {
		const uint32_t whole = original_ttl < MAX_TTL ? (uint32_t)original_ttl : MAX_TTL;

		reader->reply->age = whole > record->ttl ? whole - record->ttl : 0;
	}
	reader->reply->algorithm = record->rdata[2];
	return add_signer(reader->reply, signer, record->name);
}

static bool bound_life(struct reader *reader, const ns_rr *record)
{
	lower(&reader->reply->ttl, record->ttl);
	return record->type != ns_t_rrsig || read_signature(reader, record);
}

/* A signature belongs to the set that it covers. */
static unsigned set_type(const ns_rr *record)
{
	return record->type == ns_t_rrsig && record->rdlength >= 2 ? ns_get16(record->rdata)
								   : record->type;
}

/* An NS record's name may be compressed, and must outlive the message. */
static bool add_record(struct reader *reader, const ns_rr *record)
{
	dance_bytes rdata = {record->rdata, record->rdlength};
	uint8_t name[NS_MAXCDNAME];

	if (record->type == ns_t_ns) {
		if (ns_name_unpack(ns_msg_base(reader->message), ns_msg_end(reader->message),
				   record->rdata, name, sizeof(name)) < 0)
			return false;
		for (rdata = (dance_bytes){name, 1}; name[rdata.size - 1] != 0;)
			rdata.size += name[rdata.size - 1] + 1U;
	}
	buffer_add_vector(&reader->reply->records, 2, rdata);
	return true;
}

static bool take_record(struct reader *reader, const ns_rr *record, struct set *set)
{
	if (!bound_life(reader, record))
		return false;
	if (record->type == ns_t_rrsig) {
		set->labels = record->rdata[3];
		return set->is_signed = true;
	}
	set->count++;
	if (record->type == ns_t_cname || record->type == ns_t_dname)
		return set->count == 1 && record->rdlength > 0 &&
		       expand(reader, record->rdata, set->target);
	return add_record(reader, record);
}

/* The set may be empty. False if it is malformed, or is a signature alone. */
static bool take_set(struct reader *reader, const char *owner, unsigned type, struct set *set)
{
	ns_rr record;

	set->count = 0;
	set->is_signed = false;
	set->labels = NOT_BY_WILDCARD;
	for (int i = 0; i < ns_msg_count(reader->message, ns_s_an); i++) {
		if (ns_parserr(&reader->message, ns_s_an, i, &record) < 0 ||
		    record.rr_class != ns_c_in)
			return false;
		if (set_type(&record) != type || !same_name(record.name, owner))
			continue;
		reader->taken[i / 8] |= (uint8_t)(1 << i % 8);
		if (!take_record(reader, &record, set))
			return false;
	}
	return set->count > 0 || !set->is_signed;
}

/* The highest DNAME above `name` is the one that a nameserver would meet. NULL if there is none. */
static const char *find_dname_owner(struct reader *reader, const char *name)
{
	const char *highest = NULL;
	ns_rr record;

	for (int i = 0; ns_parserr(&reader->message, ns_s_an, i, &record) == 0; i++)
		for (const char *above = name;
		     record.type == ns_t_dname && (above = reply_name_parent(above)) != NULL;)
			if (same_name(record.name, above) && (highest == NULL || above > highest))
				highest = above;
	return highest;
}

/* RFC 6672 section 5.3.1: the CNAME that a DNAME makes is not signed, so it must be just that. */
static bool take_dname(struct reader *reader, const char *name, const char *owner,
		       struct set *cname)
{
	const size_t kept = (size_t)(owner - name);
	struct set dname;

	if (!take_set(reader, owner, ns_t_dname, &dname) || cname->count == 0 ||
	    strlen(cname->target) < kept)
		return false;
	for (size_t i = 0; i < kept; i++)
		if (ascii_lower(name[i]) != ascii_lower(cname->target[i]))
			return false;
	cname->is_signed = dname.is_signed;
	return same_name(cname->target + kept, dname.target);
}

static void add_to_route(struct reply *reply, const char *name, const struct set *set)
{
	const bool is_question = reply->route.size == 0;
	unsigned labels = 0;

	for (const char *above = name; (above = reply_name_parent(above)) != NULL;)
		labels++;
	buffer_add_number(&reply->route, 1, set->labels < labels ? set->labels : NOT_BY_WILDCARD);
	for (; !is_question && *name != '\0'; name++)
		buffer_add_number(&reply->route, 1, (uint8_t)ascii_lower(*name));
	buffer_add_string(&reply->route, "");
}

/* Leaves `name` at the end of the aliases. */
static bool take_aliases(struct reader *reader, char name[NS_MAXDNAME])
{
	struct set cname;

	for (int aliases = 0; aliases <= MAX_ALIASES; aliases++) {
		const char *const dname_owner = find_dname_owner(reader, name);

		if (!take_set(reader, name, ns_t_cname, &cname) ||
		    (dname_owner != NULL && !take_dname(reader, name, dname_owner, &cname)))
			return false;
		if (cname.count == 0)
			return true;
		reader->reply->signed_whole &= cname.is_signed;
		add_to_route(reader->reply, name, &cname);
		stpcpy(name, cname.target);
	}
	return false;
}

static bool has_taken_all(const struct reader *reader)
{
	for (int i = 0; i < ns_msg_count(reader->message, ns_s_an); i++)
		if (!(reader->taken[i / 8] & 1 << i % 8))
			return false;
	return true;
}

static bool read_answers(struct reader *reader, uint16_t type)
{
	ns_rr *const question = &reader->question;
	struct set last;

	if (ns_msg_count(reader->message, ns_s_qd) != 1 ||
	    ns_parserr(&reader->message, ns_s_qd, 0, question) < 0 ||
	    question->rr_class != ns_c_in || question->type != type ||
	    !take_aliases(reader, question->name) || !take_set(reader, question->name, type, &last))
		return false;
	reader->reply->signed_whole &= last.count == 0 || last.is_signed;
	add_to_route(reader->reply, question->name, &last);
	return has_taken_all(reader) && !reader->reply->route.failed;
}

/*
 * A denial rests on the NSEC records here, and so does any answer that a wildcard made. A denial
 * also lasts only as long as its SOA, and without one is not kept (RFC 2308 section 5).
 */
static bool read_proofs(struct reader *reader, bool is_denial)
{
	bool has_soa = false, has_nsec = false, has_nsec3 = false;
	ns_rr record;

	for (int i = 0; i < ns_msg_count(reader->message, ns_s_ns); i++) {
		if (ns_parserr(&reader->message, ns_s_ns, i, &record) < 0 ||
		    record.rr_class != ns_c_in)
			return false;

		const unsigned type = set_type(&record);
		const bool is_proof = type == ns_t_nsec || type == ns_t_nsec3;

		if (!is_proof && type != ns_t_soa && type != ns_t_ns)
			return false;
		if ((is_proof || (is_denial && type == ns_t_soa)) && !bound_life(reader, &record))
			return false;
		has_soa |= record.type == ns_t_soa;
		has_nsec |= record.type == ns_t_nsec;
		has_nsec3 |= record.type == ns_t_nsec3;
		if (record.type == ns_t_nsec3 && record.rdlength >= 4) {
			reader->reply->opt_out |= record.rdata[1] & 1;
			reader->reply->iterations = (uint16_t)ns_get16(record.rdata + 2);
		}
	}
	if (is_denial) {
		lower(&reader->reply->ttl, has_soa ? MAX_NEGATIVE_TTL : 0);
		reader->reply->signed_whole &=
			has_nsec ? denial_is_proved(&reader->message, reader->question.name,
						    reader->question.type)
				 : has_nsec3;
	}
	return true;
}

bool reply_parse(struct reply *reply, dance_bytes message, uint16_t type, time_t now)
{
	struct reader reader = {.reply = reply, .now = now};

	*reply = (struct reply){.ttl = MAX_TTL, .signed_for = INT32_MAX, .signed_whole = true};
	if (message.size > NS_MAXMSG ||
	    ns_initparse(message.data, (int)message.size, &reader.message) < 0)
		return false;

	const int rcode = ns_msg_getflag(reader.message, ns_f_rcode);

	reply->answered = rcode == ns_r_noerror || rcode == ns_r_nxdomain;
	return read_answers(&reader, type) && !reply->records.failed &&
	       (reply->records.size == 0 || rcode == ns_r_noerror) &&
	       read_proofs(&reader, reply->records.size == 0) && !reply->signers.failed;
}

static int compare_records(const void *first, const void *second)
{
	const dance_bytes *const a = first, *const b = second;
	const int order = memcmp(a->data, b->data, a->size < b->size ? a->size : b->size);

	return order != 0 ? order : (a->size > b->size) - (a->size < b->size);
}

bool reply_sort_records(struct reply *reply)
{
	dance_bytes *const records = calloc(reply->records.size / 2 + 1, sizeof(*records));
	dance_bytes rest = buffer_bytes(&reply->records);
	struct buffer sorted = {0};
	size_t count = 0;

	if (records == NULL)
		return false;
	while (cursor_vector(&rest, 2, &records[count]))
		count++;
	qsort(records, count, sizeof(*records), compare_records);
	for (size_t i = 0; i < count; i++)
		buffer_add_vector(&sorted, 2, records[i]);
	free(records);
	buffer_free(&reply->records);
	reply->records = sorted;
	return !sorted.failed;
}

void reply_free(struct reply *reply)
{
	buffer_free(&reply->route);
	buffer_free(&reply->records);
	buffer_free(&reply->signers);
}
