/*
 * What GnuTLS and OpenSSL each read in a certificate, as text that can be compared. It has, in this
 * order: "key[HEX]", then "name[N]", "permit[N]" and "exclude[N]" for DNS names, in lower case,
 * then those of "ca", "signs", "client" and "critical[OID]" that hold.
 */
#ifndef READINGS_H
#define READINGS_H

#include "base/buffer.h"

/* False if the library refuses the certificate, and so has no reading of it. */
bool reading_by_gnutls(struct buffer *text, dance_bytes der);
bool reading_by_openssl(struct buffer *text, dance_bytes der);
/* Appends the "key[HEX]" that stands for a SubjectPublicKeyInfo. */
void reading_of_key(struct buffer *text, dance_bytes spki);

#endif
