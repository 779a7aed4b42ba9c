/* The cache with ten thousand names and with a million. They are put there directly, not by DNS. */
#include "base/clock.h"
#include "bench/measure.h"
#include "support/lab.h"
#include "verify/verifier.h"

#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>

enum {
	BATCH = 1000
};

struct fleet {
	int size;
	dance_verifier *verifier;
};

static const struct pki *device;

static void name_of(char name[64], long number)
{
	snprintf(name, 64, "sensor-%07ld._device.example.com", number);
}

static size_t heap_bytes(void)
{
	const struct mallinfo2 heap = mallinfo2();

	return heap.uordblks + heap.hblkhd;
}

static void verify(const struct fleet *fleet, const char *name)
{
	dance_result *result;

	MUST(dance_verify(&result, fleet->verifier, name, &device->der, 1) == DANCE_OK &&
	     dance_result_name(result) != NULL);
	dance_result_free(result);
}

/* Each authenticates once, so that what the cache keeps of its certificate is counted too. */
static void enrol(struct fleet *fleet)
{
	dance_config *const config = lab_config(9);
	struct buffer framed = {0};

	dance_config_allow(config, "._device.example.com");
	fleet->verifier = verifier_from(config);
	buffer_add_vector(&framed, 2, rdata_for(device, 3, 1, 1));

	const size_t before = heap_bytes();

	for (int i = 0; i < fleet->size; i++) {
		struct answer *const answer =
			answer_new(buffer_bytes(&framed), clock_steady() + 3600000);
		char name[64];
		struct name_hash hash;

		name_of(name, i);
		MUST(answer != NULL && name_hash_make(&hash, name));
		cache_put(&fleet->verifier->dns->cache, &hash, answer);
		answer_release(answer);
		verify(fleet, name);
	}
	MUST(fleet->verifier->dns->cache.table.count == (size_t)fleet->size);
	printf("  %d names take %zu bytes of heap each\n", fleet->size,
	       (heap_bytes() - before) / (size_t)fleet->size);
	buffer_free(&framed);
}

static double verify_some(void *context)
{
	const struct fleet *const fleet = context;
	static char names[BATCH][64];

	for (size_t i = 0; i < BATCH; i++)
		name_of(names[i], lrand48() % fleet->size);

	const double start = seconds_on(CLOCK_THREAD_CPUTIME_ID);

	for (size_t i = 0; i < BATCH; i++)
		verify(fleet, names[i]);
	return (seconds_on(CLOCK_THREAD_CPUTIME_ID) - start) / BATCH;
}

static void print_probes(const struct fleet *fleet)
{
	const struct table *const table = &fleet->verifier->dns->cache.table;
	size_t probes = 0;

	for (size_t i = 0; i <= table->mask; i++) {
		size_t depth = 0;

		for (const struct table_entry *entry = table->buckets[i]; entry != NULL;
		     entry = entry->next)
			probes += ++depth;
	}
	printf("  among %d names a lookup compares %.2f entries\n", fleet->size,
	       (double)probes / fleet->size);
}

int main(void)
{
	struct fleet small = {.size = 10000}, large = {.size = 1000000};
	struct contender both[] = {{"dance_verify among 10,000", verify_some, &small, {0}},
				   {"dance_verify among 1,000,000", verify_some, &large, {0}}};

	scratch_open();
	lab_do("sign");
	device = PKI(.ca = false);
	puts("A fleet in the cache, each name with one SHA-256 record");
	enrol(&small);
	enrol(&large);
	print_probes(&small);
	print_probes(&large);
	contest(both, 2, 20);
	print_ratio(&both[0], &both[0]);
	print_ratio(&both[1], &both[0]);
	return 0;
}
