#include "match/chain.h"

#include "base/cursor.h"

/* When several attempts fail, the one that got furthest explains the refusal. */
enum reach {
	REACHED_NOTHING,
	REACHED_DEAD_END,
	REACHED_ISSUER,
	REACHED_ANCHOR
};

struct search {
	struct chain *chain;
	const dance_record *record;
	const dance_record *const *keys; /* in place of that, for bare keys */
	size_t key_count, keys_work;
	struct path path;
	enum reach reach;
	bool over;
};

static struct candidate *top(const struct search *search)
{
	return search->path.certs[search->path.length - 1];
}

/* A failure on the way says nothing of a record that names no certificate in sight. */
static void note_failure(struct search *search, enum reach reach, const struct finding *finding)
{
	struct chain *const chain = search->chain;

	search->over = finding->reason == DANCE_INTERNAL_ERROR || chain->issuers->work_left == 0;
	if (search->over || reach == REACHED_ANCHOR ||
	    (reach > search->reach && chain->finding.reason != DANCE_NO_MATCH)) {
		chain->finding = *finding;
		chain->record = search->record;
		search->reach = reach;
	}
}

static bool charge(struct search *search, size_t work)
{
	struct finding finding;

	if (!search->over && !issuers_charge(search->chain->issuers, work, &finding))
		note_failure(search, REACHED_NOTHING, &finding);
	return !search->over;
}

/* A bare key's link has been checked already, and is not one of the issuers'. */
static void find_unsigned_link(const struct search *search, struct finding *finding)
{
	const size_t links = search->path.length - (search->keys != NULL ? 2 : 1);

	for (size_t i = links; i > 0; i--)
		if (!issuers_check_link(search->chain->issuers, search->path.certs[i - 1],
					search->path.certs[i], finding))
			return;
}

static void validate(struct search *search)
{
	struct chain *const chain = search->chain;
	struct finding finding = {0};

	if (path_check_fields(&search->path, &chain->validity, &finding) &&
	    issuers_charge(chain->issuers, path_work(&search->path), &finding) &&
	    path_validate(&search->path, chain->name, &finding)) {
		finding_set(&chain->finding, DANCE_AUTHENTICATED, "");
		chain->record = search->record;
		search->over = true;
		return;
	}
	if (finding.unsigned_link)
		find_unsigned_link(search, &finding);
	note_failure(search, REACHED_ANCHOR, &finding);
}

/*
 * No key may return. That ends loops and keeps the leaf from being its own anchor. It also stops a
 * forged copy of the anchor lower down, at which GnuTLS would cut the path short.
 */
static bool is_on_path(const struct search *search, dance_bytes spki)
{
	for (size_t i = 0; i < search->path.length; i++)
		if (bytes_equal(search->path.certs[i]->cert.spki, spki))
			return true;
	return false;
}

/* A key that did not sign the path's top is simply some other anchor's. */
static void try_made_anchor(struct search *search, struct candidate *anchor)
{
	struct finding finding;

	if (!candidate_screen(anchor, &finding) || !candidate_examine(anchor, 0, &finding) ||
	    path_check_link(top(search), anchor) != LINK_SIGNED)
		return;
	search->path.certs[search->path.length++] = anchor;
	if (candidate_check_strength(anchor, search->chain->issuers->rules->least_strength,
				     &finding))
		validate(search);
	else
		note_failure(search, REACHED_ANCHOR, &finding);
	search->path.certs[--search->path.length] = NULL;
}

/* GnuTLS validates only against certificates, so the key is put in one with no constraints. */
static void try_bare_key(struct search *search)
{
	struct candidate anchor = {.origin = FROM_DNS};
	struct buffer der = {0};
	struct finding finding;

	cert_write_issuer(&der, &top(search)->cert, search->record->data);
	if (!der.failed && cert_parse(&anchor.cert, buffer_bytes(&der))) {
		try_made_anchor(search, &anchor);
	} else {
		finding_set(&finding, DANCE_INTERNAL_ERROR, "out of memory");
		note_failure(search, REACHED_NOTHING, &finding);
	}
	candidate_release(&anchor);
	buffer_free(&der);
}

static void try_bare_keys(struct search *search)
{
	if (!charge(search,
		    search->keys_work + search->key_count * 2 * candidate_work(top(search))))
		return;
	for (size_t i = 0; i < search->key_count && !search->over; i++) {
		search->record = search->keys[i];
		if (!is_on_path(search, search->record->data))
			try_bare_key(search);
	}
}

static bool is_at_hand(const struct issuer *issuer, const dance_record *record)
{
	return record->usage != DANCE_DANE_TA || issuer->candidate.origin != FROM_STORE;
}

static bool could_issue(const struct search *search, const struct issuer *issuer)
{
	return is_at_hand(issuer, search->record) &&
	       bytes_equal(issuer->candidate.cert.subject, top(search)->cert.issuer);
}

static bool names(const dance_record *record, struct candidate *candidate)
{
	return tlsa_matches(record, &candidate->cert, &candidate->digests);
}

static void extend(struct search *search, bool named_below);

/* Among namesakes the signature is checked at once, so that the wrong ones lead nowhere. */
static void try_issuer(struct search *search, struct issuer *issuer, bool has_namesakes,
		       bool named_below)
{
	struct issuers *const issuers = search->chain->issuers;
	struct candidate *const cert = &issuer->candidate;
	const bool named = named_below || (search->keys == NULL && names(search->record, cert));
	struct finding finding;

	if (!charge(search, 1 + cert->cert.spki.size / 256) || is_on_path(search, cert->cert.spki))
		return;
	if (!issuers_examine(issuers, issuer, &finding) ||
	    (has_namesakes && !issuers_check_link(issuers, top(search), cert, &finding))) {
		/* A namesake that merely did not sign says less than a flaw in what was named. */
		note_failure(search,
			     named && !named_below && issuer->examined == FAILED ? REACHED_ANCHOR
										 : REACHED_ISSUER,
			     &finding);
		return;
	}
	search->path.certs[search->path.length++] = cert;
	if (named && (search->record->usage == DANCE_DANE_TA || issuer->in_store))
		validate(search);
	else /* RFC 7671 section 5.4: a PKIX-TA record may name a CA above one that is trusted. */
		extend(search, named);
	search->path.length--;
}

static void note_dead_end(struct search *search)
{
	struct finding finding;

	if (search->reach != REACHED_NOTHING || search->chain->finding.reason == DANCE_NO_MATCH)
		return;
	candidate_blame(top(search), &finding, DANCE_BAD_PATH,
			"has an issuer that is, byte for byte, the subject of no certificate at "
			"hand, so %.80s",
			search->chain->finding.note);
	note_failure(search, REACHED_DEAD_END, &finding);
}

static void extend(struct search *search, bool named_below)
{
	struct issuers *const issuers = search->chain->issuers;
	struct finding finding;
	size_t count = 0;

	if (!charge(search, 1 + issuers->count * (64 + top(search)->cert.issuer.size) / 8192))
		return;
	if (search->path.length == MAX_PATH_LENGTH) {
		finding_set(&finding, DANCE_OVER_LIMIT,
			    "the path is longer than " QUOTED(MAX_PATH_LENGTH) " certificates");
		note_failure(search, REACHED_ANCHOR, &finding);
		return;
	}
	for (size_t i = 0; i < issuers->count; i++)
		count += could_issue(search, &issuers->all[i]);
	if (count == 0)
		note_dead_end(search);
	for (size_t i = 0; i < issuers->count && !search->over; i++)
		if (could_issue(search, &issuers->all[i]))
			try_issuer(search, &issuers->all[i], count > 1, named_below);
	/* Last, since a key in DNS nearly always signed the highest certificate that was sent. */
	if (search->keys != NULL)
		try_bare_keys(search);
}

static const struct issuer *find_named(const struct chain *chain, const dance_record *record)
{
	for (size_t i = 0; i < chain->issuers->count; i++) {
		struct issuer *const issuer = &chain->issuers->all[i];

		if (is_at_hand(issuer, record) && names(record, &issuer->candidate))
			return issuer;
	}
	return NULL;
}

/* Sets what is to be said if no path turns up. False if none can. */
static bool expect_failure(struct chain *chain, const dance_record *record)
{
	const bool dane = record->usage == DANCE_DANE_TA;

	if (record->usage == DANCE_PKIX_EE && !names(record, chain->leaf))
		return finding_set(&chain->finding, DANCE_NO_MATCH,
				   "it names another certificate or key");
	if (record->usage == DANCE_PKIX_EE)
		return !finding_set(&chain->finding, DANCE_BAD_PATH,
				    "no path leads from the leaf to the CA store");

	const struct issuer *const named = find_named(chain, record);

	if (named == NULL || named->candidate.origin != FROM_CLIENT)
		finding_set(&chain->finding, DANCE_NO_MATCH,
			    record->matching == MATCH_FULL || !dane
				    ? "it names no issuer of the client's certificate"
				    : "it names no CA among the certificates that the client sent");
	else
		finding_set(&chain->finding, DANCE_BAD_PATH,
			    dane ? "no path leads from the leaf to the anchor"
				 : "no path leads through this CA to the CA store");
	return named != NULL;
}

void chain_search(struct chain *chain, const dance_record *record)
{
	struct search search = {chain, record, .path = {{chain->leaf}, 1}};

	chain->record = record;
	if (expect_failure(chain, record))
		extend(&search, record->usage == DANCE_PKIX_EE);
}

/* A certificate that is at hand brings its dates and constraints; a lone key has none. */
bool chain_is_bare_key(const struct chain *chain, const dance_record *record)
{
	return record->usage == DANCE_DANE_TA && record->selector == SELECT_SPKI &&
	       record->matching == MATCH_FULL && find_named(chain, record) == NULL;
}

void chain_search_bare_keys(struct chain *chain, const dance_record *const *records, size_t count)
{
	struct search search = {chain, records[0], records, count, .path = {{chain->leaf}, 1}};
	struct key_facts key;

	for (size_t i = 0; i < count; i++)
		search.keys_work += records[i]->data.size / 8 +
				    (key_examine(&key, records[i]->data) ? key.work : 0);
	chain->record = NULL;
	finding_set(&chain->finding, DANCE_NO_MATCH, "");
	extend(&search, false);
}
