/* One verifier, many threads. Races are for ThreadSanitizer to find. */
#include "support/world.h"

#include <pthread.h>
#include <stdio.h>

enum {
	THREADS = 4,
	ROUNDS = 150
};

static atomic_int right_verdicts;

static void note_ready(void *ready)
{
	*(bool *)ready = true;
}

static dance_result *verdict(dance_loop *loop, const char *name, const dance_bytes chain[2])
{
	dance_result *result;
	bool ready = false;

	if (loop == NULL) {
		dance_verify(&result, world.verifier, name, chain, 2);
		return result;
	}
	dance_verify_start(&result, world.verifier, loop, name, chain, 2, note_ready, &ready);
	while (dance_result_reason(result) == DANCE_PENDING)
		loop_turn(loop);
	return result;
}

static void *work(void *loop)
{
	for (int i = 0; i < ROUNDS; i++) {
		const struct pki *const client = i % 3 == 0   ? world.sensor
						 : i % 3 == 1 ? world.pump
							      : world.impostor;
		const dance_bytes chain[] = {client->der, world.ca->der};
		dance_result *abandoned = NULL;
		char name[64];

		snprintf(name, sizeof(name), "n%d.ee.example.com", i % 20);
		if (loop != NULL)
			dance_verify_start(&abandoned, world.verifier, loop, "fleeting.example.com",
					   chain, 2, note_ready, &(bool){false});
		dance_result_free(abandoned);

		dance_result *const result =
			verdict(loop, client == world.pump ? PUMP : name, chain);

		right_verdicts += dance_result_reason(result) ==
				  (client == world.impostor ? DANCE_NO_MATCH : DANCE_AUTHENTICATED);
		dance_result_free(result);
	}
	dance_loop_free(loop);
	return NULL;
}

START_TEST(threads_share_a_verifier)
{
	dance_config *const config = CONFIG(.timeout_ms = 3600000);
	pthread_t threads[THREADS];

	VERIFIER(.timeout_ms = 3600000);
	for (size_t i = 0; i < THREADS; i++) {
		dance_loop *loop = NULL;

		ck_assert(i % 2 == 0 || dance_loop_new(&loop) == DANCE_OK);
		ck_assert_int_eq(pthread_create(&threads[i], NULL, work, loop), 0);
	}
	for (int i = 0; i < 10; i++) {
		ck_assert_int_eq(ask(SENSOR, world.sensor), DANCE_AUTHENTICATED);
		ck_assert_int_eq(dance_verifier_reconfigure(world.verifier, config), DANCE_OK);
		dance_verifier_free(verifier_from(CONFIG(.optional = true)));
		time_passes(120);
	}
	for (size_t i = 0; i < THREADS; i++)
		pthread_join(threads[i], NULL);
	ck_assert_int_eq(right_verdicts, THREADS * ROUNDS);
	dance_config_free(config);
}
END_TEST

SUITE(threads)
{
	tcase_add_unchecked_fixture(tests, world_create, NULL);
	tcase_add_checked_fixture(tests, world_enter, world_leave);
	ADD(threads_share_a_verifier);
}
