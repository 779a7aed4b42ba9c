/* Makes a record to publish, from its parts as text. */
#include "base/cursor.h"
#include "svcb/escape.h"
#include "svcb/param.h"
#include "svcb/set.h"

#include <dance/input.h>
#include <stdlib.h>

struct part {
	uint16_t key;
	struct buffer value;
};

static bool add_target(struct buffer *wire, const char *target, struct error_report *report)
{
	char name[DANCE_NAME_SIZE] = "";

	if (strcmp(target, ".") != 0 && dance_name_normalize(name, target) != DANCE_OK)
		return report_error(report, DANCE_E_INVALID,
				    "the target is neither a name nor '.'");
	for (dance_bytes rest = bytes_of(name), label; rest.size > 0;) {
		escape_split(&rest, '.', &label);
		buffer_add_vector(wire, 1, label);
	}
	buffer_add_number(wire, 1, 0);
	return true;
}

static int compare_parts(const void *a, const void *b)
{
	return ((const struct part *)a)->key - ((const struct part *)b)->key;
}

static bool add_params(struct buffer *wire, const char *const *params, size_t count,
		       struct error_report *report)
{
	struct part *const parts = calloc(count + 1, sizeof(*parts));
	bool parsed = true;

	if (parts == NULL)
		return report_no_memory(report);
	for (size_t i = 0; i < count && parsed; i++)
		parsed = param_parse(&parts[i].key, &parts[i].value, bytes_of(params[i]), report);
	qsort(parts, count, sizeof(*parts), compare_parts);
	for (size_t i = 0; i < count; i++) {
		buffer_add_number(wire, 2, parts[i].key);
		buffer_add_vector(wire, 2, buffer_bytes(&parts[i].value));
		buffer_free(&parts[i].value);
	}
	free(parts);
	return parsed && (!wire->failed || report_no_memory(report));
}

static bool are_given(const char *const *params, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (params == NULL || params[i] == NULL)
			return false;
	return true;
}

/* Reading the result back refuses a duplicate key, and a value too long for its length field. */
dance_error dance_svcb_make(dance_svcb **svcb, uint16_t priority, const char *target,
			    const char *const *params, size_t count)
{
	const bool given = target != NULL && are_given(params, count);
	const dance_error error = set_new(svcb, given);
	struct buffer wire = {0};

	if (!given || error != DANCE_OK)
		return error;

	struct error_report *const report = &(*svcb)->report;

	buffer_add_number(&wire, 2, priority);
	if (priority == 0 && count > 0)
		report_error(report, DANCE_E_INVALID, "an alias takes no parameters");
	else if (add_target(&wire, target, report) && add_params(&wire, params, count, report))
		set_fill(*svcb, &(dance_bytes){wire.data, wire.size}, 1);
	buffer_free(&wire);
	return report->error;
}
