/*
 * The first wall: a certificate's bytes must have only one reading. It asks no other library, so it
 * holds whatever their faults are. What is sloppy but clear passes: version 1, any serial number,
 * long forms of lengths, defaults written out, and private extensions with any value.
 */
#ifndef MATCH_STRUCTURE_H
#define MATCH_STRUCTURE_H

#include "match/cert.h"

/* Returns NULL, or what is wrong, as the end of "the certificate ...". */
const char *structure_check(const struct cert *cert, enum cert_use use);

#endif
