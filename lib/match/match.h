/* Matches a client's certificates against a set of records. It does no I/O. */
#ifndef MATCH_MATCH_H
#define MATCH_MATCH_H

#include "match/path.h"
#include "match/rules.h"

/*
 * That these exact bytes passed every check under these rules. It is kept with the records of one
 * name, and goes when they do. All zero if nothing has passed.
 */
struct passed_check {
	uint8_t digest[SHA256_SIZE]; /* of the rules' serial and the client's chain */
	struct validity validity;    /* of the path, if the record needs one */
	uint32_t record_index;
};

struct match {
	const struct match_rules *rules;
	struct candidate *leaf;       /* it has passed candidate_screen */
	const dance_bytes *presented; /* the leaf first */
	size_t presented_count;
	const char *name;
	bool name_in_leaf;
	dance_record *records; /* each is given its outcome */
	size_t record_count;
	struct passed_check passed; /* may be given, and is replaced when a client passes afresh */

	bool passed_afresh;
	const dance_record *record; /* the one that the verdict rests on, if any */
	struct finding verdict;
	char (*notes)[NOTE_SIZE]; /* NULL, or what the records' notes point into, for free() */
};

void match_run(struct match *match);

#endif
