/*
 * Changes a real certificate, signs it again, and asks the library for verdicts through its public
 * calls. Whenever one is accepted, the key, the name and the constraints that the verdict rests on
 * must be what GnuTLS and OpenSSL each read.
 */
#ifndef DIFFERENTIAL_H
#define DIFFERENTIAL_H

#include <dance/dance.h>

extern struct differential_counts {
	unsigned long accepted, refused;
	unsigned long gnutls_alone; /* accepted, and refused whole by OpenSSL's reader */
} differential_counts;

/* Returns NULL, or the disagreement, which lasts until the next call. */
const char *differential_try(dance_bytes tape);

#endif
