/* What a connected device costs each TTL, without --follow: a lookup, its validation, a verdict. */
#include "bench/measure.h"
#include "support/lab.h"

#include <poll.h>
#include <stdio.h>
#include <stdlib.h>

enum {
	DEVICES = 2000,
	TTL = 12,
	PERIODS = 2,
	SLICES_A_SECOND = 10
};

static void on_revoked(void *unused)
{
	(void)unused;
	give_up("every device stays connected", __FILE__, __LINE__);
}

static const char *name_of(int number, const char *domain)
{
	return text_kept("d%d.%s.example.com", number, domain);
}

/* Returns the most lookups that any slice of that time had. */
static uint64_t run_for(int seconds, dance_loop *loop, dance_verifier *verifier)
{
	uint64_t most = 0;

	for (int slice = 0; slice < seconds * SLICES_A_SECOND; slice++) {
		const double end = seconds_on(CLOCK_MONOTONIC) + 1.0 / SLICES_A_SECOND;
		const uint64_t before = dance_verifier_count(verifier, DANCE_COUNT_LOOKUPS);

		while (seconds_on(CLOCK_MONOTONIC) < end)
			if (poll(&(struct pollfd){dance_loop_fd(loop), POLLIN, 0}, 1, 10) > 0)
				dance_loop_process(loop);

		const uint64_t lookups =
			dance_verifier_count(verifier, DANCE_COUNT_LOOKUPS) - before;

		most = lookups > most ? lookups : most;
	}
	return most;
}

static dance_watch *connect_device(dance_verifier *verifier, dance_loop *loop, const char *name,
				   const dance_bytes *chain, size_t count)
{
	dance_result *result;
	dance_watch *watch;

	MUST(dance_verify(&result, verifier, name, chain, count) == DANCE_OK);
	MUST(dance_watch_new(&watch, loop, result, 60000, on_revoked, NULL) == DANCE_OK);
	dance_result_free(result);
	return watch;
}

/* With no `ca`, every device shows the certificate `shared`. */
static void measure(const char *title, const char *domain, const struct pki *ca,
		    const struct pki *shared)
{
	static dance_bytes chains[DEVICES][2];
	static dance_watch *watches[DEVICES];
	dance_config *const config = lab_config(lab_port());
	dance_loop *loop;

	dance_config_allow_any(config);

	dance_verifier *const verifier = verifier_from(config);

	MUST(dance_loop_new(&loop) == DANCE_OK);
	for (int i = 0; i < DEVICES; i++) {
		chains[i][0] = ca == NULL ? shared->der
					  : PKI(.names = {name_of(i, domain)}, .issuer = ca)->der;
		chains[i][1] = ca == NULL ? shared->der : ca->der;
	}
	for (int i = 0; i < DEVICES; i++)
		watches[i] = connect_device(verifier, loop, name_of(i, domain), chains[i],
					    ca == NULL ? 1 : 2);
	run_for(TTL + 1, loop, verifier);

	const double start = seconds_on(CLOCK_PROCESS_CPUTIME_ID);
	const uint64_t before = dance_verifier_count(verifier, DANCE_COUNT_LOOKUPS);
	const uint64_t most = run_for(PERIODS * TTL, loop, verifier);
	const double cpu = seconds_on(CLOCK_PROCESS_CPUTIME_ID) - start;
	const double lookups =
		(double)(dance_verifier_count(verifier, DANCE_COUNT_LOOKUPS) - before);

	printf("  %-24s %4.0f us a refresh, %.2f refreshes a TTL, %.0f%% of the fleet in the "
	       "busiest "
	       "tenth of a second\n",
	       title, cpu / lookups * 1e6, lookups / DEVICES / PERIODS,
	       100.0 * (double)most / DEVICES);
	for (int i = 0; i < DEVICES; i++)
		dance_watch_free(watches[i]);
	dance_loop_free(loop);
	dance_verifier_free(verifier);
}

int main(void)
{
	const struct pki *const ca = PKI(.ca = true), *const device = PKI(.ca = false);

	scratch_open();
	for (int i = 0; i < DEVICES; i++)
		lab_publish(name_of(i, "own"), TTL, rdata_for(device, 3, 1, 1));
	lab_publish("*.issued.example.com", TTL, rdata_for(ca, 2, 0, 1));
	lab_do("start");
	printf("Upkeep of %d devices that connected together, with a TTL of %d s; all threads' "
	       "CPU\n",
	       DEVICES, TTL);
	measure("a record for each", "own", NULL, device);
	measure("one wildcard CA record", "issued", ca, NULL);
	return 0;
}
