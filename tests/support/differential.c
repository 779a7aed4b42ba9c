#include "support/differential.h"

#include "base/name.h"
#include "support/forge.h"
#include "support/mutator.h"
#include "support/readings.h"

#include <gnutls/crypto.h>
#include <stdio.h>

struct differential_counts differential_counts;

/* The first is the only one that the unchanged chain proves. */
static const char *const names[] = {"a.good.example", "b.good.example", "a.bad.good.example",
				    "evil.example"};

static struct {
	dance_verifier *verifier;
	const struct pki *root, *cas[2], *leaves[4], *other_leaf, *other_ca;
	dance_bytes root_record;
} cast;

struct trial {
	dance_bytes chain[3];
	size_t changed;                  /* which of the chain */
	struct buffer readings[2], text; /* of the leaf and the CA; and the disagreement */
	bool read;
};

static dance_bytes other_kinds_of_name(void)
{
	return JOIN(TLV(0xa4, forge_dn("unit")), TLV(0x81, BYTES("ops@good.example")),
		    TLV(0xa0, BYTES("\6\2\x2a\3"), TLV(0xa0, TLV(0x0c, BYTES("serial")))));
}

static void make_cas(void)
{
	const dance_bytes usage = forge_extension(15, true, BYTES("\3\2\1\6"));
	const dance_bytes subtree = SEQUENCE(TLV(0xa4, forge_dn("unit")));

	cast.root = FORGE(.extensions = IS_CA);
	cast.cas[0] =
		FORGE(.issuer = cast.root,
		      .extensions = JOIN(IS_CA, usage,
					 CONSTRAINTS(PERMITTED(subtree, SUBTREE("good.example")),
						     EXCLUDED(SUBTREE("x.example"),
							      SUBTREE("bad.good.example"))),
					 forge_extension(100, false, BYTES("private"))));
	cast.cas[1] =
		FORGE(.issuer = cast.root, .key = cast.cas[0], .subject = cast.cas[0]->subject,
		      .extensions = JOIN(forge_extension(19, true, BYTES("\x30\3\1\1\0")), usage));
	cast.other_ca =
		FORGE(.issuer = cast.root, .subject = cast.cas[0]->subject,
		      .extensions = JOIN(IS_CA, CONSTRAINTS(PERMITTED(SUBTREE("evil.example")))));
}

/* Only the first is valid. Each of the others is a small change from passing. */
static void make_leaves(void)
{
	const struct pki *const ca = cast.cas[0];
	const dance_bytes private = forge_extension(100, false, BYTES("private"));
	const dance_bytes good =
		ALT_NAMES(DNS_NAME(names[0]), other_kinds_of_name(), DNS_NAME(names[1]));

	cast.leaves[0] =
		FORGE(.issuer = ca,
		      .extensions = JOIN(
			      good, forge_extension(37, false, SEQUENCE(SERVER_AUTH, CLIENT_AUTH)),
			      private));
	cast.leaves[1] = FORGE(.issuer = ca, .key = cast.leaves[0],
			       .extensions = JOIN(
				       private, ALT_NAMES(DNS_NAME(names[0]), other_kinds_of_name(),
							  DNS_NAME(names[2]), DNS_NAME(names[3]))));
	cast.leaves[2] =
		FORGE(.issuer = ca, .key = cast.leaves[0],
		      .extensions = JOIN(good, forge_extension(37, false, SEQUENCE(SERVER_AUTH))));
	cast.leaves[3] =
		FORGE(.issuer = ca, .key = cast.leaves[0],
		      .extensions = JOIN(good, forge_extension(101, true, BYTES("private"))));
	cast.other_leaf =
		FORGE(.issuer = ca,
		      .extensions = JOIN(ALT_NAMES(DNS_NAME(names[3]), DNS_NAME(names[2])),
					 forge_extension(37, false, SEQUENCE(CLIENT_AUTH))));
}

static void set_up(void)
{
	dance_config *const config = dance_config_new();

	dance_config_allow_any(config);
	dance_config_disable_dns(config);
	dance_config_set_draft(config, 13);
	MUST(dance_verifier_new(&cast.verifier, config) == DANCE_OK);
	dance_config_free(config);
	make_cas();
	make_leaves();
	cast.root_record = rdata_for(cast.root, 2, 0, 1);
}

static bool disagree(struct trial *trial, const char *what, const char *reading)
{
	buffer_printf(&trial->text, "%s: %s\nin certificate %zu: %s", what, reading,
		      trial->changed + 1, hex_of(trial->chain[trial->changed]));
	return false;
}

/*
 * A leaf's constraints and a CA's purposes bear on no verdict, and nor does either under usage 3.
 */
static bool say_the_same(const char *a, const char *b, size_t changed, bool on_path)
{
	static const char *const kinds[] = {"key[",     " name[",    " critical[", " client",
					    " permit[", " exclude[", " ca",        " signs"};

	for (size_t i = 0; i < sizeof(kinds) / sizeof(kinds[0]); i++) {
		const char *x = a, *y = b;

		if (i >= 3 && (!on_path || (i == 3) != (changed == 0)))
			continue;
		for (; x = strstr(x, kinds[i]), y = strstr(y, kinds[i]), x != NULL && y != NULL;
		     x++, y++)
			if (strcspn(x + 1, " ") != strcspn(y + 1, " ") ||
			    strncmp(x, y, 1 + strcspn(x + 1, " ")) != 0)
				return false;
		if (x != y)
			return false;
	}
	return true;
}

static bool read_both_ways(struct trial *trial, bool on_path)
{
	const struct buffer *const by_gnutls = &trial->readings[trial->changed];
	struct buffer by_openssl = {0};
	bool same = true;

	if (!trial->read && !(reading_by_gnutls(&trial->readings[0], trial->chain[0]) &&
			      reading_by_gnutls(&trial->readings[1], trial->chain[1])))
		return disagree(trial, "accepted what GnuTLS refuses", "");
	if (!reading_by_openssl(&by_openssl, trial->chain[trial->changed]))
		differential_counts.gnutls_alone += !trial->read;
	else if (!(same = say_the_same(buffer_text(by_gnutls), buffer_text(&by_openssl),
				       trial->changed, on_path)))
		buffer_printf(&trial->text, "OpenSSL reads %s\n", buffer_text(&by_openssl));
	trial->read = true;
	buffer_free(&by_openssl);
	return same || disagree(trial, "GnuTLS reads", buffer_text(by_gnutls));
}

static bool is_accepted(const struct trial *trial, const char *name, dance_bytes record)
{
	dance_result *result;

	MUST(dance_verify_records(&result, cast.verifier, name, trial->chain, 3, &record, 1, 300) ==
	     DANCE_OK);

	const bool accepted = dance_result_name(result) != NULL;

	dance_result_free(result);
	return accepted;
}

static bool has(const struct buffer *reading, const char *kind, const char *value)
{
	char item[300];

	snprintf(item, sizeof(item), " %s[%s]", kind, value);
	return strstr(buffer_text(reading), item) != NULL;
}

static bool has_subtree(const struct buffer *reading, const char *kind, const char *name)
{
	for (; name != NULL; name = name_parent(name))
		if (has(reading, kind, name))
			return true;
	return has(reading, kind, "");
}

static bool path_holds(const struct trial *trial, const char *name)
{
	const struct buffer *const leaf = &trial->readings[0], *const ca = &trial->readings[1];

	return has(leaf, "name", name) && strstr(buffer_text(leaf), " client") != NULL &&
	       !has(leaf, "critical", "other") && !has(ca, "critical", "other") &&
	       strstr(buffer_text(ca), " ca signs") != NULL && !has_subtree(ca, "exclude", name) &&
	       (strstr(buffer_text(ca), " permit[") == NULL || has_subtree(ca, "permit", name));
}

static bool check_name(struct trial *trial, const char *name)
{
	return !is_accepted(trial, name, cast.root_record) ||
	       (read_both_ways(trial, true) &&
		(path_holds(trial, name) || disagree(trial, "the path does not allow", name)));
}

/* The record is for the whole key: usage 3 for the leaf's, and usage 2 for the CA's. */
static bool check_key(struct trial *trial, const struct pki *owner)
{
	struct buffer record = {0}, key = {0};
	uint8_t digest[32];

	MUST(gnutls_hash_fast(GNUTLS_DIG_SHA256, owner->spki.data, owner->spki.size, digest) == 0);
	buffer_add(&record, trial->changed == 0 ? "\3\1\1" : "\2\1\1", 3);
	buffer_add(&record, digest, sizeof(digest));
	reading_of_key(&key, owner->spki);

	const bool holds =
		!is_accepted(trial, names[0], buffer_bytes(&record)) ||
		(read_both_ways(trial, trial->changed == 1) &&
		 (strncmp(buffer_text(&trial->readings[trial->changed]), buffer_text(&key),
			  key.size) == 0 ||
		  disagree(trial, "matched another key than GnuTLS reads", buffer_text(&key))));

	buffer_free(&record);
	buffer_free(&key);
	return holds;
}

static dance_bytes signed_part(const struct pki *pki)
{
	dance_bytes fields = {0};
	struct der tbs = {0};

	MUST(der_open(pki->der, DER_SEQUENCE, &fields) && der_next(&fields, &tbs));
	return tbs.whole;
}

static bool check_all(struct trial *trial, const struct pki *original, const struct pki *donor)
{
	bool holds = check_key(trial, original) && check_key(trial, donor);

	for (size_t i = 0; holds && i < sizeof(names) / sizeof(names[0]); i++)
		holds = check_name(trial, names[i]);
	++*(trial->read ? &differential_counts.accepted : &differential_counts.refused);
	return holds;
}

const char *differential_try(dance_bytes tape)
{
	static struct buffer disagreement;
	struct buffer tbs = {0}, der = {0};

	if (cast.verifier == NULL)
		set_up();

	const size_t changed = tape_choose(&tape, 3) == 0;
	const struct pki *const leaf = cast.leaves[tape_choose(&tape, changed == 0 ? 4 : 2)];
	const struct pki *const ca = cast.cas[changed == 1 && tape_choose(&tape, 4) == 0];
	const struct pki *const original = changed == 0 ? leaf : ca;
	const struct pki *const donor = changed == 0 ? cast.other_leaf : cast.other_ca;
	struct trial trial = {.chain = {leaf->der, ca->der, cast.root->der}, .changed = changed};

	mutate_der(&tbs, signed_part(original), signed_part(donor), &tape);
	forge_sign(&der, buffer_bytes(&tbs), changed == 0 ? ca : cast.root);
	trial.chain[changed] = buffer_bytes(&der);

	const bool holds = check_all(&trial, original, donor);

	buffer_free(&disagreement);
	disagreement = trial.text;
	buffer_free(&trial.readings[0]);
	buffer_free(&trial.readings[1]);
	buffer_free(&tbs);
	buffer_free(&der);
	return holds ? NULL : buffer_text(&disagreement);
}
