/*
 * The server's side. It takes the session's verify function, its certificate request and extension
 * 63; the host keeps the session pointer and the handshake hook.
 *
 * GnuTLS skips the verify function when it resumes or uses a PSK. But it asks every extension
 * whether it has something for the ServerHello, and that is where those handshakes are caught.
 */
#include "base/bounds.h"
#include "gnutls/codes.h"
#include "gnutls/patched.h"

#include <dance/gnutls.h>
#include <stdlib.h>
#include <string.h>

#define EXTENSION_NAME "dane_clientid"

/* One more than the limit, so that a chain past it is seen to be. */
struct peers {
	dance_bytes chain[MAX_CHAIN + 1];
	size_t count;
};

static struct handshake *state_of(gnutls_session_t session)
{
	gnutls_ext_priv_data_t handshake;

	return gnutls_ext_get_data(session, CLIENTID_TYPE, &handshake) < 0 ? NULL : handshake;
}

/* The host may pass any session, a client's among them. */
static struct handshake *attached_state(gnutls_session_t session)
{
	const char *const name =
		session == NULL ? NULL
				: gnutls_ext_get_name2(session, CLIENTID_TYPE, GNUTLS_EXT_ANY);

	return name != NULL && strcmp(name, EXTENSION_NAME) == 0 ? state_of(session) : NULL;
}

static void free_state(gnutls_ext_priv_data_t handshake)
{
	handshake_destroy(handshake);
	free(handshake);
}

static void convert(struct peers *peers, const gnutls_datum_t *list, unsigned count)
{
	for (peers->count = 0; list != NULL && peers->count < count && peers->count <= MAX_CHAIN;
	     peers->count++)
		peers->chain[peers->count] =
			(dance_bytes){list[peers->count].data, list[peers->count].size};
}

static bool is_tls13(gnutls_session_t session)
{
	return gnutls_protocol_get_version(session) == GNUTLS_TLS1_3;
}

/*
 * GnuTLS names a message as the last one before it has checked it, so "Finished" proves nothing.
 * But it forgets the last message when, and only when, a handshake has succeeded; and it reads a
 * KeyUpdate only after that. The patch has gnutls_reauth forget too.
 */
static bool has_finished(gnutls_session_t session)
{
	const int last = (int)gnutls_handshake_get_last_in(session);

	return last == -1 || last == GNUTLS_HANDSHAKE_KEY_UPDATE ||
	       (last == GNUTLS_HANDSHAKE_FINISHED && state_of(session)->reauthenticated);
}

static bool is_proved(void *session)
{
	if (!has_finished(session))
		return false;
	handshake_conclude(state_of(session));
	return true;
}

/* Its Finished is the last message, and has not been seen to pass. */
static bool is_at_finished(gnutls_session_t session)
{
	return gnutls_handshake_get_last_in(session) == GNUTLS_HANDSHAKE_FINISHED &&
	       !has_finished(session);
}

static bool has_signed(gnutls_session_t session)
{
	return gnutls_sign_algorithm_get_client(session) != GNUTLS_SIGN_UNKNOWN;
}

static int on_server_hello(gnutls_session_t session)
{
	struct handshake *const handshake = state_of(session);
	const gnutls_protocol_t version = gnutls_protocol_get_version(session);
	const bool resumed = gnutls_session_is_resumed(session) != 0;
	unsigned count = 0;

	if (version != GNUTLS_TLS1_3 && version != GNUTLS_TLS1_2 && version != GNUTLS_DTLS1_2)
		return handshake_refuse(handshake, DANCE_OLD_PROTOCOL,
					"the protocol is older than TLS 1.2");
	/*
	 * A ticket that was passed over leaves its chain in the session, and an empty Certificate
	 * doesn't clear it. Anyone can copy a ticket off the wire. TLS 1.2 verifies before the
	 * signature that would tell the difference, so there the client must replace the chain.
	 */
	if (version != GNUTLS_TLS1_3 && !resumed &&
	    gnutls_certificate_get_peers(session, &count) != NULL)
		gnutls_certificate_server_set_request(session, GNUTLS_CERT_REQUIRE);
	return handshake_negotiated(handshake, version == GNUTLS_TLS1_3, resumed,
				    gnutls_auth_client_get_type(session) == GNUTLS_CRD_CERTIFICATE);
}

static int send_extension(gnutls_session_t session, gnutls_buffer_t extension)
{
	switch (gnutls_ext_get_current_msg(session)) {
	case GNUTLS_EXT_FLAG_TLS12_SERVER_HELLO:
	case GNUTLS_EXT_FLAG_TLS13_SERVER_HELLO:
		return code_for_alert(on_server_hello(session));
	case PATCH_IN_CERTIFICATE_REQUEST:
		handshake_forget(state_of(session));
		return gnutls_buffer_append_data(extension, "", 1); /* draft section 7 */
	default:
		return 0;
	}
}

static int receive_extension(gnutls_session_t session, const unsigned char *data, size_t size)
{
	if (gnutls_ext_get_current_msg(session) == PATCH_IN_CERTIFICATE)
		return code_for_alert(
			handshake_receive(state_of(session), (dance_bytes){data, size}));
	return code_for_alert(handshake_misplaced(state_of(session)));
}

/* GnuTLS sends tickets after a good Finished, or before any when TLS 1.2 resumes. */
static int save_ticket(gnutls_session_t session, gnutls_buffer_t ticket)
{
	struct handshake *const handshake = state_of(session);
	struct buffer data = {0};

	if (!has_finished(session) && !is_at_finished(session))
		return 0;
	if (is_at_finished(session) && handshake_is_outdated(handshake) &&
	    handshake_update(handshake) != ALERT_NONE)
		return code_for_alert((int)handshake->result.alert);
	handshake_save(handshake, &data);

	const int code = data.failed || data.size == 0
				 ? 0
				 : gnutls_buffer_append_data(ticket, data.data, data.size);

	buffer_free(&data);
	return code;
}

static int restore_ticket(gnutls_session_t session, const gnutls_datum_t *data,
			  const gnutls_datum_t *list, unsigned count)
{
	struct peers peers;

	convert(&peers, list, count);
	return handshake_restore(state_of(session), (dance_bytes){data->data, data->size},
				 &(struct client){.chain = peers.chain, .count = peers.count})
		       ? 0
		       : GNUTLS_E_EXPIRED;
}

/* Whether the chain in the session is this client's own, or will be by the time it finishes. */
static bool chain_is_proved(gnutls_session_t session, const struct handshake *handshake)
{
	if (handshake->from_ticket)
		return true;
	if (is_tls13(session))
		return has_signed(session) &&
		       (has_finished(session) || gnutls_handshake_get_last_in(session) ==
							 GNUTLS_HANDSHAKE_CERTIFICATE_VERIFY);
	return has_signed(session) || !has_finished(session);
}

/* Whether the handshake has already decided all that can be known of this client. */
static bool is_settled(gnutls_session_t session, const struct handshake *handshake)
{
	const dance_reason reason = handshake->result.reason;

	if (reason == DANCE_NO_PROOF) /* unless it has since answered a TLS 1.3 request */
		return !is_tls13(session) || !has_signed(session);
	return reason == DANCE_OLD_PROTOCOL || reason == DANCE_BAD_EXTENSION ||
	       (handshake->from_ticket &&
		(reason == DANCE_NO_CERTIFICATE || reason == DANCE_NO_EXTENSION));
}

int dance_gnutls_verify(gnutls_session_t session)
{
	struct handshake *const handshake = attached_state(session);
	struct peers peers;
	unsigned count = 0;

	if (handshake == NULL)
		return GNUTLS_E_INVALID_REQUEST;
	if (is_at_finished(session))
		return GNUTLS_E_INVALID_SESSION;
	if (is_settled(session, handshake))
		return code_for_alert((int)handshake->result.alert);

	const gnutls_datum_t *const list = gnutls_certificate_get_peers(session, &count);

	/*
	 * Stock GnuTLS does not say when it makes a new request, and another Finished is to come.
	 */
	if (!has_finished(session))
		handshake->reauthenticated = false;
	convert(&peers, list, chain_is_proved(session, handshake) ? count : 0);
	return code_for_alert(handshake_verify(
		handshake, &(struct client){.chain = peers.chain, .count = peers.count}));
}

int dance_gnutls_screen(gnutls_session_t session)
{
	struct handshake *const handshake = attached_state(session);
	struct peers peers;
	unsigned count = 0;

	if (handshake == NULL)
		return GNUTLS_E_INVALID_REQUEST;

	const gnutls_datum_t *const list = gnutls_certificate_get_peers(session, &count);

	convert(&peers, list, count);
	verify_screen(&handshake->result,
		      &(struct client){.chain = peers.chain, .count = peers.count});
	return code_for_alert((int)handshake->result.alert);
}

/* After resumption gnutls_reauth skips the verify function too, so it is made up for here. */
int dance_gnutls_reauth(gnutls_session_t session)
{
	struct handshake *const handshake = attached_state(session);

	if (handshake == NULL)
		return GNUTLS_E_INVALID_REQUEST;
	if (handshake->collecting && has_finished(session))
		return dance_gnutls_verify(session);
	gnutls_certificate_server_set_request(session, GNUTLS_CERT_REQUEST);

	const int code = gnutls_reauth(session, 0);
	const dance_reason reason = handshake->result.reason;

	handshake->reauthenticated = code == 0;
	return code == 0 && (reason == DANCE_UNVERIFIED || reason == DANCE_NO_PROOF)
		       ? dance_gnutls_verify(session)
		       : code;
}

const dance_result *dance_gnutls_result(gnutls_session_t session)
{
	const struct handshake *const handshake = attached_state(session);

	return handshake == NULL ? NULL : &handshake->result;
}

static int register_extension(gnutls_session_t session, bool patched)
{
	const unsigned flags = GNUTLS_EXT_FLAG_CLIENT_HELLO | GNUTLS_EXT_FLAG_TLS12_SERVER_HELLO |
			       GNUTLS_EXT_FLAG_TLS13_SERVER_HELLO |
			       GNUTLS_EXT_FLAG_IGNORE_CLIENT_REQUEST |
			       (patched ? PATCH_IN_CERTIFICATE_REQUEST | PATCH_IN_CERTIFICATE : 0);

	/* Only a MANDATORY extension is asked when TLS 1.2 resumes. */
	return gnutls_session_ext_register(session, EXTENSION_NAME, CLIENTID_TYPE,
					   GNUTLS_EXT_MANDATORY, receive_extension, send_extension,
					   free_state, NULL, NULL, flags);
}

dance_error dance_gnutls_server_attach(gnutls_session_t session, dance_verifier *verifier)
{
	const bool patched = dance_gnutls_is_patched();

	if (session == NULL)
		return DANCE_E_INVALID;
	/* First, so that full handshakes fail if the host ignores an error here. */
	gnutls_session_set_verify_function(session, dance_gnutls_verify);
	gnutls_certificate_server_set_request(session, GNUTLS_CERT_REQUEST);
	if (verifier == NULL)
		return DANCE_E_INVALID;

	struct handshake *const handshake = malloc(sizeof(*handshake));

	if (handshake == NULL)
		return DANCE_E_MEMORY;
	handshake_init(handshake, verifier, (struct proof){is_proved, session});

	const bool servable = patched || handshake->result.policy->rules.unsignalled;
	const int code =
		servable ? register_extension(session, patched) : GNUTLS_E_UNIMPLEMENTED_FEATURE;

	if (code < 0) {
		free_state(handshake);
		return servable ? error_for_code(code) : DANCE_E_UNPATCHED;
	}
	gnutls_ext_set_data(session, CLIENTID_TYPE, handshake);
	return !patched || patch_set_resumption_functions(session, CLIENTID_TYPE, save_ticket,
							  restore_ticket) == 0
		       ? DANCE_OK
		       : DANCE_E_INVALID;
}

dance_error dance_gnutls_server_set_loop(gnutls_session_t session, dance_loop *loop,
					 dance_ready_fn *ready, void *context)
{
	struct handshake *const handshake = attached_state(session);

	return handshake == NULL ? DANCE_E_INVALID
				 : handshake_set_loop(handshake, loop, ready, context);
}
