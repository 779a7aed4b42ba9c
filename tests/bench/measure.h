/* Runs contenders by turns, so that each meets the same noise, and prints ratios between them. */
#ifndef MEASURE_H
#define MEASURE_H

#include <stddef.h>
#include <time.h>

enum {
	ROUNDS = 15
};

struct contender {
	const char *title;
	double (*run)(void *context); /* does a little work, and returns the seconds that it cost */
	void *context;
	double seconds[ROUNDS];
};

double seconds_on(clockid_t clock);
void sort_doubles(double *values, size_t count);

/* In each round every contender runs `turns` times, in shuffled order. */
void contest(struct contender *contenders, size_t count, int turns);
/*
 * The median cost of a run, and its ratio to the baseline's: the median, least and most of the
 * rounds.
 */
void print_ratio(const struct contender *contender, const struct contender *baseline);

#endif
