#include "svcb/rdata.h"

#include "base/cursor.h"
#include "svcb/escape.h"
#include "svcb/oots.h"
#include "svcb/param.h"

#include <arpa/nameser.h>

bool rdata_take_name(struct buffer *text, dance_bytes *wire)
{
	const size_t start = wire->size;
	dance_bytes label;

	while (cursor_vector(wire, 1, &label) && label.size <= NS_MAXLABEL &&
	       start - wire->size <= NS_MAXCDNAME) {
		escape_print(text, label, ".\\\"();@$");
		if (label.size > 0 || start - wire->size == 1)
			buffer_printf(text, ".");
		if (label.size == 0)
			return true;
	}
	return false;
}

/* NULL if the record lacks the key. */
static const dance_bytes *rdata_value(const dance_svcb_record *record, uint16_t key)
{
	for (size_t i = 0; i < record->param_count; i++)
		if (record->params[i].key == key)
			return &record->params[i].value;
	return NULL;
}

/* Section 2.4.2: in AliasMode they are ignored, so only their framing counts. */
static bool read_params(struct rdata *rdata, dance_bytes wire, struct error_report *report)
{
	for (uint64_t key, least = 0; wire.size > 0; least = key + 1) {
		dance_svcb_param param;

		if (!cursor_number(&wire, 2, &key) || !cursor_vector(&wire, 2, &param.value))
			return report_error(report, DANCE_E_INVALID, "a parameter is cut short");
		if (key < least)
			return report_error(report, DANCE_E_INVALID,
					    "key %u is a duplicate, or out of order",
					    (unsigned)key);
		param.key = (uint16_t)key;
		if (rdata->record.priority != 0) {
			if (!param_check(param, report))
				return false;
			buffer_add(&rdata->params, &param, sizeof(param));
		}
		buffer_printf(&rdata->text, " ");
		param_print(&rdata->text, param);
	}
	rdata->record.params = (const void *)rdata->params.data;
	rdata->record.param_count = rdata->params.size / sizeof(dance_svcb_param);
	return !rdata->params.failed || report_no_memory(report);
}

static dance_bytes value_or_empty(const dance_svcb_record *record, uint16_t key)
{
	const dance_bytes *const value = rdata_value(record, key);

	return value != NULL ? *value : (dance_bytes){0};
}

/* Sections 7.1.1 and 8. Both lists are in order, so one pass compares them. */
static bool check_consistency(dance_svcb_record *record, struct error_report *report)
{
	dance_bytes mandatory = value_or_empty(record, KEY_MANDATORY);
	size_t i = 0;

	record->usable = record->priority != 0;
	for (uint64_t key; cursor_number(&mandatory, 2, &key);) {
		while (i < record->param_count && record->params[i].key != key)
			i++;
		if (i == record->param_count)
			return report_error(report, DANCE_E_INVALID, "mandatory: key %u is absent",
					    (unsigned)key);
		if (!param_is_understood((uint16_t)key))
			record->usable = false;
	}
	return rdata_value(record, KEY_NO_DEFAULT_ALPN) == NULL ||
	       rdata_value(record, KEY_ALPN) != NULL ||
	       report_error(report, DANCE_E_INVALID, "no-default-alpn: alpn is absent");
}

static bool fill_weights(struct rdata *rdata, struct error_report *report)
{
	const dance_bytes *const oots = rdata_value(&rdata->record, KEY_OOTS);

	for (dance_transport each = DANCE_DO53; oots != NULL && each <= DANCE_DOQ; each++)
		buffer_add_number(&rdata->weights, 1, oots_weight(*oots, each));
	rdata->record.weights = rdata->weights.data;
	return !rdata->weights.failed || report_no_memory(report);
}

static bool fill_record(struct rdata *rdata, struct error_report *report)
{
	dance_svcb_record *const record = &rdata->record;
	dance_bytes groups = value_or_empty(record, KEY_GROUPS),
		    port = value_or_empty(record, KEY_PORT);
	uint64_t number;

	while (cursor_number(&groups, 2, &number))
		buffer_add(&rdata->groups, &(uint16_t){(uint16_t)number}, sizeof(uint16_t));
	record->groups = (const void *)rdata->groups.data;
	record->group_count = rdata->groups.size / sizeof(uint16_t);
	record->port = cursor_number(&port, 2, &number) ? (uint16_t)number : 0;
	record->rdata = buffer_bytes(&rdata->wire);
	record->text = buffer_text(&rdata->text);
	record->target = buffer_text(&rdata->target);
	return !(rdata->groups.failed || rdata->text.failed || rdata->target.failed) ||
	       report_no_memory(report);
}

bool rdata_read(struct rdata *rdata, dance_bytes wire, struct error_report *report)
{
	uint64_t priority;

	*rdata = (struct rdata){0};
	if (wire.size > UINT16_MAX)
		return report_error(report, DANCE_E_INVALID,
				    "the record has more than 65535 octets");
	buffer_add(&rdata->wire, wire.data, wire.size);
	if (rdata->wire.failed)
		return report_no_memory(report);
	wire = buffer_bytes(&rdata->wire);
	if (!cursor_number(&wire, 2, &priority))
		return report_error(report, DANCE_E_INVALID, "the priority is cut short");
	if (!rdata_take_name(&rdata->target, &wire))
		return report_error(report, DANCE_E_INVALID,
				    "the target is cut short, compressed or too long");
	rdata->record.priority = (uint16_t)priority;
	buffer_printf(&rdata->text, "%u %s", (unsigned)priority, buffer_text(&rdata->target));
	return read_params(rdata, wire, report) && check_consistency(&rdata->record, report) &&
	       fill_weights(rdata, report) && fill_record(rdata, report);
}

void rdata_free(struct rdata *rdata)
{
	buffer_free(&rdata->wire);
	buffer_free(&rdata->text);
	buffer_free(&rdata->target);
	buffer_free(&rdata->params);
	buffer_free(&rdata->groups);
	buffer_free(&rdata->weights);
}
