/* Keys and certificates that a pkcs11: URI names, through GnuTLS. */
#ifndef CLI_TOKEN_H
#define CLI_TOKEN_H

#include <dance/input.h>
#include <gnutls/abstract.h>

bool token_is_uri(const char *path);
/* Both complain if they fail. With no certificate there, DANCE_FILE_CHAIN gets the public key. */
dance_file *token_read(const char *uri, dance_file_kind kind);
gnutls_privkey_t token_open_key(const char *uri);

#endif
