#include "openssl/peer.h"

#include "base/cursor.h"

enum {
	/* Java fails a connection at any handshake message over 32 KiB, a ticket included. */
	MAX_TICKET_SESSION = 31 * 1024
};

bool session_keep(SSL_SESSION *session, const struct buffer *data)
{
	return SSL_SESSION_set1_ticket_appdata(session, data->data,
					       data->failed ? 0 : data->size) &&
	       (i2d_SSL_SESSION(session, NULL) <= MAX_TICKET_SESSION ||
		SSL_SESSION_set1_ticket_appdata(session, NULL, 0));
}

struct credential credential_in_store(const X509_STORE_CTX *store)
{
	struct credential credential = {.leaf = X509_STORE_CTX_get0_cert(store)};

#ifdef HAVE_RAW_KEYS
	credential.raw_key = X509_STORE_CTX_get0_rpk(store);
#endif
	return credential;
}

struct credential credential_in_session(SSL_SESSION *session)
{
	struct credential credential = {.leaf = session == NULL ? NULL
								: SSL_SESSION_get0_peer(session)};

#ifdef HAVE_RAW_KEYS
	credential.raw_key = session == NULL ? NULL : SSL_SESSION_get0_peer_rpk(session);
#endif
	return credential;
}

/* OpenSSL prefers the raw key, should a session ever have both. */
const void *credential_address(struct credential credential)
{
	return credential.raw_key != NULL ? (const void *)credential.raw_key : credential.leaf;
}

static bool keep(struct peer *peer, const unsigned char *der, int size)
{
	if (size <= 0)
		return false;
	peer->sent.chain[peer->sent.count++] = (dance_bytes){der, (size_t)size};
	peer->owned++;
	return true;
}

static bool add_certificate(struct peer *peer, const X509 *cert)
{
	unsigned char *der = NULL;
	const int size = i2d_X509(cert, &der);

	return keep(peer, der, size);
}

static int encode_key(struct credential credential, unsigned char **der)
{
	return credential.raw_key != NULL
		       ? i2d_PUBKEY(credential.raw_key, der)
		       : i2d_X509_PUBKEY(X509_get_X509_PUBKEY(credential.leaf), der);
}

bool peer_encode(struct peer *peer, struct credential credential, const STACK_OF(X509) * others)
{
	unsigned char *der = NULL;

	peer->key = BYTES("");
	peer->sent.id.present = false;
	peer->sent.count = peer->owned = 0;
	if (credential_address(credential) == NULL)
		return true;

	const int size = encode_key(credential, &der);

	if (size <= 0)
		return false;
	peer->key = (dance_bytes){der, (size_t)size};
	if (credential.raw_key != NULL) {
		peer->sent.chain[peer->sent.count++] = peer->key;
		return true;
	}
	if (!add_certificate(peer, credential.leaf))
		return false;
	for (int i = 0; i < sk_X509_num(others) && peer->sent.count <= MAX_CHAIN; i++)
		if (sk_X509_value(others, i) != credential.leaf &&
		    !add_certificate(peer, sk_X509_value(others, i)))
			return false;
	return true;
}

void peer_keep_leaf(struct peer *peer)
{
	while (peer->owned > 1)
		OPENSSL_free((void *)peer->sent.chain[--peer->owned].data);
	peer->sent.count = 1;
}

void peer_free(struct peer *peer)
{
	for (size_t i = 0; i < peer->owned; i++)
		OPENSSL_free((void *)peer->sent.chain[i].data);
	if (peer->key.size > 0)
		OPENSSL_free((void *)peer->key.data);
}
