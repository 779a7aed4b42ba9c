/* Turns the command's settings into GnuTLS credentials. */
#include "tls/gnutls_context.h"

#include "cli/log.h"
#include "cli/token.h"

#include <gnutls/abstract.h>
#include <gnutls/x509.h>
#include <stdlib.h>
#include <string.h>

static gnutls_datum_t datum_of(const dance_file *file, size_t index)
{
	const dance_bytes item = dance_file_items(file)[index];

	return (gnutls_datum_t){(uint8_t *)item.data, (unsigned)item.size};
}

/* A certificate's key goes out as it stands there, since that is what `dance record` hashed. */
static int import_raw_key(gnutls_pcert_st *pcert, const struct tls_settings *settings)
{
	dance_file *record;
	int code = GNUTLS_E_MEMORY_ERROR;

	if (dance_file_make_tlsa(&record, dance_file_items(settings->chain)[0], DANCE_DANE_EE, 1,
				 0) == DANCE_OK) {
		const gnutls_datum_t rdata = datum_of(record, 0),
				     spki = {rdata.data + 3, rdata.size - 3};

		code = gnutls_pcert_import_rawpk_raw(pcert, &spki, GNUTLS_X509_FMT_DER, 0, 0);
	}
	dance_file_free(record);
	return code;
}

/* The credentials take the key only if this succeeds. */
static int set_chain(gnutls_certificate_credentials_t credentials,
		     const struct tls_settings *settings, gnutls_privkey_t key)
{
	const size_t count = settings->raw_key ? 1 : dance_file_count(settings->chain);
	gnutls_pcert_st *const chain = calloc(count, sizeof(*chain));
	int code = chain == NULL ? GNUTLS_E_MEMORY_ERROR : 0;

	for (size_t i = 0; i < count && code >= 0; i++) {
		const gnutls_datum_t der = datum_of(settings->chain, i);

		code = settings->raw_key ? import_raw_key(&chain[i], settings)
					 : gnutls_pcert_import_x509_raw(&chain[i], &der,
									GNUTLS_X509_FMT_DER, 0);
	}
	/* With no names given, it would look for some in what may be a raw key. */
	if (code >= 0)
		code = gnutls_certificate_set_key(credentials, (const char *[]){"localhost"}, 1,
						  chain, (int)count, key);
	for (size_t i = 0; code < 0 && chain != NULL && i < count; i++)
		gnutls_pcert_deinit(&chain[i]);
	free(chain);
	return code;
}

static int import_key(gnutls_privkey_t *key, const dance_file *file)
{
	const gnutls_datum_t der = datum_of(file, 0);
	const int code = gnutls_privkey_init(key);

	return code < 0 ? code
			: gnutls_privkey_import_x509_raw(*key, &der, GNUTLS_X509_FMT_DER, NULL, 0);
}

static bool set_identity(struct gnutls_context *context, const struct tls_settings *settings)
{
	gnutls_privkey_t key = NULL;

	if (settings->key == NULL && (key = token_open_key(settings->key_path)) == NULL)
		return false;

	int code = gnutls_certificate_allocate_credentials(&context->credentials);

	if (code >= 0 && key == NULL)
		code = import_key(&key, settings->key);
	if (code >= 0 && (code = set_chain(context->credentials, settings, key)) >= 0)
		return true;
	gnutls_privkey_deinit(key);
	return complain("%s and %s: %s", settings->chain_path, settings->key_path,
			gnutls_strerror(code));
}

static bool set_trust(struct gnutls_context *context, const struct tls_settings *settings)
{
	int code = 0;

	if (settings->verifier != NULL || settings->insecure)
		return true;
	context->server_checks[0] = (gnutls_typed_vdata_st){GNUTLS_DT_DNS_HOSTNAME,
							    (uint8_t *)settings->server_name, 0};
	context->server_checks[1] = (gnutls_typed_vdata_st){GNUTLS_DT_KEY_PURPOSE_OID,
							    (uint8_t *)GNUTLS_KP_TLS_WWW_SERVER, 0};
	if (settings->cas == NULL)
		code = gnutls_certificate_set_x509_system_trust(context->credentials);
	for (size_t i = 0; i < dance_file_count(settings->cas) && code >= 0; i++) {
		const gnutls_datum_t der = datum_of(settings->cas, i);

		code = gnutls_certificate_set_x509_trust_mem(context->credentials, &der,
							     GNUTLS_X509_FMT_DER);
	}
	return code >= 0 ||
	       complain("can't load %s CAs: %s", settings->cas == NULL ? "the system's" : "the",
			gnutls_strerror(code));
}

static const char *required_priority(const struct tls_settings *settings)
{
	if (settings->verifier != NULL)
		return "+CTYPE-CLI-X509:+CTYPE-CLI-RAWPK:%SERVER_PRECEDENCE";
	if (settings->raw_key)
		return "-VERS-TLS1.2:-CTYPE-CLI-ALL:+CTYPE-CLI-RAWPK";
	return settings->sends_name ? "-VERS-TLS1.2" : "+CTYPE-CLI-X509";
}

static bool set_priority(struct gnutls_context *context, const struct tls_settings *settings)
{
	const char *const base = settings->priority != NULL ? settings->priority : DEFAULT_PRIORITY;
	const char *at = "";
	char *text;

	if (asprintf(&text, "%s:-VERS-TLS1.1:-VERS-TLS1.0:%s", base, required_priority(settings)) <
	    0)
		return complain("out of memory");

	const int code = gnutls_priority_init(&context->priority, text, &at);

	if (code < 0) {
		context->priority = NULL;
		complain("the priority string is wrong at '%.*s'", (int)strcspn(at, ":"), at);
	}
	free(text);
	return code >= 0;
}

struct tls_context *gnutls_context_new(const struct tls_settings *settings)
{
	const bool signals =
		settings->verifier != NULL ? !settings->unsignalled : settings->sends_name;

	if (signals && !dance_gnutls_is_patched()) {
		complain("%s; or use --stack openssl, or --unsignalled",
			 dance_strerror(DANCE_E_UNPATCHED));
		return NULL;
	}

	struct gnutls_context *const context = calloc(1, sizeof(*context));

	if (context == NULL) {
		complain("out of memory");
		return NULL;
	}
	context->settings = *settings;
	if (set_identity(context, settings) && set_trust(context, settings) &&
	    set_priority(context, settings))
		return &context->base;
	gnutls_context_free(&context->base);
	return NULL;
}

void gnutls_context_free(struct tls_context *base)
{
	struct gnutls_context *const context = (struct gnutls_context *)base;

	if (context->credentials != NULL)
		gnutls_certificate_free_credentials(context->credentials);
	gnutls_priority_deinit(context->priority);

	free(context);
}
