/* What DNS said of one name: secure records, or why there are none. */
#ifndef DNS_ANSWER_H
#define DNS_ANSWER_H

#include "base/list.h"
#include "base/table.h"

#include <dance/dance.h>
#include <stdatomic.h>

struct answer {
	/* The cache's, under its lock. They are here so that a name costs one allocation. */
	struct table_entry entry;
	struct list link;
	void *attachment;
	int64_t refresh_at;
	bool known;

	bool from_fallback;  /* its zone has a primary, which did not give it */
	uint16_t route_size; /* of what follows the records; see answer_route */
	atomic_uint epoch;   /* no change up to this one bears on it; see changes.h */
	atomic_uint references;
	dance_reason reason; /* DANCE_AUTHENTICATED when there are records */
	uint32_t size;
	uint32_t age;           /* as in struct reply */
	int64_t asked, expires; /* on the steady clock; its TTL runs from one to the other */
	uint8_t data[];         /* each RDATA after its two-byte length; or a sentence */
};

struct answer *answer_new(dance_bytes framed_records, int64_t expires);
struct answer *answer_new_with_route(dance_bytes framed_records, dance_bytes route,
				     int64_t expires);
struct answer *answer_new_refusal(dance_reason reason, int64_t expires, const char *format, ...)
	__attribute__((format(printf, 3, 4)));
/* A refusal that has records after its sentence, for those who want only a hint. */
struct answer *answer_new_unsigned(const char *sentence, dance_bytes framed_records,
				   int64_t expires);
struct answer *answer_hold(struct answer *answer);
void answer_release(struct answer *answer);

dance_bytes answer_records(const struct answer *answer);
/* As in struct reply. It is empty if no alias or wildcard led to the records. */
dance_bytes answer_route(const struct answer *answer);
dance_bytes answer_unsigned_records(const struct answer *answer);
const char *answer_sentence(const struct answer *answer);

#endif
