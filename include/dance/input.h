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

typedef struct dance_file dance_file;

typedef enum dance_file_kind {
	DANCE_FILE_CERTIFICATES = 0,
	DANCE_FILE_CHAIN = 1, /* certificates or, if there are none, a key's public half */
	DANCE_FILE_PRIVATE_KEY = 2
} dance_file_kind;

/* Each of these sets `file` even when it fails: ask it why, then free it. */
dance_error dance_file_read(dance_file **file, const char *path, dance_file_kind kind);
dance_error dance_file_read_tlsa(dance_file **file, const char *path, const char *name);
/* Its one item is the TLSA RDATA for a certificate or a SubjectPublicKeyInfo. */
dance_error dance_file_make_tlsa(dance_file **file, dance_bytes der, uint8_t usage,
				 uint8_t selector, uint8_t matching);

const char *dance_file_error(const dance_file *file);
size_t dance_file_count(const dance_file *file);
const dance_bytes *dance_file_items(const dance_file *file);
uint32_t dance_file_ttl(const dance_file *file);
void dance_file_free(dance_file *file);

#ifdef __cplusplus
}
#endif

#endif
