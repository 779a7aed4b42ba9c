#include "fleet/comparison.h"

#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
	MOST_CHAIN = 64,
	MOST_THREADS = 16
};

struct trial {
	const struct comparison *comparison;
	const struct device *device;
	dance_bytes chain[MOST_CHAIN];
	size_t length;
};

__attribute__((format(printf, 2, 3))) static struct difference differ(const char *kind,
								      const char *format, ...)
{
	struct difference difference = {.kind = kind};
	va_list arguments;

	va_start(arguments, format);
	if (vasprintf(&difference.message, format, arguments) < 0)
		difference.message = NULL;
	va_end(arguments);
	return difference;
}

/* A CA's certificate is often kept apart, and the device is taken to send it. */
static void gather_chain(struct trial *trial, bool with_cas)
{
	const struct devices *const devices = trial->comparison->devices;
	const struct device *const device = trial->device;

	for (trial->length = 0; trial->length < device->count && trial->length < MOST_CHAIN;
	     trial->length++)
		trial->chain[trial->length] =
			dance_file_items(device->file)[device->first + trial->length];
	for (size_t i = 0; with_cas && i < devices->ca_count && trial->length < MOST_CHAIN; i++)
		trial->chain[trial->length++] =
			dance_file_items(devices->cas[i].file)[devices->cas[i].first];
}

/* With the longest TTL, the verdict expires when its path does. */
static dance_result *judge(const struct trial *trial, const dance_bytes *records, size_t count)
{
	const char *const name =
		args_has(trial->comparison->devices->args, "service") ? "" : trial->device->name;
	dance_result *result;

	dance_verify_records(&result, trial->comparison->verifier, name, trial->chain,
			     trial->length, records, count, INT32_MAX);
	return result;
}

static bool names_this_device(const dance_record *record)
{
	return record != NULL && (record->outcome == DANCE_RECORD_MATCHED ||
				  record->outcome == DANCE_RECORD_REJECTED);
}

/* A verdict stops at its first match, so the records that it did not reach are tried alone. */
static void mark_records(const struct trial *trial, const dance_result *verdict,
			 const dance_bytes *records, struct zone_answer answer)
{
	const unsigned char marks =
		RECORD_CONSULTED | (dance_result_name(verdict) != NULL ? RECORD_SET_PASSED : 0);

	for (size_t i = 0; i < answer.count; i++) {
		atomic_uchar *const mark = &trial->comparison->record_marks[answer.first + i];
		const dance_record *const record = dance_result_record(verdict, i);
		bool used = names_this_device(record);

		if (record != NULL && !(*mark & RECORD_USED) &&
		    (record->outcome == DANCE_RECORD_UNTRIED ||
		     record->outcome == DANCE_RECORD_HIDDEN)) {
			dance_result *const alone = judge(trial, &records[i], 1);

			used = names_this_device(dance_result_record(alone, 0));
			dance_result_free(alone);
		}
		*mark |= (unsigned char)(marks | (used ? RECORD_USED : 0));
	}
}

static struct difference describe(const struct comparison *comparison, const dance_result *verdict)
{
	const time_t expires = dance_result_expires(verdict);
	struct tm parts;
	char date[32];

	if (dance_result_name(verdict) == NULL)
		return differ("mismatch", "%s: %s", dance_reason_name(dance_result_reason(verdict)),
			      dance_result_message(verdict));
	if (expires >= comparison->soon)
		return (struct difference){0};
	strftime(date, sizeof(date), "%Y-%m-%d", gmtime_r(&expires, &parts));
	return differ("expiring",
		      "a certificate on its path expires on %s, and usage %u checks that", date,
		      dance_result_match(verdict)->usage);
}

static struct difference compare_device(const struct comparison *comparison,
					const struct device *device)
{
	const struct zone_answer answer = zone_contents_look_up(comparison->contents, device->name);
	struct trial trial = {.comparison = comparison, .device = device};
	bool needs_path = false;

	if (answer.is_elsewhere)
		return differ("elsewhere",
			      "the name, or its alias, is not in this zone, so it was not checked");
	if (answer.count == 0)
		return differ("missing", "it has no TLSA record");

	dance_bytes *const records = calloc(answer.count, sizeof(*records));

	if (records == NULL)
		return differ("mismatch", "internal-error: out of memory");
	for (size_t i = 0; i < answer.count; i++) {
		records[i] = comparison->contents->records[answer.first + i].rdata;
		needs_path |= records[i].size > 0 && records[i].data[0] != DANCE_DANE_EE;
	}
	gather_chain(&trial, needs_path);

	dance_result *const verdict = judge(&trial, records, answer.count);
	const struct difference difference = describe(comparison, verdict);

	mark_records(&trial, verdict, records, answer);
	dance_result_free(verdict);
	free(records);
	return difference;
}

static void *work(void *context)
{
	struct comparison *const comparison = context;

	for (size_t i; (i = comparison->next_device++) < comparison->devices->count;)
		comparison->of_devices[i] =
			compare_device(comparison, &comparison->devices->all[i]);
	return NULL;
}

bool comparison_run(struct comparison *comparison)
{
	pthread_t threads[MOST_THREADS];
	long started = 0;

	comparison->of_devices =
		calloc(comparison->devices->count + 1, sizeof(*comparison->of_devices));
	comparison->record_marks =
		calloc(comparison->contents->count + 1, sizeof(*comparison->record_marks));
	if (comparison->of_devices == NULL || comparison->record_marks == NULL)
		return false;
	while (started < MOST_THREADS && started + 1 < sysconf(_SC_NPROCESSORS_ONLN) &&
	       pthread_create(&threads[started], NULL, work, comparison) == 0)
		started++;
	work(comparison);
	while (started > 0)
		pthread_join(threads[--started], NULL);
	return true;
}

void comparison_free(struct comparison *comparison)
{
	for (size_t i = 0; comparison->of_devices != NULL && i < comparison->devices->count; i++)
		free(comparison->of_devices[i].message);
	free(comparison->of_devices);
	free(comparison->record_marks);
}
