#include "cli/token.h"

#include "cli/log.h"
#include "cli/secret.h"

#include <gnutls/pkcs11.h>
#include <gnutls/x509.h>
#include <stdlib.h>
#include <string.h>

enum {
	MOST_CERTIFICATES = 16
};

bool token_is_uri(const char *path)
{
	return strncmp(path, "pkcs11:", strlen("pkcs11:")) == 0;
}

/* A wrong PIN is never sent twice, since a few of them lock a token. */
static int give_pin(void *unused, int attempt, const char *token_uri, const char *label,
		    unsigned flags, char *pin, size_t size)
{
	const char *const password =
		attempt > 0 || (flags & GNUTLS_PIN_WRONG) ? NULL : secret_password("the token");

	(void)unused, (void)token_uri, (void)label;
	return password != NULL && (size_t)snprintf(pin, size, "%s", password) < size ? 0 : -1;
}

static void explain(const char *uri, int code)
{
	complain("%s: %s", uri,
		 code == GNUTLS_E_REQUESTED_DATA_NOT_AVAILABLE
			 ? "no token has such an object; 'p11tool --list-all' lists them"
			 : gnutls_strerror(code));
}

gnutls_privkey_t token_open_key(const char *uri)
{
	gnutls_privkey_t key = NULL;
	int code = gnutls_privkey_init(&key);

	gnutls_pkcs11_set_pin_function(give_pin, NULL);
	if (code >= 0 && (code = gnutls_privkey_import_url(key, uri, 0)) >= 0)
		return key;
	explain(uri, code);
	gnutls_privkey_deinit(key);
	return NULL;
}

/* The token's issuers of the certificate follow it. */
static int write_certificates(FILE *out, const char *uri)
{
	gnutls_pcert_st chain[MOST_CERTIFICATES];
	unsigned count = MOST_CERTIFICATES;
	const int code = gnutls_pcert_list_import_x509_file(chain, &count, uri, GNUTLS_X509_FMT_DER,
							    give_pin, NULL, 0);

	for (unsigned i = 0; code >= 0 && i < count; i++) {
		fwrite(chain[i].cert.data, 1, chain[i].cert.size, out);
		gnutls_pcert_deinit(&chain[i]);
	}
	return code;
}

static bool write_public_key(FILE *out, const char *uri)
{
	gnutls_privkey_t key = NULL;
	gnutls_pubkey_t public = NULL;
	gnutls_datum_t spki;
	int code = gnutls_pubkey_init(&public);

	if (code >= 0 && (code = gnutls_pubkey_import_url(public, uri, 0)) < 0 &&
	    (key = token_open_key(uri)) != NULL &&
	    (code = gnutls_pubkey_import_privkey(public, key, 0, 0)) < 0)
		explain(uri, code);
	if (code >= 0 && (code = gnutls_pubkey_export2(public, GNUTLS_X509_FMT_DER, &spki)) >= 0) {
		fwrite(spki.data, 1, spki.size, out);
		gnutls_free(spki.data);
	}
	gnutls_pubkey_deinit(public);
	gnutls_privkey_deinit(key);
	return code >= 0;
}

static bool write_objects(FILE *out, const char *uri, dance_file_kind kind)
{
	const int code = write_certificates(out, uri);

	if (code < 0 && kind == DANCE_FILE_CHAIN)
		return write_public_key(out, uri);
	if (code < 0)
		explain(uri, code);
	return code >= 0;
}

dance_file *token_read(const char *uri, dance_file_kind kind)
{
	dance_file *file = NULL;
	char *der = NULL;
	size_t size;
	FILE *const out = open_memstream(&der, &size);

	gnutls_pkcs11_set_pin_function(give_pin, NULL);

	const bool written = out != NULL && write_objects(out, uri, kind);

	if (out != NULL && fclose(out) == 0 && written &&
	    dance_file_parse(&file, (dance_bytes){(const uint8_t *)der, size}, "the token's object",
			     kind) != DANCE_OK) {
		complain("%s", dance_file_error(file));
		dance_file_free(file);
		file = NULL;
	}
	free(der);
	return file;
}
