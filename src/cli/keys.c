/*
 * OpenSSL does the decrypting, as it knows more of the schemes. The library reads what comes out.
 */
#include "cli/keys.h"

#include "cli/log.h"
#include "cli/secret.h"
#include "cli/token.h"

#include <errno.h>
#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/pkcs12.h>
#include <openssl/provider.h>
#include <string.h>

/* Older tools, Java 8 and Windows among them, encrypt with RC2 or DES. */
static void allow_old_ciphers(void)
{
	static OSSL_PROVIDER *legacy;

	if (legacy == NULL)
		legacy = OSSL_PROVIDER_try_load(NULL, "legacy", 1);
}

static bool write_key(BIO *out, const EVP_PKEY *key)
{
	return key == NULL || PEM_write_bio_PrivateKey(out, key, NULL, NULL, 0, NULL, NULL);
}

static bool open_pkcs12(BIO *out, PKCS12 *bundle, const char *path)
{
	STACK_OF(X509) *others = NULL;
	const char *password;
	EVP_PKEY *key = NULL;
	X509 *leaf = NULL;

	allow_old_ciphers();
	if (!PKCS12_parse(bundle, NULL, &key, &leaf, &others)) {
		if ((password = secret_password(path)) == NULL)
			return false;
		if (!PKCS12_parse(bundle, password, &key, &leaf, &others))
			return complain(
				"%s: the password is wrong, or the PKCS #12 file is damaged", path);
	}

	bool written = write_key(out, key) && (leaf == NULL || PEM_write_bio_X509(out, leaf));

	for (int i = 0; written && i < sk_X509_num(others); i++)
		written = PEM_write_bio_X509(out, sk_X509_value(others, i));
	EVP_PKEY_free(key);
	X509_free(leaf);
	sk_X509_pop_free(others, X509_free);
	return written || complain("out of memory");
}

static bool open_encrypted_key(BIO *out, dance_bytes content, const char *path)
{
	char *const password = (char *)secret_password(path);
	BIO *const in = password == NULL ? NULL : BIO_new_mem_buf(content.data, (int)content.size);
	EVP_PKEY *key = NULL;

	allow_old_ciphers();
	if (in != NULL && (key = PEM_read_bio_PrivateKey(in, NULL, NULL, password)) == NULL &&
	    BIO_reset(in) > 0)
		key = d2i_PKCS8PrivateKey_bio(in, NULL, NULL, password);

	const bool written = key != NULL && write_key(out, key);

	if (password != NULL && !written)
		complain("%s: the password is wrong, or the encrypted key is damaged", path);
	EVP_PKEY_free(key);
	BIO_free(in);
	return written;
}

/* Replaces the file, which could not be read, by what its decrypted form gives. */
static bool read_again(dance_file **file, dance_bytes content, const char *path,
		       dance_file_kind kind)
{
	const uint8_t *der = content.data;
	PKCS12 *const bundle =
		content.size == 0 ? NULL : d2i_PKCS12(NULL, &der, (long)content.size);
	const bool has_locked_key = (kind == DANCE_FILE_PRIVATE_KEY || kind == DANCE_FILE_CHAIN) &&
				    strstr(dance_file_error(*file), " is encrypted") != NULL;
	BIO *const out = BIO_new(BIO_s_secmem());
	bool read = false;
	char *plain;

	if (out == NULL || (bundle == NULL && !has_locked_key)) {
		complain("%s", dance_file_error(*file));
	} else if (bundle != NULL ? open_pkcs12(out, bundle, path)
				  : open_encrypted_key(out, content, path)) {
		const size_t size = (size_t)BIO_get_mem_data(out, &plain);

		dance_file_free(*file);
		read = dance_file_parse(file, (dance_bytes){(const uint8_t *)plain, size}, path,
					kind) == DANCE_OK ||
		       complain("%s", dance_file_error(*file));
	}
	BIO_free(out);
	PKCS12_free(bundle);
	ERR_clear_error();
	return read;
}

dance_file *keys_read(const char *path, dance_file_kind kind)
{
	dance_file *file = NULL;
	dance_bytes content;

	if (token_is_uri(path))
		return token_read(path, kind);
	if (!secret_read_file(&content, path)) {
		complain("%s: %s", path,
			 errno == EFBIG ? "the file is over the limit of 64 MiB" : strerror(errno));
		return NULL;
	}
	if (dance_file_parse(&file, content, path, kind) != DANCE_OK &&
	    !read_again(&file, content, path, kind)) {
		dance_file_free(file);
		file = NULL;
	}
	secret_free(content);
	return file;
}

dance_file *keys_try(const char *path, dance_file_kind kind)
{
	dance_file *file;

	if (dance_file_read(&file, path, kind) == DANCE_OK)
		return file;
	dance_file_free(file);
	return NULL;
}

void keys_warn(const char *path, const dance_file *file, size_t index)
{
	const dance_bytes der = dance_file_items(file)[index];
	const unsigned strength = dance_key_strength(der);
	char which[48] = "the key";

	if (dance_file_count(file) > 1)
		snprintf(which, sizeof(which), "the key of certificate %zu", index + 1);
	if (strength < 1024)
		notice("%s: %s is weaker than RSA-1024 or of an unsupported kind, so servers "
		       "refuse it",
		       path, which);
	else if (strength < 2048)
		notice("%s: %s is weaker than RSA-2048, and should be replaced", path, which);
	if (dance_key_caveat(der) != NULL)
		notice("%s: %s %s", path, which, dance_key_caveat(der));
}

bool keys_name(char name[DANCE_NAME_SIZE], const char *path, const dance_file *file)
{
	const size_t count = dance_file_name(file, 0, name);

	if (count == 1 && name[0] == '\0')
		return complain(
			"%s: the certificate's dNSName is not a client name, so --name is needed",
			path);
	return count == 1 ||
	       complain("%s: it has %zu dNSNames, not one, so --name is needed", path, count);
}
