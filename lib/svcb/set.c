#include "svcb/set.h"

#include <stdlib.h>
#include <string.h>

dance_error set_new(dance_svcb **svcb, bool arguments_hold)
{
	if (svcb == NULL)
		return DANCE_E_INVALID;
	*svcb = NULL;
	if (!arguments_hold)
		return DANCE_E_INVALID;
	return (*svcb = calloc(1, sizeof(**svcb))) == NULL ? DANCE_E_MEMORY : DANCE_OK;
}

void set_clear(dance_svcb *svcb)
{
	for (size_t i = 0; i < svcb->count; i++)
		rdata_free(&svcb->records[i]);
	free(svcb->records);
	svcb->records = NULL;
	svcb->count = 0;
}

const dance_svcb_record *set_alias(const dance_svcb *svcb)
{
	for (size_t i = 0; i < svcb->count; i++)
		if (svcb->records[i].record.priority == 0)
			return &svcb->records[i].record;
	return NULL;
}

/* Ties go by text, so that what is made from a set doesn't change with the resolver's order. */
static int compare_records(const void *left, const void *right)
{
	const dance_svcb_record *const a = left, *const b = right;

	if (a->usable != b->usable)
		return b->usable - a->usable;
	return a->priority != b->priority ? a->priority - b->priority : strcmp(a->text, b->text);
}

/* RFC 9460: one malformed record spoils the set (2.2), and an alias hides the rest (2.4.1). */
bool set_fill(dance_svcb *svcb, const dance_bytes *rdata, size_t count)
{
	if ((svcb->records = calloc(count + 1, sizeof(*svcb->records))) == NULL)
		return report_no_memory(&svcb->report);
	for (size_t i = 0; i < count; i++) {
		if (!rdata_read(&svcb->records[svcb->count++], rdata[i], &svcb->report)) {
			set_clear(svcb);
			svcb->state = svcb->report.error == DANCE_E_MEMORY ? DANCE_SVCB_FAILED
									   : DANCE_SVCB_UNUSABLE;
			return false;
		}
	}
	if (set_alias(svcb) != NULL)
		for (size_t i = 0; i < count; i++)
			svcb->records[i].record.usable = false;
	qsort(svcb->records, count, sizeof(*svcb->records), compare_records);
	svcb->state = count > 0 ? DANCE_SVCB_FOUND : DANCE_SVCB_ABSENT;
	return true;
}

dance_error dance_svcb_parse(dance_svcb **svcb, const dance_bytes *rdata, size_t count)
{
	const dance_error error = set_new(svcb, rdata != NULL || count == 0);

	if (error != DANCE_OK)
		return error;
	set_fill(*svcb, rdata, count);
	return (*svcb)->report.error;
}

dance_svcb_state dance_svcb_status(const dance_svcb *svcb)
{
	return svcb == NULL ? DANCE_SVCB_FAILED : svcb->state;
}

bool dance_svcb_is_signed(const dance_svcb *svcb)
{
	return dance_svcb_status(svcb) == DANCE_SVCB_FOUND && svcb->is_signed;
}

const char *dance_svcb_owner(const dance_svcb *svcb)
{
	return svcb == NULL ? "" : svcb->owner;
}

const char *dance_svcb_message(const dance_svcb *svcb)
{
	return svcb == NULL ? "an argument is wrong, or there is no memory" : svcb->report.message;
}

const dance_svcb_record *dance_svcb_get(const dance_svcb *svcb, size_t index)
{
	return svcb == NULL || index >= svcb->count ? NULL : &svcb->records[index].record;
}

void dance_svcb_free(dance_svcb *svcb)
{
	if (svcb == NULL)
		return;
	if (svcb->search != NULL)
		svcb->cancel(svcb->search);
	set_clear(svcb);
	free(svcb);
}
