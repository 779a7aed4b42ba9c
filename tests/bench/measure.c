#include "bench/measure.h"

#include <stdio.h>
#include <stdlib.h>

double seconds_on(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);
	return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static int compare(const void *a, const void *b)
{
	return (*(const double *)a > *(const double *)b) -
	       (*(const double *)a < *(const double *)b);
}

void sort_doubles(double *values, size_t count)
{
	qsort(values, count, sizeof(*values), compare);
}

static void take_turns(struct contender *contenders, size_t count, int round, int turns)
{
	size_t order[16] = {0};

	for (size_t i = 0; i < count; i++) {
		const size_t place = (size_t)lrand48() % (i + 1);

		order[i] = order[place];
		order[place] = i;
	}
	for (size_t i = 0; i < count; i++) {
		struct contender *const contender = &contenders[order[i]];

		contender->seconds[round] += contender->run(contender->context) / turns;
	}
}

void contest(struct contender *contenders, size_t count, int turns)
{
	for (size_t i = 0; i < count; i++)
		contenders[i].run(contenders[i].context);
	for (int round = 0; round < ROUNDS; round++)
		for (int turn = 0; turn < turns; turn++)
			take_turns(contenders, count, round, turns);
}

void print_ratio(const struct contender *contender, const struct contender *baseline)
{
	double costs[ROUNDS], ratios[ROUNDS];

	for (size_t i = 0; i < ROUNDS; i++) {
		costs[i] = contender->seconds[i];
		ratios[i] = contender->seconds[i] / baseline->seconds[i];
	}
	sort_doubles(costs, ROUNDS);
	sort_doubles(ratios, ROUNDS);
	printf("  %-44s %10.2f us  %7.3f  (%.3f to %.3f)\n", contender->title,
	       costs[ROUNDS / 2] * 1e6, ratios[ROUNDS / 2], ratios[0], ratios[ROUNDS - 1]);
}
