/* Certificates and keys, wherever they are kept: plain, encrypted, in PKCS #12 or on a token. */
#ifndef CLI_KEYS_H
#define CLI_KEYS_H

#include <dance/input.h>

/* "-" is standard input. It complains if it fails. */
dance_file *keys_read(const char *path, dance_file_kind kind);
/* A plain file alone, and with no complaint. NULL if it is anything else. */
dance_file *keys_try(const char *path, dance_file_kind kind);
/* Of a key that is weak, or that a server on GnuTLS can't use. */
void keys_warn(const char *path, const dance_file *file, size_t index);
/* The one dNSName of the first certificate. It complains if there is no such thing. */
bool keys_name(char name[DANCE_NAME_SIZE], const char *path, const dance_file *file);

#endif
