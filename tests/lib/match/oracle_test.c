/*
 * Generates chains and record sets from a seed, and compares our verdict with OpenSSL's.
 * DANCE_SEED and DANCE_CASES choose others. Keys are fresh each time; the shapes follow the seed.
 */
#include "support/judge.h"
#include "support/oracle.h"

#include <stdio.h>
#include <stdlib.h>

enum {
	MAX_CAS = 3
};

static unsigned short seed[3];

struct scene {
	struct trial trial;
	const struct pki *path[1 + MAX_CAS]; /* the leaf first, the root last */
	struct order orders[1 + MAX_CAS];
	size_t length;
	const struct pki *named[3]; /* by each record */
	bool store_has_intermediate, ca_is_for_servers;
};

static size_t pick(size_t choices)
{
	MUST(choices > 0);
	return (size_t)nrand48(seed) % choices;
}

static void add_flaw(struct order *order, const struct pki *stranger)
{
	switch (pick(40)) {
	case 0:
		order->from_day = -9, order->until_day = -1;
		break;
	case 1:
		order->from_day = 1, order->until_day = 9;
		break;
	case 2:
		order->signer = order->issuer != NULL ? stranger : NULL;
		break;
	case 3:
		order->unknown_critical = true;
		break;
	case 4:
		order->ca = !order->ca;
		break;
	case 5:
	case 6:
		order->limit_path = order->ca;
		order->path_length = (int)pick(2);
		break;
	case 7:
		order->permitted = !order->ca ? NULL : pick(2) ? "example.com" : "example.org";
		break;
	case 8:
		order->excluded = !order->ca ? NULL : pick(2) ? "example.com" : "example.org";
		break;
	case 9:
		order->key_usage = GNUTLS_KEY_DIGITAL_SIGNATURE |
				   (pick(2) && order->ca ? GNUTLS_KEY_KEY_CERT_SIGN : 0);
		break;
	case 10:
	case 11:
		order->purpose = pick(2) ? GNUTLS_KP_TLS_WWW_CLIENT : GNUTLS_KP_TLS_WWW_SERVER;
		break;
	case 12:
		order->names[0] = order->ca ? NULL
				  : pick(2) ? "other.example.com"
					    : "*.example.com";
		break;
	default:
		break;
	}
}

static void make_path(struct scene *scene, const struct pki *stranger)
{
	scene->length = 2 + pick(MAX_CAS);
	for (size_t i = scene->length; i-- > 0;) {
		struct order order = {.ca = i > 0,
				      .names = {i == 0 ? NAME : NULL},
				      .issuer = i + 1 < scene->length ? scene->path[i + 1] : NULL};

		add_flaw(&order, stranger);
		scene->ca_is_for_servers |= i > 0 && order.purpose != NULL &&
					    strcmp(order.purpose, GNUTLS_KP_TLS_WWW_SERVER) == 0;
		scene->orders[i] = order;
		scene->path[i] = pki_make(&order);
	}
}

/* The leaf, then most of its issuers, a repeat or a stranger, in any order. */
static void make_chain(struct scene *scene, const struct pki *stranger)
{
	const struct pki **const chain = scene->trial.chain;
	size_t count = 1;

	chain[0] = scene->path[0];
	for (size_t i = 1; i < scene->length + 2; i++) {
		const size_t place = 1 + pick(count);

		if (pick(i < scene->length ? 8 : 2) == 0)
			continue;
		chain[count++] = chain[place];
		chain[place] = i < scene->length ? scene->path[i]
			       : pick(2)         ? stranger
						 : scene->path[pick(scene->length)];
	}
}

static void make_records(struct scene *scene, const struct pki *stranger)
{
	for (size_t i = 0, count = 1 + pick(3); i < count; i++) {
		const int usage = (int)(pick(2) ? 2 : pick(4)), selector = (int)pick(2),
			  matching = (int)pick(3);
		const size_t fitting = usage % 2 == 1 ? 0 : 1 + pick(scene->length - 1);
		const struct pki *const named =
			pick(6) == 0 ? stranger
				     : scene->path[pick(8) == 0 ? pick(scene->length) : fitting];
		dance_bytes *const record = &scene->trial.records[i];

		scene->named[i] = named;
		*record = rdata_for(named, usage, selector, matching);
		MUST(record->data != NULL);
		if (pick(12) == 0)
			((uint8_t *)record->data)[pick(3)] = 9;
		else if (pick(20) == 0)
			record->size--;
	}
}

static void make_scene(struct scene *scene, const struct pki *stranger)
{
	*scene = (struct scene){0};
	make_path(scene, stranger);
	make_chain(scene, stranger);
	make_records(scene, stranger);

	const size_t trusted = pick(8) == 0 ? 1 : scene->length - 1;

	scene->trial.store[0] = pick(5) == 0 ? stranger : scene->path[trusted];
	scene->store_has_intermediate =
		scene->trial.store[0] != stranger && trusted + 1 < scene->length;
}

/* What OpenSSL says, given only the record that we matched and only its path to choose from. */
static bool openssl_accepts_alone(const struct scene *scene, const dance_result *result)
{
	dance_bytes records[COUNT(scene->trial.records)] = {0};
	size_t index = 0;

	while (dance_result_record(result, index) != dance_result_match(result))
		index++;
	records[0] = scene->trial.records[index];

	const struct pki *chain[2 + MAX_CAS] = {0};

	for (size_t i = 0, count = 0; i < scene->length; i++) {
		bool at_hand = false;

		for (size_t j = 0; j < 1 + MAX_CAS + 2; j++)
			at_hand |= scene->trial.chain[j] == scene->path[i];
		for (size_t j = 0; scene->trial.records[j].data != NULL; j++)
			at_hand |= scene->trial.records[j].size == 3 + scene->path[i]->der.size &&
				   memcmp(scene->trial.records[j].data + 3,
					  scene->path[i]->der.data, scene->path[i]->der.size) == 0;
		if (at_hand)
			chain[count++] = scene->path[i];
	}

	struct oracle *const oracle = oracle_new(NAME, chain, records, scene->trial.store);
	const bool accepts = oracle_objection(oracle) == NULL;

	oracle_free(oracle);
	return accepts;
}

static bool we_accept_without(const struct scene *scene, const struct pki *anchor,
			      dance_bytes record)
{
	struct trial trial = {.records = {record}};

	for (size_t i = 0, count = 0; scene->trial.chain[i] != NULL; i++)
		if (i == 0 || scene->trial.chain[i] != anchor)
			trial.chain[count++] = scene->trial.chain[i];
	return dance_result_name(judge(&trial)) != NULL;
}

static const char *excuse_for_anchor(const struct scene *scene)
{
	for (size_t i = 0; scene->trial.records[i].data != NULL; i++) {
		const dance_bytes record = scene->trial.records[i];

		if (memcmp(record.data, "\2\1\0", 3) == 0 &&
		    we_accept_without(scene, scene->named[i], record))
			return "OpenSSL turns to a bare key if its certificate is flawed; we, if "
			       "it is absent";
		for (size_t depth = 1; depth + 1 < scene->length; depth++)
			if (record.data[0] == DANCE_DANE_TA &&
			    scene->named[i] == scene->path[depth] &&
			    scene->orders[depth].until_day != 0)
				return "OpenSSL checks an anchor's dates only if it is a root";
	}
	return NULL;
}

/* With excuse_for_anchor, every deliberate difference. */
static const char *excuse(const struct scene *scene, const struct oracle *oracle,
			  const dance_result *result)
{
	const dance_record *const match = dance_result_match(result);

	if (match == NULL)
		return oracle_has_usable_record(oracle)
			       ? excuse_for_anchor(scene)
			       : "with no usable record OpenSSL falls back to the CA store";
	if (scene->ca_is_for_servers)
		return "OpenSSL applies a CA's extended key usage too, and we only the leaf's";
	if (match->usage <= DANCE_PKIX_EE && scene->store_has_intermediate)
		return "any certificate in our store is an anchor, and in OpenSSL's only a root";
	if (openssl_accepts_alone(scene, result))
		return "OpenSSL tries one path, and we try each record on every path";
	return NULL;
}

static unsigned long setting(const char *name, unsigned long fallback)
{
	const char *const text = getenv(name);

	return text != NULL ? strtoul(text, NULL, 10) : fallback;
}

static const char *label_of(const struct scene *scene, const struct pki *pki)
{
	for (size_t i = 0; i < scene->length; i++)
		if (scene->path[i] == pki)
			return text_kept("%zu", i);
	return "stranger";
}

static const char *describe(const struct scene *scene, const dance_result *result)
{
	const char *text = text_kept("path of %zu, store %s, chain", scene->length,
				     label_of(scene, scene->trial.store[0]));
	const dance_record *record;

	for (size_t i = 0; scene->trial.chain[i] != NULL; i++)
		text = text_kept("%s %s", text, label_of(scene, scene->trial.chain[i]));
	for (size_t i = 0; (record = dance_result_record(result, i)) != NULL; i++)
		text = text_kept("%s; %u %u %u: %s", text, record->usage, record->selector,
				 record->matching, record->note);
	return text;
}

START_TEST(agrees_with_openssl)
{
	const unsigned long cases = setting("DANCE_CASES", 600);
	const struct pki *const stranger = PKI(.ca = true);
	unsigned long accepted = 0, excused = 0;

	seed[1] = (unsigned short)setting("DANCE_SEED", 1);
	for (unsigned long i = 0; i < cases; i++) {
		struct scene scene;

		make_scene(&scene, stranger);

		const dance_result *const result = judge(&scene.trial);
		struct oracle *const oracle =
			oracle_new(NAME, scene.trial.chain, scene.trial.records, scene.trial.store);
		const char *const objection = oracle_objection(oracle);
		const bool differ = (dance_result_name(result) != NULL) != (objection == NULL);
		const char *const story = differ ? describe(&scene, result) : "";

		ck_assert_msg(!differ || excuse(&scene, oracle, result) != NULL,
			      "case %lu: OpenSSL says '%s' to %s", i,
			      objection != NULL ? objection : "ok", story);
		accepted += !differ && objection == NULL;
		excused += differ;
		oracle_free(oracle);
	}
	printf("of %lu generated cases, both accept %lu, and %lu differ on purpose\n", cases,
	       accepted, excused);
	ck_assert(accepted > cases / 4 && accepted < cases * 3 / 4 && excused < cases / 10);
}
END_TEST

SUITE(oracle)
{
	ADD(agrees_with_openssl);
}
