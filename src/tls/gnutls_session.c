/* One connection on GnuTLS. */
#include "tls/gnutls_context.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
	MOST_WARNINGS = 8
};

struct connection {
	struct tls base;
	gnutls_session_t session;
};

static gnutls_session_t session_of(struct tls *tls)
{
	return ((struct connection *)tls)->session;
}

static int screen_client(gnutls_session_t session, unsigned type, unsigned when, unsigned incoming,
			 const gnutls_datum_t *message)
{
	(void)type, (void)when, (void)message;
	return incoming ? dance_gnutls_screen(session) : 0;
}

static bool set_up_server(gnutls_session_t session, struct gnutls_context *context,
			  const struct tls_waker *waker)
{
	const gnutls_datum_t ticket_key = {context->settings.ticket_key, TICKET_KEY_SIZE};

	gnutls_handshake_set_hook_function(session, GNUTLS_HANDSHAKE_CERTIFICATE_VERIFY,
					   GNUTLS_HOOK_PRE, screen_client);
	/* Stock GnuTLS can't keep a verdict in a ticket, so whoever resumed would be refused. */
	return (!dance_gnutls_is_patched() ||
		gnutls_session_ticket_enable_server(session, &ticket_key) == 0) &&
	       dance_gnutls_server_attach(session, context->settings.verifier) == DANCE_OK &&
	       dance_gnutls_server_set_loop(session, waker->loop, waker->ready, waker->context) ==
		       DANCE_OK;
}

static bool set_up_client(gnutls_session_t session, struct gnutls_context *context)
{
	const struct tls_settings *const settings = &context->settings;

	if (settings->prepare_session != NULL)
		settings->prepare_session(settings->prepare_context, session);
	if (!settings->insecure)
		gnutls_session_set_verify_cert2(session, context->server_checks, 2, 0);
	return (!settings->send_sni ||
		gnutls_server_name_set(session, GNUTLS_NAME_DNS, settings->server_name,
				       strlen(settings->server_name)) == 0) &&
	       (!settings->sends_name ||
		dance_gnutls_client_set_name(session, settings->name) == DANCE_OK);
}

static bool set_protocols(gnutls_session_t session, struct tls_settings *settings)
{
	gnutls_datum_t protocols[MOST_PROTOCOLS];

	for (size_t i = 0; i < settings->protocol_count; i++)
		protocols[i] = (gnutls_datum_t){(uint8_t *)settings->protocols[i],
						(unsigned)strlen(settings->protocols[i])};
	return settings->protocol_count == 0 ||
	       gnutls_alpn_set_protocols(session, protocols, (unsigned)settings->protocol_count,
					 settings->verifier != NULL
						 ? GNUTLS_ALPN_MANDATORY |
							   GNUTLS_ALPN_SERVER_PRECEDENCE
						 : 0) == 0;
}

static ssize_t pull(gnutls_transport_ptr_t wire, void *data, size_t size)
{
	return wire_read(wire, data, size);
}

static ssize_t push(gnutls_transport_ptr_t wire, const void *data, size_t size)
{
	return wire_write(wire, data, size);
}

static void close_connection(struct tls *tls)
{
	gnutls_deinit(session_of(tls));
	wire_clear(&tls->wire);
	free(tls);
}

static struct tls *open_connection(struct tls_context *base, const struct tls_waker *waker)
{
	struct gnutls_context *const context = (struct gnutls_context *)base;
	const unsigned role =
		waker != NULL ? GNUTLS_SERVER : GNUTLS_CLIENT | GNUTLS_FORCE_CLIENT_CERT;
	struct connection *const connection = calloc(1, sizeof(*connection));

	if (connection == NULL ||
	    gnutls_init(&connection->session, role | GNUTLS_NONBLOCK | GNUTLS_ENABLE_RAWPK) < 0) {
		free(connection);
		return NULL;
	}

	gnutls_session_t session = connection->session;

	gnutls_transport_set_ptr(session, &connection->base.wire);
	gnutls_transport_set_pull_function(session, pull);
	gnutls_transport_set_push_function(session, push);
	gnutls_handshake_set_timeout(session, 0); /* the caller keeps the deadline */
	if (set_protocols(session, &context->settings) &&
	    gnutls_priority_set(session, context->priority) == 0 &&
	    gnutls_credentials_set(session, GNUTLS_CRD_CERTIFICATE, context->credentials) == 0 &&
	    (waker != NULL ? set_up_server(session, context, waker)
			   : set_up_client(session, context)))
		return &connection->base;
	close_connection(&connection->base);
	return NULL;
}

static void describe(struct tls *tls, int code)
{
	gnutls_session_t session = session_of(tls);
	gnutls_datum_t status;

	if (code == GNUTLS_E_FATAL_ALERT_RECEIVED) {
		const char *const name = gnutls_alert_get_name(gnutls_alert_get(session));

		snprintf(tls->error, sizeof(tls->error), "the peer sent alert %d (%s)",
			 gnutls_alert_get(session), name != NULL ? name : "unknown");
	} else if (code == GNUTLS_E_CERTIFICATE_VERIFICATION_ERROR &&
		   gnutls_certificate_verification_status_print(
			   gnutls_session_get_verify_cert_status(session), GNUTLS_CRT_X509, &status,
			   0) == 0) {
		snprintf(tls->error, sizeof(tls->error),
			 "the server's certificate is not accepted: %s", (const char *)status.data);
		gnutls_free(status.data);
	} else if (code == GNUTLS_E_PULL_ERROR || code == GNUTLS_E_PUSH_ERROR) {
		snprintf(tls->error, sizeof(tls->error), "%s", strerror(errno));
	} else {
		snprintf(tls->error, sizeof(tls->error), "%s",
			 code == GNUTLS_E_PREMATURE_TERMINATION ? CUT_OFF_MESSAGE
								: gnutls_strerror(code));
	}
}

static ssize_t translate(struct tls *tls, ssize_t code)
{
	if (code >= 0)
		return code;
	if (code == GNUTLS_E_AGAIN || code == GNUTLS_E_INTERRUPTED)
		return TLS_WANT_READ;
	describe(tls, (int)code);
	return code == GNUTLS_E_PREMATURE_TERMINATION ? TLS_CUT_OFF : TLS_FAILED;
}

static const dance_result *result(struct tls *tls)
{
	return dance_gnutls_result(session_of(tls));
}

/* After a ticket or a warning it says "again", though there is more than the socket shows. */
static bool has_more(struct tls *tls, ssize_t code)
{
	return code == GNUTLS_E_WARNING_ALERT_RECEIVED ||
	       (code == GNUTLS_E_AGAIN &&
		(!queue_is_empty(&tls->wire.in) ||
		 (tls->shaken && gnutls_record_check_pending(session_of(tls)) > 0)));
}

static ssize_t handshake(struct tls *tls)
{
	int code;

	do {
		code = gnutls_handshake(session_of(tls));
		if (code == GNUTLS_E_AGAIN && dance_result_reason(result(tls)) == DANCE_PENDING)
			return TLS_WANT_LOOKUP;
	} while (code == GNUTLS_E_AGAIN && has_more(tls, code));
	if (code < 0 && code != GNUTLS_E_AGAIN)
		gnutls_alert_send_appropriate(session_of(tls), code);
	return translate(tls, code);
}

static ssize_t read_data(struct tls *tls, void *data, size_t size)
{
	ssize_t code;

	for (int tries = 0;
	     code = gnutls_record_recv(session_of(tls), data, size), has_more(tls, code); tries++)
		if (code == GNUTLS_E_WARNING_ALERT_RECEIVED && tries > MOST_WARNINGS)
			break;
	/*
	 * Java sends this before close_notify. RFC 8446 section 6.1 allows that, and GnuTLS does
	 * not.
	 */
	tls->peer_left = code == GNUTLS_E_FATAL_ALERT_RECEIVED &&
			 gnutls_alert_get(session_of(tls)) == GNUTLS_A_USER_CANCELED;
	return tls->peer_left ? 0 : translate(tls, code);
}

/* Under TLS 1.2, stock GnuTLS forgets the fragment length that the client asked for. */
static ssize_t write_data(struct tls *tls, const void *data, size_t size)
{
	const size_t most = gnutls_record_get_max_size(session_of(tls));

	return translate(tls, gnutls_record_send(session_of(tls), data, size < most ? size : most));
}

static ssize_t end_writing(struct tls *tls)
{
	return translate(tls, gnutls_bye(session_of(tls), GNUTLS_SHUT_WR));
}

static bool resumed(struct tls *tls)
{
	return gnutls_session_is_resumed(session_of(tls)) != 0;
}

static const char *version(struct tls *tls)
{
	return gnutls_protocol_get_version(session_of(tls)) == GNUTLS_TLS1_3 ? "TLSv1.3"
									     : "TLSv1.2";
}

static dance_bytes protocol(struct tls *tls)
{
	gnutls_datum_t chosen;

	return gnutls_alpn_get_selected_protocol(session_of(tls), &chosen) == 0
		       ? (dance_bytes){chosen.data, chosen.size}
		       : (dance_bytes){0};
}

const struct tls_stack gnutls_stack = {
	.name = "gnutls",
	.new_context = gnutls_context_new,
	.free_context = gnutls_context_free,
	.open = open_connection,
	.close = close_connection,
	.handshake = handshake,
	.read = read_data,
	.write = write_data,
	.end_writing = end_writing,
	.result = result,
	.resumed = resumed,
	.version = version,
	.protocol = protocol,
};
