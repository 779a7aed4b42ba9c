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
		     size_t *size, X509 *cert, size_t entry, int *alert, void *common)
{
	const struct clientid *const own = SSL_get_ex_data(ssl, globals()->id_index);
	const struct clientid *const id = own != NULL ? own : common;
	const dance_bytes wire = clientid_wire(id);

	(void)type, (void)message, (void)cert, (void)alert;
	*data = wire.data;
	*size = wire.size;
	return entry == 0 && id->present;
}

static struct clientid *common_id(const SSL_CTX *context)
{
	return SSL_CTX_get_ex_data(context, globals()->name_index);
}

dance_error dance_openssl_client_prepare(SSL_CTX *context)
{
	if (globals() == NULL)
		return DANCE_E_SYSTEM;
	if (context == NULL || SSL_CTX_has_client_custom_ext(context, CLIENTID_TYPE))
		return DANCE_E_INVALID;

	struct clientid *const id = calloc(1, sizeof(*id));

	if (id == NULL || !SSL_CTX_set_ex_data(context, globals()->name_index, id)) {
		free(id);
		return DANCE_E_MEMORY;
	}
	return SSL_CTX_add_custom_ext(context, CLIENTID_TYPE,
				      SSL_EXT_TLS1_3_CERTIFICATE_REQUEST | IN_CERTIFICATE,
				      send_name, NULL, id, receive_request, NULL)
		       ? DANCE_OK
		       : DANCE_E_INVALID;
}

dance_error dance_openssl_client_set_name(SSL_CTX *context, const char *name)
{
	struct clientid parsed;

	if (globals() == NULL)
		return DANCE_E_SYSTEM;
	if (context == NULL || !globals()->calls->make_id(&parsed, name))
		return DANCE_E_INVALID;

	const dance_error error = dance_openssl_client_prepare(context);

	if (error == DANCE_OK)
		*common_id(context) = parsed;
	return error;
}

dance_error dance_openssl_client_set_connection_name(SSL *ssl, const char *name)
{
	struct clientid parsed = {0};

	if (globals() == NULL)
		return DANCE_E_SYSTEM;
	if (ssl == NULL || common_id(SSL_get_SSL_CTX(ssl)) == NULL ||
	    (name != NULL && !globals()->calls->make_id(&parsed, name)))
		return DANCE_E_INVALID;

	struct clientid *const id = globals_id_of(ssl);

	if (id == NULL)
		return DANCE_E_MEMORY;
	*id = parsed;
	return DANCE_OK;
}
