/* A public key as GnuTLS reads it: how strong it is, and what checking its signature costs. */
#ifndef MATCH_PUBLIC_KEY_H
#define MATCH_PUBLIC_KEY_H

#include <dance/dance.h>
#include <gnutls/abstract.h>

struct key_facts {
	gnutls_pk_algorithm_t algorithm;
	unsigned bits;
	unsigned strength; /* the size of an RSA key that is as strong; 0 for a worthless one */
	unsigned work;     /* in the units of MAX_WORK */
};

/* NULL if GnuTLS can't read it. */
gnutls_pubkey_t key_import(dance_bytes spki);
/* Whether `spki` is that key, in GnuTLS's encoding or another. */
bool key_equals(gnutls_pubkey_t key, dance_bytes spki);
bool key_encodings_agree(dance_bytes spki, dance_bytes other);
/* What GnuTLS would spend on a signature by this certificate or raw key; 0 if it can't read it. */
unsigned key_work_in_gnutls(dance_bytes der);
/* False if the key is of a kind whose strength can't be told. */
bool key_examine(struct key_facts *facts, dance_bytes spki);

#endif
