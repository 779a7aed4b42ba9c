#include "contexts.h"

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

static void warn_of_slips(ngx_conf_t *cf, const struct tls_server *server)
{
	const X509 *const cert = SSL_CTX_get0_certificate(server->context);

	if (!server->has_tls13)
		ngx_log_error(NGX_LOG_WARN, cf->log, 0,
			      "dance: \"ssl_protocols\" lacks TLSv1.3, so only unsignalled clients "
			      "can be authenticated");
	if (cert != NULL && (X509_cmp_current_time(X509_get0_notAfter(cert)) < 0 ||
			     X509_cmp_current_time(X509_get0_notBefore(cert)) > 0))
		ngx_log_error(NGX_LOG_WARN, cf->log, 0,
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

static bool prepare(ngx_conf_t *cf, const struct tls_server *server, bool any_checks_ca)
{
	SSL_CTX_set_msg_callback(server->context, dance_openssl_screen);
	if (server->settings->mode != MODE_OFF) {
		warn_of_slips(cf, server);
		SSL_CTX_set_max_early_data(server->context, 0);
		if (!server->checks_ca) {
			SSL_CTX_set_verify(server->context, SSL_VERIFY_PEER, NULL);
			SSL_CTX_set_cert_verify_callback(server->context, vouch_for_nobody, NULL);
		}
	}
	/* nginx's own check expects a certificate, and SNI could bring a raw key to it. */
	return dance_openssl_collector_prepare(server->context) == DANCE_OK &&
	       (any_checks_ca || take_raw_keys(server->context));
}

/* A connection begins in the default server's context and moves by SNI, so all are prepared. */
ngx_int_t contexts_prepare(ngx_conf_t *cf, const ngx_array_t *servers, describe_fn *describe)
{
	void *const *const confs = servers->elts;
	bool any_on = false, any_checks_ca = false;

	for (ngx_uint_t i = 0; i < servers->nelts; i++) {
		any_on |= describe(confs[i]).settings->mode != MODE_OFF;
		any_checks_ca |= describe(confs[i]).checks_ca;
	}
	for (ngx_uint_t i = 0; any_on && i < servers->nelts; i++) {
		const struct tls_server server = describe(confs[i]);

		if (server.context == NULL && server.settings->mode != MODE_OFF)
			ngx_log_error(NGX_LOG_WARN, cf->log, 0,
				      "dance: a server has no \"ssl_certificate\", so it does not "
				      "ask its "
				      "clients for theirs");
		if (server.context != NULL && !prepare(cf, &server, any_checks_ca)) {
			ngx_log_error(NGX_LOG_EMERG, cf->log, 0,
				      "dance: can't prepare a server's TLS context");
			return NGX_ERROR;
		}
	}
	return NGX_OK;
}
