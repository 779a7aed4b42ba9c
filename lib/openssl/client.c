/* The client's side. It takes extension 63 and no other hook. */
#include "openssl/globals.h"

#include <stdlib.h>

static int receive_request(SSL *ssl, unsigned type, unsigned message, const unsigned char *data,
			   size_t size, X509 *cert, size_t entry, int *alert, void *id)
{
	(void)ssl, (void)type, (void)cert, (void)entry, (void)id;
	*alert = message == SSL_EXT_TLS1_3_CERTIFICATE_REQUEST
			 ? (int)globals()->calls->check_request((dance_bytes){data, size})
			 : SSL_AD_UNSUPPORTED_EXTENSION;
	return *alert == ALERT_NONE;
}

/* OpenSSL calls this only if the server asked (draft section 7), and for every entry. */
static int send_name(SSL *ssl, unsigned type, unsigned message, const unsigned char **data,
		     size_t *size, X509 *cert, size_t entry, int *alert, void *id)
{
	const dance_bytes wire = clientid_wire(id);

	(void)ssl, (void)type, (void)message, (void)cert, (void)alert;
	*data = wire.data;
	*size = wire.size;
	return entry == 0;
}

dance_error dance_openssl_client_set_name(SSL_CTX *context, const char *name)
{
	struct clientid parsed;

	if (globals() == NULL)
		return DANCE_E_SYSTEM;
	if (context == NULL || !globals()->calls->make_id(&parsed, name) ||
	    SSL_CTX_get_ex_data(context, globals()->name_index) != NULL)
		return DANCE_E_INVALID;

	struct clientid *const id = malloc(sizeof(*id));

	if (id == NULL || !SSL_CTX_set_ex_data(context, globals()->name_index, id)) {
		free(id);
		return DANCE_E_MEMORY;
	}
	*id = parsed;
	return SSL_CTX_add_custom_ext(context, CLIENTID_TYPE,
				      SSL_EXT_TLS1_3_CERTIFICATE_REQUEST |
					      SSL_EXT_TLS1_3_CERTIFICATE,
				      send_name, NULL, id, receive_request, NULL)
		       ? DANCE_OK
		       : DANCE_E_INVALID;
}
