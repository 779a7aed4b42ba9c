/*
 * The blocking server again, on stock OpenSSL.
 *
 *     cc openssl.c $(pkg-config --cflags --libs dance-openssl)
 */
#include "common.h"

#include <dance/openssl.h>
#include <unistd.h>

static void serve(int fd, SSL_CTX *context, dance_verifier *verifier)
{
	SSL *const ssl = SSL_new(context);
	char greeting[300];

	if (dance_openssl_server_attach(ssl, verifier) != DANCE_OK || !SSL_set_fd(ssl, fd))
		die("libdance", "can't attach");

	const bool finished = SSL_accept(ssl) == 1;
	const dance_result *const result = dance_openssl_result(ssl);

	if (finished && dance_result_name(result) != NULL) {
		printf("authenticated %s\n", dance_result_name(result));
		SSL_write(ssl, greeting,
			  snprintf(greeting, sizeof(greeting), "hello %s\n",
				   dance_result_name(result)));
		SSL_shutdown(ssl);
	} else {
		printf("refused: %s\n", dance_result_message(result));
	}
	SSL_free(ssl);
}

int main(int count, char **words)
{
	dance_verifier *const verifier = verifier_from(config_from_arguments(count, words));
	SSL_CTX *const context = SSL_CTX_new(TLS_server_method());

	if (dance_openssl_server_prepare(context) != DANCE_OK ||
	    !SSL_CTX_use_certificate_chain_file(context, words[1]) ||
	    !SSL_CTX_use_PrivateKey_file(context, words[2], SSL_FILETYPE_PEM))
		die(words[1], "can't be used");
#ifdef TLSEXT_cert_type_rpk
	static const unsigned char types[] = {TLSEXT_cert_type_x509, TLSEXT_cert_type_rpk};

	/* OpenSSL has raw public keys from 3.2, for a server that asks. */
	SSL_CTX_set1_client_cert_type(context, types, sizeof(types));
#endif

	const int listener = listen_on_loopback(SOCK_STREAM);

	for (int fd; (fd = accept(listener, NULL, NULL)) >= 0; close(fd))
		serve(fd, context, verifier);
	dance_verifier_free(verifier);
	return EXIT_FAILURE;
}
