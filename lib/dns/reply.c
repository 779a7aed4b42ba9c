#include "dns/reply.h"

#include "bounds.h"
#include "cursor.h"
#include "name.h"

#include <arpa/nameser.h>
#include <resolv.h>

static bool same_owner(const char *a, const char *b)
{
	while (*a != '\0' && ascii_lower(*a) == ascii_lower(*b))
		a++, b++;
	return *a == *b;
}

static void limit_ttl(struct reply *reply, uint64_t ttl)
{
	if (ttl < reply->ttl)
		reply->ttl = (uint32_t)ttl;
}

/* RFC 4035 section 5.3.3. The TTL on the wire is not signed, and libunbound passes it on. */
static bool limit_by_signature(struct reply *reply, dance_bytes rdata, time_t now)
{
	uint64_t skipped, original_ttl, expiration;

	if (!cursor_number(&rdata, 4, &skipped) || !cursor_number(&rdata, 4, &original_ttl) ||
	    !cursor_number(&rdata, 4, &expiration))
		return false;

	const uint32_t left = (uint32_t)expiration - (uint32_t)now; /* RFC 1982 arithmetic */

	limit_ttl(reply, original_ttl);
	limit_ttl(reply, left > INT32_MAX ? 0 : left);
	return true;
}

static bool limit_by_record(struct reply *reply, const ns_rr *record, time_t now)
{
	limit_ttl(reply, record->ttl);
	return record->type != ns_t_rrsig ||
	       limit_by_signature(reply, (dance_bytes){record->rdata, record->rdlength}, now);
}

/* An NS record's name may be compressed, and must outlive the message. */
static bool add_record(struct reply *reply, const ns_msg *message, const ns_rr *record)
{
	dance_bytes rdata = {record->rdata, record->rdlength};
	uint8_t name[NS_MAXCDNAME];

	if (record->type == ns_t_ns) {
		if (ns_name_unpack(ns_msg_base(*message), ns_msg_end(*message), record->rdata, name,
				   sizeof(name)) < 0)
			return false;
		for (rdata = (dance_bytes){name, 1}; name[rdata.size - 1] != 0;)
			rdata.size += name[rdata.size - 1] + 1U;
	}
	buffer_add_vector(&reply->records, 2, rdata);
	return true;
}

/* libunbound puts a CNAME chain in order, so one pass follows it. */
static bool read_answers(struct reply *reply, ns_msg *message, uint16_t type, time_t now)
{
	ns_rr question, record;

	if (ns_parserr(message, ns_s_qd, 0, &question) < 0)
		return false;
	for (int i = 0; i < ns_msg_count(*message, ns_s_an); i++) {
		if (ns_parserr(message, ns_s_an, i, &record) < 0 ||
		    !limit_by_record(reply, &record, now))
			return false;
		if (record.rr_class != ns_c_in || !same_owner(record.name, question.name))
			continue;
		if (record.type == type && !add_record(reply, message, &record))
			return false;
		if (record.type == ns_t_cname &&
		    ns_name_uncompress(ns_msg_base(*message), ns_msg_end(*message), record.rdata,
				       question.name, sizeof(question.name)) < 0)
			return false;
	}
	return true;
}

/* RFC 2308 section 5: a denial lasts as long as its SOA, and without one is not kept. */
static bool read_denial(struct reply *reply, ns_msg *message, time_t now)
{
	const int count = ns_msg_count(*message, ns_s_ns);
	ns_rr record;

	limit_ttl(reply, count > 0 ? MAX_NEGATIVE_TTL : 0);
	for (int i = 0; i < count; i++)
		if (ns_parserr(message, ns_s_ns, i, &record) < 0 ||
		    !limit_by_record(reply, &record, now))
			return false;
	return true;
}

bool reply_parse(struct reply *reply, dance_bytes message, uint16_t type, time_t now)
{
	ns_msg parsed;

	*reply = (struct reply){.ttl = MAX_TTL};
	if (message.size > NS_MAXMSG || ns_initparse(message.data, (int)message.size, &parsed) < 0)
		return false;

	const int rcode = ns_msg_getflag(parsed, ns_f_rcode);

	reply->answered = rcode == ns_r_noerror || rcode == ns_r_nxdomain;
	return read_answers(reply, &parsed, type, now) && !reply->records.failed &&
	       (reply->records.size > 0 || read_denial(reply, &parsed, now));
}
