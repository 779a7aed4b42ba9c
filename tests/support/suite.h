/*
 * Each test file defines its suite with SUITE, and is found by the runner that it is linked into.
 */
#ifndef SUITE_H
#define SUITE_H

#include "support/lab.h"
#include "support/tricks.h"

#include <check.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define ADD(test) tcase_add_test(tests, test)
#define ADD_EACH(test, table) tcase_add_loop_test(tests, test, 0, (int)COUNT(table))
/* Left out aloud on stock GnuTLS. */
#define ADD_IF_PATCHED(adding) (needs_patch(#adding) ? (void)0 : (adding))

#define SUITE(name)                                                                                \
	static void add_tests(TCase *tests);                                                       \
	__attribute__((constructor)) static void register_##name(void)                             \
	{                                                                                          \
		suite_register(#name, add_tests);                                                  \
	}                                                                                          \
	static void add_tests(TCase *tests)

void suite_register(const char *name, void (*add_tests)(TCase *tests));
bool needs_patch(const char *what);
/* The same numbers each time, unless $DANCE_SEED is set. */
void seed_random(void);
unsigned random_below(size_t count);

#define assert_reason(result, reason)                                                              \
	ck_assert_msg(dance_result_reason(result) == (reason), "want %s, got %s: %s",              \
		      dance_reason_name(reason), dance_reason_name(dance_result_reason(result)),   \
		      dance_result_message(result))
#define assert_contains(text, part)                                                                \
	do {                                                                                       \
		const char *const whole_text = (text), *const wanted_part = (part);                \
                                                                                                   \
		ck_assert_msg(whole_text != NULL && strstr(whole_text, wanted_part) != NULL,       \
			      "'%s' lacks '%s'", whole_text ? whole_text : "", wanted_part);       \
	} while (0)

#endif
