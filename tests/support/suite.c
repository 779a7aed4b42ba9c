#include "support/suite.h"

#include <dance/gnutls.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

static struct {
	const char *name;
	void (*add_tests)(TCase *tests);
} suites[64];
static size_t suite_count;

void suite_register(const char *name, void (*add_tests)(TCase *tests))
{
	MUST(suite_count < COUNT(suites));
	suites[suite_count].name = name;
	suites[suite_count++].add_tests = add_tests;
}

bool needs_patch(const char *what)
{
	if (!dance_gnutls_is_patched())
		printf("left out, as it needs the patched GnuTLS: %s\n", what);
	return !dance_gnutls_is_patched();
}

void seed_random(void)
{
	const char *const seed = getenv("DANCE_SEED");

	srand48(seed != NULL ? strtol(seed, NULL, 10) : 1);
}

unsigned random_below(size_t count)
{
	return (unsigned)(drand48() * (double)count);
}

int main(void)
{
	SRunner *const runner = srunner_create(NULL);

	printf("GnuTLS %s, %s\n", gnutls_check_version(NULL),
	       dance_gnutls_is_patched() ? "patched" : "not patched");
	signal(SIGPIPE, SIG_IGN);
	scratch_open();
	for (size_t i = 0; i < suite_count; i++) {
		Suite *const suite = suite_create(suites[i].name);
		TCase *const tests = tcase_create(suites[i].name);

		tcase_set_timeout(tests, 180);
		suites[i].add_tests(tests);
		suite_add_tcase(suite, tests);
		srunner_add_suite(runner, suite);
	}
	fflush(stdout);
	srunner_run_all(runner, CK_ENV);

	const int run = srunner_ntests_run(runner), failed = srunner_ntests_failed(runner);

	printf("%d passed, %d failed\n", run - failed, failed);
	srunner_free(runner);
	return run > 0 && failed == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
