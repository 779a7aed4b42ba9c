/* The client's side. It takes extension 63 and no other hook. */
#include "gnutls/codes.h"
#include "gnutls/patched.h"

#include <dance/gnutls.h>
#include <stdlib.h>

static int receive_request(gnutls_session_t session, const unsigned char *data, size_t size)
{
	(void)session;
	return code_for_alert((int)clientid_check_request((dance_bytes){data, size}));
}

/* GnuTLS calls this only if the server asked (draft section 7). */
static int send_name(gnutls_session_t session, gnutls_buffer_t extension)
{
	gnutls_ext_priv_data_t id;

	if (gnutls_ext_get_data(session, CLIENTID_TYPE, &id) < 0)
		return 0;

	const dance_bytes wire = clientid_wire(id);

	return gnutls_buffer_append_data(extension, wire.data, wire.size);
}

dance_error dance_gnutls_client_set_name(gnutls_session_t session, const char *name)
{
	struct clientid parsed;

	if (session == NULL || !clientid_make(&parsed, name))
		return DANCE_E_INVALID;
	if (!dance_gnutls_is_patched())
		return DANCE_E_UNPATCHED;

	struct clientid *const id = malloc(sizeof(*id));

	if (id == NULL)
		return DANCE_E_MEMORY;
	*id = parsed;

	const int code = gnutls_session_ext_register(
		session, "dane_clientid (client)", CLIENTID_TYPE, GNUTLS_EXT_TLS, receive_request,
		send_name, free, NULL, NULL, PATCH_IN_CERTIFICATE_REQUEST | PATCH_IN_CERTIFICATE);

	if (code < 0) {
		free(id);
		return error_for_code(code);
	}
	gnutls_ext_set_data(session, CLIENTID_TYPE, id);
	return DANCE_OK;
}
