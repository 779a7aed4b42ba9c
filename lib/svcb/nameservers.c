/* A zone's nameservers and their addresses, for a resolver that is to act on their weights. */
#include "base/cursor.h"
#include "svcb/query.h"
#include "svcb/rdata.h"

#include <arpa/inet.h>
#include <arpa/nameser.h>

enum {
	MAX_NAMESERVERS = 32 /* each costs the caller several lookups */
};

struct listing {
	dance_verifier *verifier;
	dance_nameserver_fn *found;
	void *context;
};

static size_t list_addresses(const struct listing *listing, struct question *question, int family)
{
	char text[INET6_ADDRSTRLEN];
	dance_bytes records;
	size_t count = 0;

	question->type = family == AF_INET ? ns_t_a : ns_t_aaaa;

	struct answer *const answer = query_block(question);

	query_outcome(answer, &records);
	for (dance_bytes address; cursor_vector(&records, 2, &address);) {
		if (address.size != (family == AF_INET ? NS_INADDRSZ : NS_IN6ADDRSZ))
			continue;
		listing->found(listing->context, question->name,
			       inet_ntop(family, address.data, text, sizeof(text)));
		count++;
	}
	answer_release(answer);
	return count;
}

/* A name with odd characters is passed over, so the caller may write any that it gets to a file. */
static void list_nameserver(const struct listing *listing, dance_bytes rdata)
{
	struct question question = {.verifier = listing->verifier};
	struct buffer text = {0};

	if (rdata_take_name(&text, &rdata) && !text.failed &&
	    dance_name_normalize(question.name, buffer_text(&text)) == DANCE_OK) {
		const size_t count = list_addresses(listing, &question, AF_INET);

		if (count + list_addresses(listing, &question, AF_INET6) == 0)
			listing->found(listing->context, question.name, NULL);
	}
	buffer_free(&text);
}

dance_svcb_state dance_oots_nameservers(dance_verifier *verifier, const char *zone,
					dance_nameserver_fn *found, void *context)
{
	struct question question = {.verifier = verifier, .type = ns_t_ns};
	dance_bytes records, rdata;

	if (verifier == NULL || found == NULL ||
	    dance_name_normalize(question.name, zone) != DANCE_OK)
		return DANCE_SVCB_FAILED;

	struct answer *const answer = query_block(&question);
	const dance_svcb_state state = query_outcome(answer, &records);

	for (int i = 0; i < MAX_NAMESERVERS && cursor_vector(&records, 2, &rdata); i++)
		list_nameserver(&(struct listing){verifier, found, context}, rdata);
	answer_release(answer);
	return state;
}
