/* From a name, through its aliases, to ServiceMode records (RFC 9460 section 3). */
#include "base/cursor.h"
#include "svcb/query.h"
#include "svcb/set.h"
#include "verify/loop.h"
#include "verify/pending.h"

#include <stdio.h>
#include <stdlib.h>

enum {
	MAX_ALIASES = 8
};

struct search {
	dance_svcb *svcb;
	struct question question;
	unsigned aliases;
	bool any_unsigned;

	/* in an event loop */
	struct ready_callback on_ready;
	struct pending *pending;
};

/* Returns false, as the search is over. `sentence` may be the set's own message. */
static bool conclude(const struct search *search, dance_svcb_state state, const char *sentence)
{
	struct error_report *const report = &search->svcb->report;
	char copy[sizeof(report->message)];

	snprintf(copy, sizeof(copy), "%s", sentence);
	snprintf(report->message, sizeof(report->message), "%s%s: %.340s", search->question.name,
		 search->aliases > 0 ? " (through an alias)" : "", copy);
	search->svcb->state = state;
	search->svcb->is_signed = !search->any_unsigned;
	stpcpy(search->svcb->owner, search->question.name);
	return false;
}

static bool take_records(const struct search *search, dance_bytes framed)
{
	dance_svcb *const svcb = search->svcb;
	struct buffer list = {0};
	char sentence[sizeof(svcb->report.message)];

	for (dance_bytes rdata; cursor_vector(&framed, 2, &rdata);)
		buffer_add(&list, &rdata, sizeof(rdata));
	if (list.failed)
		report_no_memory(&svcb->report);
	else
		set_fill(svcb, (const void *)list.data, list.size / sizeof(dance_bytes));
	buffer_free(&list);
	if (svcb->report.error == DANCE_OK)
		return true;
	if (svcb->report.error == DANCE_E_MEMORY)
		return conclude(search, DANCE_SVCB_FAILED, svcb->report.message);
	snprintf(sentence, sizeof(sentence), "a record is malformed: %.300s", svcb->report.message);
	return conclude(search, DANCE_SVCB_UNUSABLE, sentence);
}

static bool follow(struct search *search, const dance_svcb_record *alias)
{
	char name[DANCE_NAME_SIZE];
	const bool is_root = strcmp(alias->target, ".") == 0;
	const bool is_name = dance_name_normalize(name, alias->target) == DANCE_OK;

	set_clear(search->svcb);
	if (is_root) /* section 2.5.1 */
		return conclude(search, DANCE_SVCB_UNUSABLE, "it says that there is no service");
	if (!is_name)
		return conclude(search, DANCE_SVCB_UNUSABLE, "its alias is not a host's name");
	if (++search->aliases > MAX_ALIASES)
		return conclude(search, DANCE_SVCB_UNUSABLE,
				"the aliases loop, or are more than 8");
	memcpy(search->question.name, name, strlen(name) + 1);
	return true;
}

static bool interpret(struct search *search, const struct answer *answer)
{
	dance_bytes framed;
	const dance_svcb_state state = query_outcome(answer, &framed);

	if (state == DANCE_SVCB_ABSENT)
		return conclude(search, state, "there is no such record");
	if (state != DANCE_SVCB_FOUND || answer == NULL)
		return conclude(search, state,
				answer != NULL ? answer_sentence(answer) : "out of memory");
	if (!take_records(search, framed))
		return false;
	search->any_unsigned |= answer->reason == DANCE_DNS_UNSIGNED;
	if (set_alias(search->svcb) != NULL)
		return follow(search, set_alias(search->svcb));
	return conclude(search, state,
			search->any_unsigned ? "found, but unsigned" : "found, and signed");
}

/* Takes the answer. True if it leads to another question. */
static bool step(struct search *search, struct answer *answer)
{
	const bool more = interpret(search, answer);

	answer_release(answer);
	return more;
}

static dance_error begin(struct search *search, dance_svcb **svcb, dance_verifier *verifier,
			 const char *name, dance_svcb_type type)
{
	*search = (struct search){.question = {.verifier = verifier, .type = (uint16_t)type}};

	const dance_error error = set_new(
		svcb, verifier != NULL && (type == DANCE_TYPE_SVCB || type == DANCE_TYPE_HTTPS) &&
			      dance_name_normalize(search->question.name, name) == DANCE_OK);

	if (error == DANCE_OK)
		search->svcb = *svcb;
	return error;
}

dance_error dance_svcb_lookup(dance_svcb **svcb, dance_verifier *verifier, const char *name,
			      dance_svcb_type type)
{
	struct search search;
	const dance_error error = begin(&search, svcb, verifier, name, type);

	while (error == DANCE_OK && step(&search, query_block(&search.question)))
		continue;
	return error;
}

dance_error dance_oots_lookup(dance_svcb **svcb, dance_verifier *verifier, const char *nameserver)
{
	/* What is cut short here is still too long to be a name. */
	char owner[DANCE_NAME_SIZE + 8];

	snprintf(owner, sizeof(owner), "_dns.%s", nameserver != NULL ? nameserver : "");
	return dance_svcb_lookup(svcb, verifier, strcmp(owner, "_dns.") != 0 ? owner : NULL,
				 DANCE_TYPE_SVCB);
}

static void end_search(struct search *search)
{
	search->svcb->search = NULL;
	verifier_release(search->question.verifier);
	free(search);
}

static void cancel(struct search *search)
{
	pending_cancel(search->pending);
	end_search(search);
}

static void on_answer(void *context, struct answer *answer);

/* Goes as far as the cache allows. True if it now waits for a lookup. */
static bool advance(struct search *search)
{
	struct question *const question = &search->question;

	for (struct answer *answer; query_at_once(question, &answer);)
		if (!step(search, answer))
			return false;
	search->svcb->state = DANCE_SVCB_PENDING;
	search->pending =
		pending_start(question->verifier->dns->lookups, question->name, question->type,
			      &question->hash, search->on_ready.loop, on_answer, search);
	return search->pending != NULL || step(search, NULL);
}

static void on_answer(void *context, struct answer *answer)
{
	struct search *const search = context;
	const struct ready_callback on_ready = search->on_ready;

	if (step(search, answer) && advance(search))
		return;
	end_search(search);
	on_ready.ready(on_ready.context);
}

dance_error dance_svcb_lookup_start(dance_svcb **svcb, dance_verifier *verifier, dance_loop *loop,
				    const char *name, dance_svcb_type type, dance_ready_fn *ready,
				    void *context)
{
	struct search begun, *search;
	const dance_error error =
		begin(&begun, svcb, loop != NULL && ready != NULL ? verifier : NULL, name, type);

	if (error != DANCE_OK)
		return error;
	if ((search = malloc(sizeof(*search))) == NULL) {
		conclude(&begun, DANCE_SVCB_FAILED, "out of memory");
		return DANCE_OK;
	}
	*search = begun;
	verifier_hold(verifier);
	search->on_ready = (struct ready_callback){loop, ready, context};
	(*svcb)->search = search;
	(*svcb)->cancel = cancel;
	if (!advance(search))
		end_search(search);
	return DANCE_OK;
}
