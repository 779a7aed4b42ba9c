/*
 * Prints the shape of full and resumed handshakes in which no extension is registered: each
 * message and its size, and the whole CertificateRequest. Two libraries that print
 * the same look alike to a peer.
 */
#include "support/peer.h"

#include <stdio.h>

static int print_message(gnutls_session_t session, unsigned type, unsigned when, unsigned incoming,
			 const gnutls_datum_t *message)
{
	const dance_bytes whole = {message->data, message->size};

	(void)session, (void)when;
	printf("%s %s, %u bytes %s\n", incoming ? "in" : "out",
	       gnutls_handshake_description_get_name((gnutls_handshake_description_t)type),
	       message->size, type == GNUTLS_HANDSHAKE_CERTIFICATE_REQUEST ? hex_of(whole) : "");
	return 0;
}

static gnutls_datum_t shake(const struct pki *pki, const char *priority, gnutls_datum_t ticket)
{
	struct pair *const pair =
		PAIR(NULL, .chain = {pki}, .priority = priority, .ticket = ticket);

	/* Ed25519 signatures, unlike ECDSA's, have a fixed size. */
	MUST(gnutls_credentials_set(pair->server.session, GNUTLS_CRD_CERTIFICATE,
				    pair->client.credentials) == 0);
	gnutls_certificate_server_set_request(pair->server.session, GNUTLS_CERT_REQUIRE);
	gnutls_handshake_set_hook_function(pair->server.session, GNUTLS_HANDSHAKE_ANY,
					   GNUTLS_HOOK_POST, print_message);
	MUST(pair_shake(pair) &&
	     (ticket.data != NULL) == (gnutls_session_is_resumed(pair->server.session) != 0));
	if (ticket.data == NULL)
		ticket = pair_ticket(pair);
	pair_close(pair);
	return ticket;
}

int main(void)
{
	const struct pki *const pki =
		PKI(.algorithm = GNUTLS_PK_EDDSA_ED25519, .digest = GNUTLS_DIG_SHA512);

	fprintf(stderr, "%s\n", dance_gnutls_is_patched() ? "patched" : "stock");
	shake(pki, "NORMAL", shake(pki, "NORMAL", (gnutls_datum_t){0}));
	shake(pki, TLS12, shake(pki, TLS12, (gnutls_datum_t){0}));
	return 0;
}
