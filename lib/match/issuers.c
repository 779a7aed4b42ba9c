#include "match/issuers.h"

#include "base/cursor.h"
#include "base/list.h"

#include <stdlib.h>

/* Bytes that are no certificate are a stranger like any other, and give NULL. */
static struct issuer *add(struct issuers *issuers, dance_bytes der, enum origin origin,
			  size_t position)
{
	struct issuer *const added = &issuers->all[issuers->count];

	for (struct issuer *known = issuers->all; known < added; known++)
		if (bytes_equal(known->candidate.cert.der, der))
			return known;
	if (!cert_parse(&added->candidate.cert, der))
		return NULL;
	added->candidate.origin = origin;
	added->candidate.position = position;
	issuers->count++;
	return added;
}

/* RFC 7671 section 5.2.2 */
static bool holds_an_issuer(const dance_record *record)
{
	return (record->usage == DANCE_DANE_TA || record->usage == DANCE_PKIX_TA) &&
	       record->selector == SELECT_CERT && record->matching == MATCH_FULL &&
	       record->outcome != DANCE_RECORD_UNUSABLE;
}

static bool needs_store(const dance_record *records, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (records[i].usage <= DANCE_PKIX_EE && records[i].outcome == DANCE_RECORD_UNTRIED)
			return true;
	return false;
}

static void add_stored_issuers_of(struct issuers *issuers, const struct cert *child)
{
	for (size_t i = 0; i < issuers->rules->ca_count; i++) {
		const struct cert *const ca = &issuers->rules->cas[i];
		struct issuer *const added = bytes_equal(ca->subject, child->issuer)
						     ? add(issuers, ca->der, FROM_STORE, 0)
						     : NULL;

		if (added != NULL)
			added->in_store = true;
	}
}

struct issuers *issuers_new(const struct candidate *leaf, const dance_bytes *presented,
			    size_t count, const dance_record *records, size_t record_count,
			    const struct match_rules *rules)
{
	const bool with_store = needs_store(records, record_count);
	const size_t most = count + record_count + (with_store ? rules->ca_count : 0);
	struct issuers *const issuers = calloc(1, sizeof(*issuers) + most * sizeof(struct issuer));

	if (issuers == NULL)
		return NULL;
	issuers->rules = rules;
	issuers->work_left = MAX_WORK - candidate_work(leaf);
	for (size_t i = 1; i < count; i++)
		add(issuers, presented[i], FROM_CLIENT, i);
	for (size_t i = 0; i < record_count; i++)
		if (holds_an_issuer(&records[i]))
			add(issuers, records[i].data, FROM_DNS, 0);
	/* Only those that could be on a path, so that a large store does not slow the search. */
	if (with_store)
		add_stored_issuers_of(issuers, &leaf->cert);
	for (size_t i = 0; with_store && i < issuers->count; i++)
		add_stored_issuers_of(issuers, &issuers->all[i].candidate.cert);
	if ((issuers->links = calloc(issuers->count + 1, issuers->count + 1)) != NULL)
		return issuers;
	free(issuers);
	return NULL;
}

void issuers_free(struct issuers *issuers)
{
	if (issuers == NULL)
		return;
	for (size_t i = 0; i < issuers->count; i++)
		candidate_release(&issuers->all[i].candidate);
	free(issuers->links);
	free(issuers);
}

bool issuers_charge(struct issuers *issuers, size_t work, struct finding *finding)
{
	if (work <= issuers->work_left) {
		issuers->work_left -= work;
		return true;
	}
	issuers->work_left = 0;
	return finding_set(finding, DANCE_OVER_LIMIT,
			   "finding a valid path takes more than the work that one client may "
			   "cost, which is about 150 signature checks with P-256");
}

static bool examine(struct issuers *issuers, struct candidate *candidate, struct finding *flaw)
{
	return candidate_screen(candidate, flaw) &&
	       issuers_charge(issuers, candidate_work(candidate), flaw) &&
	       candidate_examine(candidate, issuers->rules->least_strength, flaw) &&
	       candidate_examine_for_path(candidate, USE_AS_CA, flaw);
}

bool issuers_examine(struct issuers *issuers, struct issuer *issuer, struct finding *finding)
{
	if (issuer->examined == UNTRIED)
		issuer->examined =
			examine(issuers, &issuer->candidate, &issuer->flaw) ? PASSED : FAILED;
	if (issuer->examined == FAILED)
		*finding = issuer->flaw;
	return issuer->examined == PASSED;
}

static size_t index_of(const struct issuers *issuers, const struct candidate *candidate)
{
	const bool is_leaf = candidate->origin == FROM_CLIENT && candidate->position == 0;

	return is_leaf ? issuers->count
		       : (size_t)(CONTAINER(candidate, struct issuer, candidate) - issuers->all);
}

bool issuers_check_link(struct issuers *issuers, const struct candidate *child,
			const struct candidate *issuer, struct finding *finding)
{
	uint8_t *const link = &issuers->links[index_of(issuers, child) * issuers->count +
					      index_of(issuers, issuer)];

	if (*link == LINK_UNCHECKED) {
		if (!issuers_charge(issuers, path_link_work(child, issuer), finding))
			return false;
		*link = (uint8_t)path_check_link(child, issuer);
	}
	if (*link == LINK_SIGNED)
		return true;
	/* Wording it reads the certificate again. */
	return issuers_charge(issuers, candidate_work(child) / 8, finding) &&
	       candidate_blame(child, finding, DANCE_BAD_PATH, "%s",
			       *link == LINK_OTHER_KEY_ID
				       ? "has an authority key identifier that is not its issuer's"
				       : "has a signature that its issuer's key did not make");
}
