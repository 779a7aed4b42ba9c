#include "contexts.h"

#include "quic.h"

/*
 * For a server that asks for a certificate only on our account. No CA is consulted, and the result
 * says so, since $ssl_client_verify and other servers' ssl_verify_client read it. This error is
 * one that optional_no_ca does not forgive, because no date or CRL has been checked either.
 */
static int vouch_for_nobody(X509_STORE_CTX *store, void *unused)
{
	(void)unused;
	X509_STORE_CTX_set_error(store, X509_V_ERR_APPLICATION_VERIFICATION);
	return 1;
}

static void warn_of_slips(const struct server *server, ngx_log_t *log)
{
	if (server->context == NULL) {
		ngx_log_error(NGX_LOG_WARN, log, 0,
			      "dance: a server lacks an \"ssl\" listener or an \"ssl_certificate\" "
			      "of its own, so it does not ask its clients for theirs, though its "
			      "address's default server may");
		return;
	}

	const X509 *const cert = SSL_CTX_get0_certificate(server->context);

	if (!server->has_tls13)
		ngx_log_error(NGX_LOG_WARN, log, 0,
			      "dance: \"ssl_protocols\" lacks TLSv1.3, so only unsignalled clients "
			      "can be authenticated");
	if (SSL_CTX_get_max_early_data(server->context) > 0)
		ngx_log_error(NGX_LOG_WARN, log, 0,
			      "dance: \"ssl_early_data\" is cancelled in a server that has "
			      "\"dance\", because early data is never authenticated");
	if (cert != NULL && (X509_cmp_current_time(X509_get0_notAfter(cert)) < 0 ||
			     X509_cmp_current_time(X509_get0_notBefore(cert)) > 0))
		ngx_log_error(NGX_LOG_WARN, log, 0,
			      "dance: a server's certificate has expired or is not valid yet, by "
			      "this machine's clock");
}

static bool take_raw_keys(SSL_CTX *context)
{
#if OPENSSL_VERSION_PREREQ(3, 2)
	static const unsigned char types[] = {TLSEXT_cert_type_x509, TLSEXT_cert_type_rpk};

	return SSL_CTX_set1_client_cert_type(context, types, sizeof(types));
#else
	return context != NULL;
#endif
}

/*
 * Compressed certificates could not be screened. The screen turns them off for its connection, but
 * nginx replaces a connection's options with those of the context that SNI chooses.
 */
static bool screen_certificates(SSL_CTX *context)
{
#ifdef SSL_OP_NO_RX_CERTIFICATE_COMPRESSION
	SSL_CTX_set_options(context, SSL_OP_NO_RX_CERTIFICATE_COMPRESSION);
#endif
	SSL_CTX_set_msg_callback(context, dance_openssl_screen);
	return quic_keep_screen(context);
}

static bool prepare(const struct server *server, bool any_checks_ca)
{
	SSL_CTX *const context = server->context;

	if (settings_are_used(server->settings)) {
		SSL_CTX_set_max_early_data(context, 0);
		if (!server->checks_ca) {
			SSL_CTX_set_verify(context, SSL_VERIFY_PEER, NULL);
			SSL_CTX_set_cert_verify_callback(context, vouch_for_nobody, NULL);
		}
	}
	/* nginx's own check expects a certificate, and SNI could bring a raw key to it. */
	return screen_certificates(context) &&
	       dance_openssl_collector_prepare(context) == DANCE_OK &&
	       dance_openssl_collector_set_will_ask(context, server->will_ask) == DANCE_OK &&
	       (any_checks_ca || take_raw_keys(context));
}

/* A connection begins in the default server's context and moves by SNI, so all are prepared. */
bool contexts_prepare(const ngx_array_t *servers, ngx_log_t *log)
{
	const struct server *const all = servers->elts, *const end = all + servers->nelts;
	bool any_checks_ca = false;

	for (const struct server *server = all; server < end; server++)
		any_checks_ca |= server->checks_ca;
	for (const struct server *server = all; server < end; server++) {
		if (settings_are_used(server->settings))
			warn_of_slips(server, log);
		if (server->context != NULL && !prepare(server, any_checks_ca)) {
			ngx_log_error(NGX_LOG_EMERG, log, 0,
				      "dance: can't prepare a server's TLS context, which another "
				      "module may have taken");
			return false;
		}
	}
	return true;
}

ngx_str_t contexts_server_name(SSL *ssl, u_char buffer[SERVER_NAME_SIZE])
{
	const unsigned char *extension;
	size_t size;

	if (!SSL_client_hello_get0_ext(ssl, TLSEXT_TYPE_server_name, &extension, &size))
		return (ngx_str_t){0, buffer};
	return (ngx_str_t){server_name_read(buffer, extension, size), buffer};
}
