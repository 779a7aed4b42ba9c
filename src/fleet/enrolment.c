#include "fleet/enrolment.h"

#include "cli/keys.h"
#include "cli/log.h"

#include <stdlib.h>
#include <string.h>

enum {
	DEFAULT_TTL = 3600
};

const struct flag enrolment_flags[] = {
	{"name", "NAME", "the owner, or *.DOMAIN (default: each certificate's dNSName)"},
	{"usage", "N", "0 PKIX-TA, 1 PKIX-EE, 2 DANE-TA, 3 DANE-EE (default: 3)"},
	{"selector", "N", "0 the certificate, 1 its public key (default: 1)"},
	{"matching", "N", "0 the data itself, 1 SHA-256, 2 SHA-512 (default: 1)"},
	{"service", "LABEL", "put this label in front of each dNSName"},
	{"ttl", "SECONDS", "give the record a TTL (default: the zone's; for publish, 3600)"},
	{0},
};

static bool names_an_issuer(const struct enrolment *enrolment)
{
	return enrolment->usage == DANCE_DANE_TA || enrolment->usage == DANCE_PKIX_TA;
}

/* Of a chain, the record is for the leaf, or under usages 0 and 2 for the last CA. */
static bool make_record(const struct enrolment *enrolment, struct enrolled *record)
{
	const struct device *const device = record->device;
	const size_t chosen = device->first + (names_an_issuer(enrolment) ? device->count - 1 : 0);
	const dance_bytes der = dance_file_items(device->file)[chosen];
	dance_file *made;

	if (names_an_issuer(enrolment) && !certificate_is_ca(der) && !certificate_is_raw_key(der))
		return complain("%s: usage %u names a CA, and this certificate is not one",
				device->path, enrolment->usage);
	if (dance_file_make_tlsa(&made, der, (uint8_t)enrolment->usage,
				 (uint8_t)enrolment->selector,
				 (uint8_t)enrolment->matching) != DANCE_OK) {
		complain("%s: %s", device->path, dance_file_error(made));
		if (dance_key_caveat(der) != NULL)
			notice("%s: the key %s", device->path, dance_key_caveat(der));
	} else {
		const dance_bytes rdata = dance_file_items(made)[0];
		uint8_t *const copy = malloc(rdata.size);

		keys_warn(device->path, device->file, chosen);
		if (copy == NULL)
			complain("out of memory");
		else
			record->rdata =
				(dance_bytes){memcpy(copy, rdata.data, rdata.size), rdata.size};
	}
	dance_file_free(made);
	return record->rdata.data != NULL;
}

bool enrolment_read(struct enrolment *enrolment, const struct args *args)
{
	*enrolment = (struct enrolment){.devices.args = args,
					.usage = DANCE_DANE_EE,
					.selector = 1,
					.matching = 1,
					.ttl = DEFAULT_TTL};
	if (!args_number(args, "usage", 0, 3, &enrolment->usage) ||
	    !args_number(args, "selector", 0, 1, &enrolment->selector) ||
	    !args_number(args, "matching", 0, 2, &enrolment->matching) ||
	    !args_number(args, "ttl", 0, INT32_MAX, &enrolment->ttl) ||
	    !args_exclude(args, "name", "service") ||
	    (names_an_issuer(enrolment) && !args_require(args, "name")) ||
	    !devices_read(&enrolment->devices))
		return false;
	if ((enrolment->records = calloc(enrolment->devices.count, sizeof(*enrolment->records))) ==
	    NULL)
		return complain("out of memory");
	for (size_t i = 0; i < enrolment->devices.count; i++) {
		enrolment->records[i].device = &enrolment->devices.all[i];
		if (!make_record(enrolment, &enrolment->records[i]))
			return false;
	}
	return true;
}

void enrolment_free(struct enrolment *enrolment)
{
	for (size_t i = 0; enrolment->records != NULL && i < enrolment->devices.count; i++)
		free((void *)enrolment->records[i].rdata.data);
	free(enrolment->records);
	devices_free(&enrolment->devices);
}
