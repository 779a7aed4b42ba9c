#include "tls/tls.h"

#include "cli/keys.h"
#include "cli/log.h"
#include "cli/token.h"

#include <dance/gnutls.h>
#include <openssl/err.h>
#include <openssl/ssl.h>
#include <string.h>

const struct flag tls_flags[] = {
	{"stack", "gnutls|openssl", "(default: GnuTLS if it is patched, and otherwise OpenSSL)"},
	{"priority", "STRING", "a GnuTLS priority string (default: NORMAL, X25519 first)"},
	{"alpn", "LIST", "application protocols, with commas, the preferred first"},
	{0},
};

const struct tls_stack *tls_stack_named(const struct args *args)
{
	const char *const name = args_value(args, "stack");

	if (name == NULL && !dance_gnutls_is_patched()) {
		notice("the GnuTLS that is loaded is not patched, so OpenSSL is used%s",
		       OPENSSL_VERSION_PREREQ(3, 2) ? "" : ", which before 3.2 has no raw keys");
		return &openssl_stack;
	}
	if (name == NULL || strcmp(name, gnutls_stack.name) == 0)
		return &gnutls_stack;
	if (strcmp(name, openssl_stack.name) == 0)
		return &openssl_stack;
	complain("--stack is gnutls or openssl, not '%s'", name);
	return NULL;
}

static bool read_protocols(struct tls_settings *settings, const char *list)
{
	for (bool more = list != NULL; more; list += strcspn(list, ",") + 1) {
		const size_t length = strcspn(list, ",");

		if (length == 0 || length >= PROTOCOL_SIZE ||
		    settings->protocol_count == MOST_PROTOCOLS || list[0] == ' ')
			return complain("--alpn takes up to %d names of 1 to %d characters, with "
					"only commas between",
					MOST_PROTOCOLS, PROTOCOL_SIZE - 1);
		snprintf(settings->protocols[settings->protocol_count++], PROTOCOL_SIZE, "%.*s",
			 (int)length, list);
		more = list[length] == ',';
	}
	return true;
}

static X509 *certificate_at(const dance_file *chain, size_t index)
{
	dance_bytes der = dance_file_items(chain)[index];

	return d2i_X509(NULL, &der.data, (long)der.size);
}

/* The TLS libraries would say only that the key does not match. */
static bool check_order(const struct tls_settings *settings)
{
	dance_bytes der = dance_file_items(settings->key)[0];
	EVP_PKEY *const key = d2i_AutoPrivateKey(NULL, &der.data, (long)der.size);
	size_t holder = 0;

	for (size_t i = 0; key != NULL && holder == 0 && i < dance_file_count(settings->chain);
	     i++) {
		X509 *const cert = certificate_at(settings->chain, i);

		holder = cert != NULL && X509_check_private_key(cert, key) == 1 ? i + 1 : 0;
		X509_free(cert);
	}
	EVP_PKEY_free(key);
	ERR_clear_error();
	return holder <= 1 || complain("%s: the order is wrong: %s is the key of certificate %zu, "
				       "which must come first",
				       settings->chain_path, settings->key_path, holder);
}

/* A server's clients check its dates. A client's own don't matter under DANE-EE. */
static time_t check_dates(const struct tls_settings *settings)
{
	time_t first_expires = 0;

	for (size_t i = 0; i < dance_file_count(settings->chain); i++) {
		X509 *const cert = certificate_at(settings->chain, i);
		struct tm until;

		if (cert != NULL && i == 0 && ASN1_TIME_to_tm(X509_get0_notAfter(cert), &until))
			first_expires = timegm(&until);
		if (cert != NULL && settings->verifier != NULL &&
		    X509_cmp_current_time(X509_get0_notAfter(cert)) < 0)
			notice("%s: certificate %zu has expired, by this machine's clock",
			       settings->chain_path, i + 1);
		if (cert != NULL && settings->verifier != NULL &&
		    X509_cmp_current_time(X509_get0_notBefore(cert)) > 0)
			notice("%s: certificate %zu is not valid yet, by this machine's clock",
			       settings->chain_path, i + 1);
		X509_free(cert);
	}
	ERR_clear_error();
	return first_expires;
}

static struct tls_context *make_context(const struct tls_stack *stack,
					struct tls_settings *settings)
{
	const char *const caveat = dance_key_caveat(dance_file_items(settings->chain)[0]);

	if ((settings->key != NULL && !check_order(settings)) ||
	    (settings->name_from_certificate &&
	     !keys_name(settings->name, settings->chain_path, settings->chain)))
		return NULL;

	struct tls_context *const context = stack->new_context(settings);

	if (caveat != NULL)
		notice("%s: the key %s", settings->chain_path, caveat);
	if (context != NULL) {
		context->stack = stack;
		context->expires = check_dates(settings);
		atomic_init(&context->references, 1);
	}
	return context;
}

struct tls_context *tls_context_new(const struct tls_stack *stack, struct tls_settings *settings,
				    const struct args *args)
{
	const dance_file_kind kind =
		settings->raw_key ? DANCE_FILE_CHAIN : DANCE_FILE_CERTIFICATE_CHAIN;
	struct tls_context *context = NULL;
	dance_file *chain = NULL, *key = NULL;

	settings->chain_path = args_value(args, args_has(args, "cert") ? "cert" : "key");
	settings->key_path = args_value(args, args_has(args, "key") ? "key" : "cert");
	if ((settings->key_path != NULL ||
	     args_require(args, settings->raw_key ? "key" : "cert")) &&
	    read_protocols(settings, args_value(args, "alpn")) &&
	    (chain = keys_read(settings->chain_path, kind)) != NULL &&
	    (token_is_uri(settings->key_path) ||
	     (key = keys_read(settings->key_path, DANCE_FILE_PRIVATE_KEY)) != NULL)) {
		settings->chain = chain;
		settings->key = key;
		context = make_context(stack, settings);
	}
	if (chain == NULL && settings->key_path != NULL && !settings->raw_key)
		args_require(args, "cert");
	settings->chain = settings->key = NULL;
	dance_file_free(chain);
	dance_file_free(key);
	return context;
}

struct tls_context *tls_context_hold(struct tls_context *context)
{
	context->references++;
	return context;
}

void tls_context_release(struct tls_context *context)
{
	if (context != NULL && --context->references == 0)
		context->stack->free_context(context);
}
