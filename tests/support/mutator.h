/*
 * Changes lengths, tags and order inside DER, and splices in parts of other DER. It knows nothing
 * of certificates. Each choice is read from a tape of bytes, which a fuzzer or a seed provides.
 */
#ifndef MUTATOR_H
#define MUTATOR_H

#include "base/buffer.h"

/* The next choice, from 0 to `count` - 1. A tape that has ended gives 0. */
unsigned tape_choose(dance_bytes *tape, unsigned count);

void mutate_der(struct buffer *changed, dance_bytes original, dance_bytes donor, dance_bytes *tape);

#endif
