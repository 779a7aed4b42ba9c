/* Matching alone, against OpenSSL and libdane; and how the cost grows with the input. */
#include "bench/measure.h"
#include "support/lab.h"
#include "support/oracle.h"

#include <dance/input.h>
#include <gnutls/dane.h>
#include <stdio.h>
#include <string.h>

#define NAME "sensor.example.com"

struct job {
	int repeats;
	bool (*once)(const struct job *job);
	dance_bytes chain[64], records[256];
	size_t chain_count, record_count;
	const char *path;
};

static dance_verifier *verifier;
static struct oracle *oracle;
static dane_state_t state;
static dane_query_t query;

static double repeat(void *context)
{
	const struct job *const job = context;
	const double start = seconds_on(CLOCK_THREAD_CPUTIME_ID);

	for (int i = 0; i < job->repeats; i++)
		MUST(job->once(job));
	return (seconds_on(CLOCK_THREAD_CPUTIME_ID) - start) / job->repeats;
}

static bool by_libdance(const struct job *job)
{
	dance_result *result;

	dance_verify_records(&result, verifier, NAME, job->chain, job->chain_count, job->records,
			     job->record_count, 300);

	const bool matched = dance_result_name(result) != NULL;

	dance_result_free(result);
	return matched;
}

static bool by_openssl(const struct job *job)
{
	(void)job;
	return oracle_objection(oracle) == NULL;
}

static bool by_libdane(const struct job *job)
{
	const gnutls_datum_t der = {(uint8_t *)job->chain[0].data, (unsigned)job->chain[0].size};
	unsigned status;

	return dane_verify_crt_raw(state, &der, 1, GNUTLS_CRT_X509, query, 0, 0, &status) == 0 &&
	       status == 0;
}

static void compare_matchers(const struct pki *leaf)
{
	static struct job ours, openssl, libdane;
	const dance_bytes record = rdata_for(leaf, 3, 1, 1);
	struct contender all[] = {{"dance_verify_records, from DER", repeat, &ours, {0}},
				  {"OpenSSL, certificate already parsed", repeat, &openssl, {0}},
				  {"libdane, from DER", repeat, &libdane, {0}}};

	ours = (struct job){500, by_libdance, {leaf->der}, {record}, 1, 1, NULL};
	openssl = libdane = ours;
	openssl.once = by_openssl;
	libdane.once = by_libdane;
	oracle = oracle_new(NAME, (const struct pki *[]){leaf, NULL}, (dance_bytes[]){record, {0}},
			    (const struct pki *[]){NULL});
	/* libdane is given the record, and looks nothing up. */
	MUST(dane_state_init(&state, DANE_F_IGNORE_LOCAL_RESOLVER | DANE_F_IGNORE_DNSSEC) == 0);
	MUST(dane_raw_tlsa(state, &query, (char *[]){(char *)record.data, NULL},
			   (int[]){(int)record.size}, 1, 0) == 0);
	contest(all, 3, 4);
	puts("Matching 3 1 1, over libdance");
	for (size_t i = 0; i < 3; i++)
		print_ratio(&all[i], &all[0]);
}

static bool by_reading(const struct job *job)
{
	dance_file *file;
	const bool read =
		(job->record_count > 0
			 ? dance_file_read_tlsa(&file, job->path, NAME)
			 : dance_file_read(&file, job->path, DANCE_FILE_CERTIFICATES)) == DANCE_OK;

	dance_file_free(file);
	return read;
}

static const char *file_of(const char *line, size_t count)
{
	const char *const path = scratch_path(text_kept("%zu-%zu", strlen(line), count));
	FILE *const file = fopen(path, "w");

	for (size_t i = 0; i < count; i++)
		fputs(line, file);
	MUST(fclose(file) == 0);
	return path;
}

/* One job of each kind, `scale` times the smallest. The record that matches comes last. */
static void make_jobs(struct job jobs[5], size_t scale)
{
	const struct pki *path[11] = {0};

	for (size_t i = scale + 1; i-- > 0;)
		path[i] =
			PKI(.names = {NAME}, .ca = i > 0, .issuer = i < scale ? path[i + 1] : NULL);
	jobs[0] = (struct job){20, by_libdance, {path[0]->der}, {{0}}, 1, 25 * scale, NULL};
	for (size_t i = 0; i < jobs[0].record_count; i++)
		jobs[0].records[i] = rdata_for(path[i + 1 < jobs[0].record_count], 3, 1, 1);
	jobs[1] = (struct job){
		2, by_libdance, {path[0]->der}, {rdata_for(path[1], 2, 0, 1)}, 6 * scale, 1, NULL};
	for (size_t i = 1; i < jobs[1].chain_count; i++)
		jobs[1].chain[i] = (i + 1 < jobs[1].chain_count ? PKI(.ca = true) : path[1])->der;
	jobs[2] = (struct job){2,         by_libdance, {{0}}, {rdata_for(path[scale], 2, 0, 1)},
			       scale + 1, 1,           NULL};
	for (size_t i = 0; i <= scale; i++)
		jobs[2].chain[i] = path[i]->der;
	jobs[3] = (struct job){.repeats = 1,
			       .once = by_reading,
			       .record_count = 1,
			       .path = file_of(text_kept("a.example. 300 IN TLSA 3 1 1 %064d\n", 0),
					       2000 * scale)};
	jobs[4] = (struct job){
		.repeats = 1, .once = by_reading, .path = file_of(pem_of(path[0]), 400 * scale)};
}

static void compare_sizes(void)
{
	static const char *const titles[] = {
		"250 records over 25", "60 certificates presented over 6", "10 signatures over 1",
		"a file of 20,000 records over 2,000", "a file of 4,000 certificates over 400"};
	static struct job small[5], large[5];

	make_jobs(small, 1);
	make_jobs(large, 10);
	puts("Ten times the input");
	for (size_t i = 0; i < 5; i++) {
		struct contender pair[] = {{"", repeat, &small[i], {0}},
					   {titles[i], repeat, &large[i], {0}}};

		contest(pair, 2, 2);
		print_ratio(&pair[1], &pair[0]);
	}
}

int main(void)
{
	dance_config *const config = dance_config_new();

	scratch_open();
	dance_config_allow_any(config);
	dance_config_disable_dns(config);
	verifier = verifier_from(config);
	compare_matchers(PKI(.names = {NAME}));
	compare_sizes();
	return 0;
}
