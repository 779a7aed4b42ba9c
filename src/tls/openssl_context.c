/* Turns the command's settings into an OpenSSL context. */
#include "tls/openssl_context.h"

#include "cli/log.h"

#include <openssl/async.h>
#include <openssl/err.h>
#include <openssl/x509v3.h>
#include <stdlib.h>
#include <string.h>

const char *openssl_error(void)
{
	const char *const reason = ERR_reason_error_string(ERR_get_error());

	ERR_clear_error();
	return reason != NULL ? reason : "OpenSSL gave no reason";
}

static bool add_cert(SSL_CTX *context, dance_bytes der, int (*add)(SSL_CTX *context, X509 *cert))
{
	X509 *const cert = d2i_X509(NULL, &der.data, (long)der.size);
	const bool added = cert != NULL && add(context, cert) == 1;

	X509_free(cert);
	return added;
}

static int add_to_chain(SSL_CTX *context, X509 *cert)
{
	return (int)SSL_CTX_add1_chain_cert(context, cert);
}

static int add_to_store(SSL_CTX *context, X509 *cert)
{
	return X509_STORE_add_cert(SSL_CTX_get_cert_store(context), cert);
}

static bool set_identity(SSL_CTX *context, const struct tls_settings *settings)
{
	dance_bytes der = dance_file_items(settings->key)[0];
	EVP_PKEY *const key = d2i_AutoPrivateKey(NULL, &der.data, (long)der.size);
	bool done = key != NULL;

	for (size_t i = 0; done && !settings->raw_key && i < dance_file_count(settings->chain); i++)
		done = add_cert(context, dance_file_items(settings->chain)[i],
				i == 0 ? SSL_CTX_use_certificate : add_to_chain);
	done = done && SSL_CTX_use_PrivateKey(context, key) == 1 &&
	       (settings->raw_key || SSL_CTX_check_private_key(context) == 1);
	EVP_PKEY_free(key);
	return done ||
	       complain("%s and %s: %s", settings->chain_path, settings->key_path, openssl_error());
}

/* OpenSSL wants a name for the key, a MAC key and a cipher key: 80 bytes in all. */
static bool set_ticket_key(SSL_CTX *context, const struct tls_settings *settings)
{
	static const char label[] = "libdance ticket key for OpenSSL";
	EVP_MD_CTX *const hash = EVP_MD_CTX_new();
	unsigned char keys[80];
	const bool done = hash != NULL && EVP_DigestInit_ex(hash, EVP_shake256(), NULL) &&
			  EVP_DigestUpdate(hash, label, sizeof(label)) &&
			  EVP_DigestUpdate(hash, settings->ticket_key, TICKET_KEY_SIZE) &&
			  EVP_DigestFinalXOF(hash, keys, sizeof(keys)) &&
			  SSL_CTX_set_tlsext_ticket_keys(context, keys, sizeof(keys)) == 1;

	OPENSSL_cleanse(keys, sizeof(keys));
	EVP_MD_CTX_free(hash);
	return done;
}

/* OpenSSL has raw public keys from 3.2. */
static bool set_client_types(SSL_CTX *context, const struct tls_settings *settings)
{
#if OPENSSL_VERSION_PREREQ(3, 2)
	static const unsigned char types[] = {TLSEXT_cert_type_x509, TLSEXT_cert_type_rpk};

	if (settings->verifier != NULL)
		return SSL_CTX_set1_client_cert_type(context, types, sizeof(types));
	return !settings->raw_key || SSL_CTX_set1_client_cert_type(context, &types[1], 1);
#else
	(void)context;
	return !settings->raw_key ||
	       complain("--raw-key needs --stack gnutls, or OpenSSL 3.2 or later");
#endif
}

static int choose_protocol(SSL *ssl, const unsigned char **chosen, unsigned char *size,
			   const unsigned char *offered, unsigned offered_size, void *argument)
{
	const struct openssl_context *const context = argument;

	(void)ssl;
	return SSL_select_next_proto((unsigned char **)chosen, size, context->protocols,
				     context->protocols_size, offered,
				     offered_size) == OPENSSL_NPN_NEGOTIATED
		       ? SSL_TLSEXT_ERR_OK
		       : SSL_TLSEXT_ERR_ALERT_FATAL;
}

static bool set_protocols(struct openssl_context *context)
{
	const struct tls_settings *const settings = &context->settings;
	unsigned char *end = context->protocols;

	for (size_t i = 0; i < settings->protocol_count; i++) {
		*end = (unsigned char)strlen(settings->protocols[i]);
		end = mempcpy(end + 1, settings->protocols[i], *end);
	}
	if ((context->protocols_size = (unsigned)(end - context->protocols)) == 0)
		return true;
	SSL_CTX_set_alpn_select_cb(context->ssl_context, choose_protocol, context);
	return SSL_CTX_set_alpn_protos(context->ssl_context, context->protocols,
				       context->protocols_size) == 0 ||
	       complain("out of memory");
}

static bool set_up_server(SSL_CTX *context, const struct tls_settings *settings)
{
	SSL_CTX_set_options(context, SSL_OP_CIPHER_SERVER_PREFERENCE);
	SSL_CTX_set_msg_callback(context, dance_openssl_screen);
	return SSL_CTX_set_min_proto_version(context, TLS1_2_VERSION) &&
	       set_ticket_key(context, settings) &&
	       dance_openssl_server_prepare(context) == DANCE_OK;
}

static bool set_trust(SSL_CTX *context, const struct tls_settings *settings)
{
	X509_VERIFY_PARAM *const checks = SSL_CTX_get0_param(context);
	bool done = settings->cas != NULL || SSL_CTX_set_default_verify_paths(context);

	for (size_t i = 0; done && i < dance_file_count(settings->cas); i++)
		done = add_cert(context, dance_file_items(settings->cas)[i], add_to_store);
	SSL_CTX_set_verify(context, SSL_VERIFY_PEER, NULL);
	/* As in GnuTLS, any certificate of the file is an anchor. */
	return done && X509_VERIFY_PARAM_set_flags(checks, X509_V_FLAG_PARTIAL_CHAIN) &&
	       (settings->send_sni ? X509_VERIFY_PARAM_set1_host(checks, settings->server_name, 0)
				   : X509_VERIFY_PARAM_set1_ip_asc(checks, settings->server_name));
}

static bool set_up_client(SSL_CTX *context, const struct tls_settings *settings)
{
	return SSL_CTX_set_min_proto_version(context, settings->sends_name ? TLS1_3_VERSION
									   : TLS1_2_VERSION) &&
	       (settings->insecure || set_trust(context, settings)) &&
	       (!settings->sends_name ||
		dance_openssl_client_set_name(context, settings->name) == DANCE_OK);
}

static bool set_up(SSL_CTX *context, const struct tls_settings *settings)
{
	if (settings->key == NULL || settings->priority != NULL)
		return complain("%s needs --stack gnutls",
				settings->key == NULL ? "a pkcs11: key" : "--priority");
	if (settings->verifier != NULL && !ASYNC_is_capable())
		return complain(
			"this OpenSSL has no async jobs, which a server needs; use --stack gnutls");
	SSL_CTX_set_options(context, SSL_OP_NO_RENEGOTIATION);
	SSL_CTX_set_mode(context, SSL_MODE_NO_AUTO_CHAIN | SSL_MODE_RELEASE_BUFFERS);
	return set_client_types(context, settings) && set_identity(context, settings) &&
	       ((settings->verifier != NULL ? set_up_server : set_up_client)(context, settings) ||
		complain("can't set up OpenSSL: %s", openssl_error()));
}

struct tls_context *openssl_context_new(const struct tls_settings *settings)
{
	struct openssl_context *const context = calloc(1, sizeof(*context));

	if (context == NULL || (context->ssl_context = SSL_CTX_new(TLS_method())) == NULL) {
		complain("out of memory");
		free(context);
		return NULL;
	}
	context->settings = *settings;
	if (set_up(context->ssl_context, settings) && set_protocols(context))
		return &context->base;
	openssl_context_free(&context->base);
	return NULL;
}

void openssl_context_free(struct tls_context *base)
{
	SSL_CTX_free(((struct openssl_context *)base)->ssl_context);
	free(base);
}
