/* Names, keys and records as people type and store them. See dance_file_read(3). */
#ifndef DANCE_INPUT_H
#define DANCE_INPUT_H

#include <dance/dance.h>

#ifdef __cplusplus
extern "C" {
#endif

#define DANCE_NAME_SIZE 254

/* Checks a name, drops a trailing dot and lowers its case. */
dance_error dance_name_normalize(char name[DANCE_NAME_SIZE], const char *typed);

/*
 * The size of an RSA key as strong as that of a certificate or SubjectPublicKeyInfo; 0 if unknown.
 */
unsigned dance_key_strength(dance_bytes der);

/* NULL, or a sentence on what keeps GnuTLS from using that key, such as its curve or encoding. */
const char *dance_key_caveat(dance_bytes der);

typedef struct dance_file dance_file;

typedef enum dance_file_kind {
	DANCE_FILE_CERTIFICATES = 0, /* a store of CAs: what can't be used is passed over */
	DANCE_FILE_CHAIN = 1,        /* certificates, or else a key's or request's public half */
	DANCE_FILE_PRIVATE_KEY = 2,
	DANCE_FILE_CERTIFICATE_CHAIN = 3 /* as DANCE_FILE_CHAIN, but a key will not do */
} dance_file_kind;

/* Each of these sets `file` even when it fails: ask it why, then free it. */
dance_error dance_file_read(dance_file **file, const char *path, dance_file_kind kind);
/* The same for bytes in memory. `label` stands for the path in messages. */
dance_error dance_file_parse(dance_file **file, dance_bytes content, const char *label,
			     dance_file_kind kind);
dance_error dance_file_read_tlsa(dance_file **file, const char *path, const char *name);
/*
 * Every record of a zone, for dance_file_record. `origin` completes the names that lack a final
 * dot.
 */
dance_error dance_file_read_zone(dance_file **file, const char *path, const char *origin);
/* Its one item is the TLSA RDATA for a certificate or a SubjectPublicKeyInfo. */
dance_error dance_file_make_tlsa(dance_file **file, dance_bytes der, uint8_t usage,
				 uint8_t selector, uint8_t matching);

const char *dance_file_error(const dance_file *file);
size_t dance_file_count(const dance_file *file);
const dance_bytes *dance_file_items(const dance_file *file);
/*
 * How many dNSNames the item's certificate or request has. If it has one, and that is a well-formed
 * name, it is put in `name`, which is otherwise left empty.
 */
size_t dance_file_name(const dance_file *file, size_t index, char name[DANCE_NAME_SIZE]);
uint32_t dance_file_ttl(const dance_file *file);

typedef struct dance_zone_record {
	const char *owner;  /* in lower case, with no trailing dot */
	const char *target; /* of a CNAME or DNAME, in the same form; otherwise NULL */
	uint16_t type;
	uint32_t ttl;
	dance_bytes rdata; /* of a TLSA record; otherwise empty */
} dance_zone_record;

/* False past the last record. The pointers last as long as the file. */
bool dance_file_record(const dance_file *file, size_t index, dance_zone_record *record);
void dance_file_free(dance_file *file);

#ifdef __cplusplus
}
#endif

#endif
