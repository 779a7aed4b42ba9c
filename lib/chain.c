#include "chain.h"

#include "bounds.h"
#include "cursor.h"

#include <stdlib.h>

struct issuer {
	struct cert cert;
	struct digests digests;
};

struct chain {
	const struct policy *policy;
	size_t steps, signatures;

	/* the search in progress */
	const dance_record *record;
	bool bare_key;
	const struct cert *path[MAX_PATH_LENGTH];
	size_t length;
	struct path_verdict verdict;

	size_t issuer_count, presented_count; /* those from DNS come last */
	struct issuer issuers[];
};

/* Bytes that are no certificate are a stranger like any other. */
static void add_issuer(struct chain *chain, dance_bytes der)
{
	for (size_t i = 0; i < chain->issuer_count; i++)
		if (bytes_equal(chain->issuers[i].cert.der, der))
			return;
	chain->issuer_count += cert_parse(&chain->issuers[chain->issuer_count].cert, der);
}

/* RFC 7671 section 5.2.2 */
static bool holds_an_issuer(const dance_record *record)
{
	return (record->usage == DANCE_DANE_TA || record->usage == DANCE_PKIX_TA) &&
	       record->selector == SELECT_CERT && record->matching == MATCH_FULL &&
	       record->outcome != DANCE_RECORD_UNUSABLE;
}

struct chain *chain_new(const struct cert *leaf, const dance_bytes *presented, size_t count,
			const dance_record *records, size_t record_count,
			const struct policy *policy)
{
	struct chain *const chain =
		calloc(1, sizeof(*chain) + (count + record_count) * sizeof(struct issuer));

	if (chain == NULL)
		return NULL;
	chain->policy = policy;
	chain->path[0] = leaf;
	for (size_t i = 0; i < count; i++)
		add_issuer(chain, presented[i]);
	chain->presented_count = chain->issuer_count;
	for (size_t i = 0; i < record_count; i++)
		if (holds_an_issuer(&records[i]))
			add_issuer(chain, records[i].data);
	return chain;
}

void chain_free(struct chain *chain)
{
	free(chain);
}

static bool is_over(const struct chain *chain)
{
	return chain->verdict.reason != DANCE_NO_MATCH && chain->verdict.reason != DANCE_BAD_PATH;
}

static void set_verdict(struct chain *chain, dance_reason reason, const char *note)
{
	chain->verdict = (struct path_verdict){.reason = reason, .note = note};
}

static bool record_names(const struct chain *chain, const struct cert *cert)
{
	struct digests digests = {0};

	return tlsa_matches(chain->record, cert, &digests);
}

/*
 * No key may return. That ends loops and keeps the leaf from being its own anchor. It also stops a
 * forged copy of the anchor lower down, at which GnuTLS would cut the path short.
 */
static bool is_on_path(const struct chain *chain, dance_bytes spki)
{
	for (size_t i = 0; i < chain->length; i++)
		if (bytes_equal(chain->path[i]->spki, spki))
			return true;
	return false;
}

static void validate(struct chain *chain)
{
	chain->signatures += chain->length - 1;
	if (chain->signatures > MAX_SIGNATURES)
		set_verdict(chain, DANCE_OVER_LIMIT,
			    "the chain needs more than 64 signature checks");
	else
		chain->verdict = path_validate(chain->path, chain->length);
}

/* RFC 7671 section 5.2.3: the anchor is a key in DNS, which may have signed the path's top. */
static void try_bare_key(struct chain *chain)
{
	const struct path_verdict before = chain->verdict;
	struct buffer der = {0};
	struct cert anchor;

	if (is_on_path(chain, chain->record->data))
		return;
	cert_write_issuer(&der, chain->path[chain->length - 1], chain->record->data);
	if (der.failed || !cert_parse(&anchor, buffer_bytes(&der))) {
		set_verdict(chain, DANCE_INTERNAL_ERROR, "out of memory");
	} else {
		chain->path[chain->length++] = &anchor;
		validate(chain);
		chain->path[--chain->length] = NULL;
	}
	/* A key that signed nothing here is simply some other anchor's. */
	if (chain->verdict.reason == DANCE_BAD_PATH && chain->verdict.unsigned_by_issuer)
		chain->verdict = before;
	buffer_free(&der);
}

static void extend(struct chain *chain, bool named_below);

/* Puts `cert` on top of the path, if it could have issued what is there, and goes on from it. */
static void try_issuer(struct chain *chain, const struct cert *cert, bool in_store,
		       bool named_below)
{
	if (is_over(chain) || !bytes_equal(cert->subject, chain->path[chain->length - 1]->issuer) ||
	    is_on_path(chain, cert->spki))
		return;
	if (++chain->steps > MAX_PATH_STEPS) {
		set_verdict(chain, DANCE_OVER_LIMIT, "finding a path takes more than 4096 steps");
		return;
	}

	const bool named = named_below || record_names(chain, cert);

	chain->path[chain->length++] = cert;
	if (named && (chain->record->usage == DANCE_DANE_TA || in_store))
		validate(chain);
	else /* RFC 7671 section 5.4: a PKIX-TA record may name a CA above one that is trusted. */
		extend(chain, named);
	chain->length--;
}

static void extend(struct chain *chain, bool named_below)
{
	if (chain->length == MAX_PATH_LENGTH) {
		set_verdict(chain, DANCE_OVER_LIMIT, "the path is longer than 16 certificates");
		return;
	}
	if (chain->bare_key)
		try_bare_key(chain);
	for (size_t i = 0; chain->record->usage != DANCE_DANE_TA && i < chain->policy->ca_count;
	     i++)
		try_issuer(chain, &chain->policy->cas[i], true, named_below);
	for (size_t i = 0; i < chain->issuer_count; i++)
		try_issuer(chain, &chain->issuers[i].cert, false, named_below);
}

/* Its index, or `issuer_count` if the record names none. */
static size_t find_named_issuer(struct chain *chain)
{
	size_t i = 0;

	while (i < chain->issuer_count &&
	       !tlsa_matches(chain->record, &chain->issuers[i].cert, &chain->issuers[i].digests))
		i++;
	return i;
}

static void search_for_leaf(struct chain *chain)
{
	if (!record_names(chain, chain->path[0])) {
		set_verdict(chain, DANCE_NO_MATCH, "it names another certificate or key");
		return;
	}
	set_verdict(chain, DANCE_BAD_PATH, "no path leads from the leaf to the CA store");
	extend(chain, true);
}

static void search_for_issuer(struct chain *chain)
{
	const dance_record *const record = chain->record;
	const bool dane = record->usage == DANCE_DANE_TA;
	const size_t named = find_named_issuer(chain);

	/* A certificate that is at hand brings its dates and constraints; a lone key has none. */
	chain->bare_key = dane && named == chain->issuer_count && record->selector == SELECT_SPKI &&
			  record->matching == MATCH_FULL;
	if (named >= chain->presented_count)
		set_verdict(chain, DANCE_NO_MATCH,
			    record->matching == MATCH_FULL || !dane
				    ? "it names no issuer of the client's certificate"
				    : "it names no CA among the certificates that the client sent");
	else
		set_verdict(chain, DANCE_BAD_PATH,
			    dane ? "no path leads from the leaf to the anchor"
				 : "no path leads through this CA to the CA store");
	if (named < chain->issuer_count || chain->bare_key || !dane)
		extend(chain, false);
}

struct path_verdict chain_search(struct chain *chain, const dance_record *record)
{
	chain->record = record;
	chain->bare_key = false;
	chain->length = 1;
	if (record->usage == DANCE_PKIX_EE)
		search_for_leaf(chain);
	else
		search_for_issuer(chain);
	return chain->verdict;
}
