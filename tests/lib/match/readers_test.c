/* The differential check of support/differential.h, on tapes made from a seed. */
#include "support/differential.h"
#include "support/suite.h"

static const char *first_disagreement(long cases)
{
	const char *disagreement = NULL;
	uint8_t tape[64];

	seed_random();
	while (disagreement == NULL && cases-- > 0) {
		for (size_t i = 0; i < sizeof(tape); i++)
			tape[i] = (uint8_t)random_below(256);
		disagreement = differential_try((dance_bytes){tape, sizeof(tape)});
	}
	return disagreement;
}

START_TEST(whatever_is_accepted_has_one_reading)
{
	const char *const disagreement = first_disagreement(6000);

	ck_assert_msg(disagreement == NULL, "%s", disagreement);
	ck_assert_uint_gt(differential_counts.accepted, 300);
	ck_assert_uint_gt(differential_counts.refused, 3000);
}
END_TEST

START_TEST(it_finds_a_disagreement_when_both_walls_are_down)
{
	walls_stand(false, false);
	ck_assert_ptr_nonnull(first_disagreement(6000));
}
END_TEST

SUITE(readers)
{
	ADD(whatever_is_accepted_has_one_reading);
	ADD(it_finds_a_disagreement_when_both_walls_are_down);
}
