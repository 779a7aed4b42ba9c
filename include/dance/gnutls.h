/* libdance for GnuTLS sessions. See dance_gnutls_server_attach(3). */
#ifndef DANCE_GNUTLS_H
#define DANCE_GNUTLS_H

#include <dance/dance.h>
#include <gnutls/gnutls.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Whether the GnuTLS that is loaded can carry the dane_clientid extension. */
bool dance_gnutls_is_patched(void);

/* Takes the session's verify function and certificate request. gnutls_deinit undoes it. */
dance_error dance_gnutls_server_attach(gnutls_session_t session, dance_verifier *verifier);

/* With a loop, lookups yield GNUTLS_E_AGAIN, and `ready` says when to call again. */
dance_error dance_gnutls_server_set_loop(gnutls_session_t session, dance_loop *loop,
					 dance_ready_fn *ready, void *context);

/*
 * These return GnuTLS's codes, fit for gnutls_alert_send_appropriate. When authentication is
 * optional 0 means only "go on": the name is in the result. Neither is for a session whose
 * handshake has failed.
 */
int dance_gnutls_verify(gnutls_session_t session);
int dance_gnutls_reauth(gnutls_session_t session);

/*
 * For the host's handshake hook to return, before GNUTLS_HANDSHAKE_CERTIFICATE_VERIFY. It refuses a
 * certificate that is past the limits before GnuTLS spends any time on it.
 */
int dance_gnutls_screen(gnutls_session_t session);

/* Lives as long as the session. It has no name until the client has finished its handshake. */
const dance_result *dance_gnutls_result(gnutls_session_t session);

/* "" tells the server to use the certificate's one dNSName. */
dance_error dance_gnutls_client_set_name(gnutls_session_t session, const char *name);

#ifdef __cplusplus
}
#endif

#endif
