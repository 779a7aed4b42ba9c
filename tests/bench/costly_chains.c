/*
 * The costliest chains that could be built within the limits, each made to fail as late as it can.
 */
#include "bench/measure.h"
#include "support/forge.h"
#include "support/lab.h"

#include <stdio.h>

#define NAME "sensor.example.com"
#define CURVE(name) GNUTLS_CURVE_TO_BITS(GNUTLS_ECC_CURVE_##name)

struct attack {
	dance_bytes chain[64], records[256];
	size_t chain_count, record_count, size;
	dance_reason reason;
};

static dance_verifier *verifier;

static double judge(void *context)
{
	struct attack *const attack = context;
	const double start = seconds_on(CLOCK_THREAD_CPUTIME_ID);
	dance_result *result;

	dance_verify_records(&result, verifier, NAME, attack->chain, attack->chain_count,
			     attack->records, attack->record_count, 300);
	attack->reason = dance_result_reason(result);
	dance_result_free(result);
	return seconds_on(CLOCK_THREAD_CPUTIME_ID) - start;
}

static bool send(struct attack *attack, const struct pki *cert)
{
	if (attack->chain_count == 64 || attack->size + cert->der.size > 128 * 1024)
		return false;
	attack->size += cert->der.size;
	attack->chain[attack->chain_count++] = cert->der;
	return true;
}

static void publish(struct attack *attack, dance_bytes record, size_t times)
{
	while (times-- > 0)
		attack->records[attack->record_count++] = record;
}

/* Every CA has the anchor's name and key, and none signed the leaf. */
static void namesakes(struct attack *attack, const struct forgery *ca, dance_bytes leaf_extensions)
{
	struct forgery order = *ca;
	const struct pki *const anchor = forge(&order);

	order.subject = anchor->subject;
	order.shown = anchor->spki;
	order.signer = order.key = PKI(.ca = false);
	send(attack,
	     FORGE(.issuer = anchor, .signer = order.signer, .extensions = leaf_extensions));
	while (send(attack, forge(&order)))
		continue;
	publish(attack, rdata_for(anchor, 2, 1, 1), 256);
}

/* Each level has two good CAs, and each path fails only at its last step, for the leaf's name. */
static void ladder(struct attack *attack, unsigned bits, size_t levels, dance_bytes ca_extensions,
		   dance_bytes leaf_extensions)
{
	const struct pki *cas[16][2];

	for (size_t i = levels; i-- > 0;)
		for (size_t twin = 0; twin < 2; twin++)
			cas[i][twin] = FORGE(.key = twin ? cas[i][0] : PKI(.bits = bits),
					     .subject = forge_dn(text_kept("level %zu", i)),
					     .issuer = i + 1 < levels ? cas[i + 1][0] : NULL,
					     .extensions = ca_extensions);
	send(attack, FORGE(.issuer = cas[0][0], .extensions = leaf_extensions));
	for (size_t i = 0; i < 2 * levels; i++)
		send(attack, cas[i % levels][i / levels]);
	publish(attack, rdata_for(cas[levels - 1][0], 2, 1, 1), 256);
}

/* As many as the work allows are tried, and none signed the leaf. */
static void bare_keys(struct attack *attack, unsigned bits, dance_bytes issuer)
{
	send(attack, FORGE(.subject = issuer, .key = PKI(.bits = bits)));
	do {
		publish(attack, rdata_for(PKI(.bits = bits), 2, 1, 0), 1);
		judge(attack);
	} while (attack->reason != DANCE_OVER_LIMIT && attack->record_count < 256);
	attack->record_count--;
}

/* The leaf's signature is as long as the key, so that the exponentiation is done. */
static void slow_rsa(struct attack *attack, size_t bits, size_t exponent_bytes)
{
	const struct pki *const leaf =
		PKI(.subject = "ca", .algorithm = GNUTLS_PK_RSA, .bits = 1024);
	struct der tbs, algorithm;
	dance_bytes fields;

	namesakes(attack,
		  &(struct forgery){.subject = leaf->subject,
				    .extensions = IS_CA,
				    .shown = forge_rsa_key(
					    bits, forge_repeat(BYTES("\x7f"), exponent_bytes))},
		  ALT_NAMES(DNS_NAME(NAME)));
	MUST(der_open(leaf->der, DER_SEQUENCE, &fields) && der_next(&fields, &tbs) &&
	     der_next(&fields, &algorithm));
	attack->chain[0] =
		SEQUENCE(tbs.whole, algorithm.whole,
			 TLV(DER_BIT_STRING, BYTES("\0"), forge_repeat(BYTES("\x55"), bits / 8)));
	attack->chain_count--;
}

static dance_bytes many_extensions(void)
{
	dance_bytes all = NOTHING;

	for (unsigned i = 0; i < 62; i++)
		all = JOIN(all, forge_extension(100 + i, false, NOTHING));
	return all;
}

static dance_bytes long_dn(size_t parts)
{
	return SEQUENCE(
		forge_repeat(TLV(DER_SET, SEQUENCE(BYTES("\6\3\x55\4\x0b\x0c\1a"))), parts));
}

static dance_bytes ca_excluding(dance_bytes subtrees)
{
	return JOIN(IS_CA, CONSTRAINTS(EXCLUDED(subtrees, SUBTREE("org"))));
}

static dance_bytes names_then_excluded(dance_bytes names)
{
	return ALT_NAMES(DNS_NAME(NAME), names, DNS_NAME("a.org"));
}

static void make_attacks(struct attack *next)
{
	const dance_bytes name = ALT_NAMES(DNS_NAME(NAME)), few = names_then_excluded(NOTHING);
	const dance_bytes most_names = forge_repeat(DNS_NAME("a"), 510),
			  labels = forge_repeat(BYTES(".a"), 30);
	const dance_bytes long_key_id =
		forge_extension(35, false, SEQUENCE(TLV(0xa1, forge_repeat(DNS_NAME("a"), 1980))));

	namesakes(next++,
		  &(struct forgery){.extensions = IS_CA, .key = PKI(.bits = CURVE(SECP521R1))},
		  name);
	namesakes(next++, &(struct forgery){.extensions = JOIN(IS_CA, ALT_NAMES(most_names))},
		  name);
	namesakes(next++,
		  &(struct forgery){.extensions = JOIN(
					    IS_CA, forge_extension(18, false,
								   SEQUENCE(forge_repeat(
									   DNS_NAME("a"), 2000))))},
		  name);
	namesakes(next++,
		  &(struct forgery){.extensions = JOIN(IS_CA, ALT_NAMES(TLV(0xa4, long_dn(500))))},
		  name);
	namesakes(next++, &(struct forgery){.extensions = IS_CA, .subject = long_dn(240)}, name);
	namesakes(next++, &(struct forgery){.extensions = JOIN(many_extensions(), IS_CA)},
		  JOIN(many_extensions(), name));
	namesakes(next++, &(struct forgery){.extensions = IS_CA}, JOIN(name, long_key_id));
	namesakes(next++, &(struct forgery){.extensions = IS_CA},
		  JOIN(name, forge_extension(100, false, forge_repeat(BYTES("a"), 64000))));
	slow_rsa(next++, 16384, 8);
	slow_rsa(next++, 2048, 255);
	ladder(next++, CURVE(SECP256R1), 15, ca_excluding(NOTHING), few);
	ladder(next++, CURVE(SECP384R1), 15, ca_excluding(NOTHING), few);
	ladder(next++, CURVE(SECP521R1), 7, ca_excluding(NOTHING), few);
	ladder(next++, CURVE(SECP256R1), 7, JOIN(many_extensions(), ca_excluding(NOTHING)),
	       JOIN(many_extensions(), few));
	ladder(next++, CURVE(SECP256R1), 4, ca_excluding(forge_repeat(SUBTREE("b"), 255)), few);
	ladder(next++, CURVE(SECP256R1), 1, ca_excluding(forge_repeat(SUBTREE("b"), 63)),
	       names_then_excluded(most_names));
	ladder(next++, CURVE(SECP256R1), 1,
	       ca_excluding(forge_repeat(SEQUENCE(TLV(0x82, BYTES("b"), labels)), 63)),
	       names_then_excluded(forge_repeat(TLV(0x82, BYTES("a"), labels), 100)));
	bare_keys(next++, CURVE(SECP256R1), forge_dn("ca"));
	bare_keys(next++, CURVE(SECP521R1), forge_dn("ca"));
	bare_keys(next, CURVE(SECP256R1), long_dn(240));
}

int main(void)
{
	static const char *const titles[] = {"63 namesakes on P-521",
					     "namesakes with 510 names",
					     "namesakes with 2,000 issuer names",
					     "namesakes with a long directory name",
					     "namesakes with a long subject",
					     "namesakes with 63 extensions",
					     "a long authority key identifier",
					     "a leaf of 64 KB",
					     "RSA-16384",
					     "RSA-2048 with a long exponent",
					     "a ladder on P-256",
					     "a ladder on P-384",
					     "a ladder on P-521",
					     "a ladder with 64 extensions",
					     "a ladder with 256 constraints",
					     "512 names under constraints",
					     "long names under long constraints",
					     "bare keys on P-256",
					     "bare keys on P-521",
					     "bare keys and a long issuer"};
	enum {
		COUNT = sizeof(titles) / sizeof(titles[0])
	};
	static struct attack attacks[COUNT];
	dance_config *const config = dance_config_new();
	double worst = 0;

	dance_config_allow_any(config);
	dance_config_disable_dns(config);
	verifier = verifier_from(config);
	make_attacks(attacks);
	puts("The costliest chains within the limits: the median of 5 verdicts");
	for (size_t i = 0; i < COUNT; i++) {
		double seconds[5];

		for (size_t round = 0; round < 5; round++)
			seconds[round] = judge(&attacks[i]);
		sort_doubles(seconds, 5);
		worst = seconds[2] > worst ? seconds[2] : worst;
		printf("  %-40s %6.1f ms  %s\n", titles[i], seconds[2] * 1000,
		       dance_reason_name(attacks[i].reason));
	}
	printf("  %-40s %6.1f ms\n", "the worst", worst * 1000);
	return 0;
}
