/* The public object: the records of one name, in the order that a client tries them. */
#ifndef SVCB_SET_H
#define SVCB_SET_H

#include "svcb/rdata.h"

#include <dance/input.h>

struct dance_svcb {
	struct rdata *records;
	size_t count;
	dance_svcb_state state;
	bool is_signed;
	char owner[DANCE_NAME_SIZE];
	struct error_report report; /* its message is the set's, even without an error */

	/* while a lookup is pending */
	struct search *search;
	void (*cancel)(struct search *search);
};

/* Sets `svcb` to an empty set, or to NULL if it fails. */
dance_error set_new(dance_svcb **svcb, bool arguments_hold);
/* If this fails the set is left empty, with a fault. */
bool set_fill(dance_svcb *svcb, const dance_bytes *rdata, size_t count);
void set_clear(dance_svcb *svcb);
/* The AliasMode record to follow, or NULL. */
const dance_svcb_record *set_alias(const dance_svcb *svcb);

#endif
