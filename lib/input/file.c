/* The public face of the readers. */
#include "base/cursor.h"
#include "base/name.h"
#include "input/pem.h"
#include "input/rrset.h"
#include "input/rrtype.h"
#include "input/text.h"
#include "match/candidate.h"
#include "match/curves.h"
#include "match/der.h"
#include "match/tlsa.h"

#include <stdlib.h>

struct dance_file {
	struct error_report report;
	struct buffer bytes, request_names;
	dance_bytes *items;
	size_t count;
	uint32_t ttl;
	bool is_zone;
};

typedef bool next_fn(dance_bytes *rest, dance_bytes *item);

static bool next_object(dance_bytes *rest, dance_bytes *item)
{
	struct der object;

	if (!der_next(rest, &object))
		return false;
	*item = object.whole;
	return true;
}

static bool next_rdata(dance_bytes *rest, dance_bytes *item)
{
	return cursor_vector(rest, 2, item);
}

static bool open_file(dance_file **file, bool arguments_hold)
{
	return file != NULL && (*file = calloc(1, sizeof(**file))) != NULL &&
	       (arguments_hold || report_error(&(*file)->report, DANCE_E_INVALID, "%s",
					       dance_strerror(DANCE_E_INVALID)));
}

static dance_error list_items(dance_file **made, next_fn *next)
{
	if (made == NULL || *made == NULL)
		return made == NULL ? DANCE_E_INVALID : DANCE_E_MEMORY;

	dance_file *const file = *made;
	dance_bytes item;
	size_t count = 0;

	for (dance_bytes rest = buffer_bytes(&file->bytes); next(&rest, &item);)
		count++;
	if (file->bytes.failed || (file->items = calloc(count + 1, sizeof(*file->items))) == NULL)
		report_no_memory(&file->report);
	for (dance_bytes rest = buffer_bytes(&file->bytes);
	     file->report.error == DANCE_OK && next(&rest, &item);)
		file->items[file->count++] = item;
	return file->report.error;
}

static void parse(dance_file *file, dance_bytes content, const char *path, dance_file_kind kind)
{
	struct contents contents = {.path = path, .kind = kind, .report = &file->report};

	if (pem_parse(&contents, content) && contents_choose(&contents, &file->bytes)) {
		file->request_names = contents.request_names;
		contents.request_names = (struct buffer){0};
	}
	contents_free(&contents);
}

dance_error dance_file_read(dance_file **file, const char *path, dance_file_kind kind)
{
	struct buffer content = {0};

	if (open_file(file, path != NULL && (unsigned)kind <= DANCE_FILE_CERTIFICATE_CHAIN) &&
	    text_read_bytes(&content, path, &(*file)->report))
		parse(*file, buffer_bytes(&content), path, kind);
	buffer_free(&content);
	return list_items(file, next_object);
}

dance_error dance_file_parse(dance_file **file, dance_bytes content, const char *label,
			     dance_file_kind kind)
{
	if (open_file(file, (content.data != NULL || content.size == 0) && label != NULL &&
				    (unsigned)kind <= DANCE_FILE_CERTIFICATE_CHAIN))
		parse(*file, content, label, kind);
	return list_items(file, next_object);
}

dance_error dance_file_read_tlsa(dance_file **file, const char *path, const char *name)
{
	char owner[DANCE_NAME_SIZE];
	struct buffer text = {0};
	struct rrset rrset = {0};

	if (open_file(file, path != NULL && dance_name_normalize(owner, name) == DANCE_OK) &&
	    text_read(&text, path, &(*file)->report)) {
		rrset_parse(&rrset, buffer_bytes(&text), owner, path, &(*file)->report);
		(*file)->bytes = rrset.records;
		(*file)->ttl = rrset.records.size > 0 ? rrset.ttl : 0;
	}
	buffer_free(&text);
	return list_items(file, next_rdata);
}

static bool next_zone_record(dance_bytes *rest, dance_bytes *item)
{
	return cursor_vector(rest, 4, item);
}

dance_error dance_file_read_zone(dance_file **file, const char *path, const char *origin)
{
	char zone[DANCE_NAME_SIZE];
	struct buffer text = {0};

	if (open_file(file, path != NULL && dance_name_normalize(zone, origin) == DANCE_OK) &&
	    text_read(&text, path, &(*file)->report))
		(*file)->is_zone = rrset_list_all(&(*file)->bytes, buffer_bytes(&text), zone, path,
						  &(*file)->report);
	buffer_free(&text);
	return list_items(file, next_zone_record);
}

bool dance_file_record(const dance_file *file, size_t index, dance_zone_record *record)
{
	uint64_t type, ttl;
	dance_bytes owner;

	if (index >= dance_file_count(file) || !file->is_zone || record == NULL)
		return false;

	dance_bytes rest = file->items[index];

	if (!cursor_take(&rest, strlen((const char *)rest.data) + 1, &owner) ||
	    !cursor_number(&rest, 2, &type) || !cursor_number(&rest, 4, &ttl))
		return false;
	*record = (dance_zone_record){
		.owner = (const char *)owner.data, .type = (uint16_t)type, .ttl = (uint32_t)ttl};
	if (type == TYPE_CNAME || type == TYPE_DNAME)
		record->target = (const char *)rest.data;
	else
		record->rdata = rest;
	return true;
}

/*
 * A record must name the key that a server would find there. A weak key is for the caller to judge.
 */
static bool read_subject(dance_file *file, struct candidate *subject, dance_bytes der)
{
	struct finding finding;

	if (!cert_parse_either(&subject->cert, der))
		return report_error(&file->report, DANCE_E_INVALID,
				    "this is neither a certificate nor a public key");

	const bool sound =
		candidate_screen(subject, &finding) && candidate_examine(subject, 0, &finding);

	candidate_release(subject);
	return sound || report_error(&file->report, DANCE_E_INVALID, "%s", finding.note);
}

static bool make_tlsa(dance_file *file, dance_record *record, dance_bytes der)
{
	struct candidate subject = {.origin = FROM_FILE};

	if (record->usage > DANCE_DANE_EE || record->selector > SELECT_SPKI ||
	    record->matching > MATCH_SHA512)
		return report_error(
			&file->report, DANCE_E_INVALID,
			"the usage is 0 to 3, the selector 0 or 1, and the matching type 0 to 2");
	if (!read_subject(file, &subject, der))
		return false;
	if (subject.cert.raw_key && record->selector == SELECT_CERT)
		return report_error(&file->report, DANCE_E_INVALID,
				    "selector 0 needs a certificate, and this is a key");
	record->data = tlsa_data(record, &subject.cert, &subject.digests);
	if (record->data.size == 0 || record->data.size > UINT16_MAX - 3)
		return report_error(&file->report, DANCE_E_INVALID,
				    "the data does not fit in a record");
	buffer_add_number(&file->bytes, 2, 3 + record->data.size);
	tlsa_write(&file->bytes, record);
	return true;
}

dance_error dance_file_make_tlsa(dance_file **file, dance_bytes der, uint8_t usage,
				 uint8_t selector, uint8_t matching)
{
	if (open_file(file, der.data != NULL))
		make_tlsa(
			*file,
			&(dance_record){.usage = usage, .selector = selector, .matching = matching},
			der);
	return list_items(file, next_rdata);
}

unsigned dance_key_strength(dance_bytes der)
{
	struct key_facts key;
	struct cert cert;

	return der.data != NULL && cert_parse_either(&cert, der) && key_examine(&key, cert.spki)
		       ? key.strength
		       : 0;
}

const char *dance_key_caveat(dance_bytes der)
{
	struct cert cert;

	return der.data != NULL && cert_parse_either(&cert, der) ? curve_caveat(cert.spki) : NULL;
}

size_t dance_file_name(const dance_file *file, size_t index, char name[DANCE_NAME_SIZE])
{
	dance_bytes dns_name, last = {0};
	struct cert cert;
	size_t count = 0;

	if (name == NULL)
		return 0;
	if (index < dance_file_count(file) && cert_parse_either(&cert, file->items[index]))
		for (dance_bytes rest = cert.raw_key ? buffer_bytes(&file->request_names)
						     : cert.alt_names;
		     cert_next_dns_name(&rest, &dns_name); count++)
			last = dns_name;
	if (count != 1 || !name_parse(name, last))
		name[0] = '\0';
	return count;
}

const char *dance_file_error(const dance_file *file)
{
	if (file == NULL)
		return dance_strerror(DANCE_E_MEMORY);
	return file->report.error == DANCE_OK ? NULL : file->report.message;
}

size_t dance_file_count(const dance_file *file)
{
	return file == NULL ? 0 : file->count;
}

const dance_bytes *dance_file_items(const dance_file *file)
{
	return file == NULL ? NULL : file->items;
}

uint32_t dance_file_ttl(const dance_file *file)
{
	return file == NULL ? 0 : file->ttl;
}

void dance_file_free(dance_file *file)
{
	if (file == NULL)
		return;
	buffer_free(&file->bytes);
	buffer_free(&file->request_names);
	free(file->items);
	free(file);
}
