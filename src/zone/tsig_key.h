/* A TSIG key, as tsig-keygen or keymgr writes it, or as ALGORITHM:NAME:SECRET. */
#ifndef ZONE_TSIG_KEY_H
#define ZONE_TSIG_KEY_H

#include <dance/dance.h>

/* The name is empty if there is no key. */
struct tsig_key {
	char name[256], algorithm[32], secret[512]; /* as libldns takes them */
};

/* Returns NULL, or what is wrong. That never quotes the file. */
const char *tsig_key_parse(struct tsig_key *key, dance_bytes content);

#endif
