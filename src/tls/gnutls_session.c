/* One connection on GnuTLS. */
#include "tls/gnutls_context.h"

#include <errno.h>
#include <event2/buffer.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct connection {
	struct tls base;
	gnutls_session_t session;
	/*
	 * After the handshake GnuTLS writes here, and so never has to retry. If it read a KeyUpdate
	 * between a write and its retry, it would send that record twice.
	 */
	struct evbuffer *backlog;
	ssize_t backlog_code; /* of the call that filled it */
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
	       (settings->name == NULL ||
		dance_gnutls_client_set_name(session, settings->name) == DANCE_OK);
}

static void close_connection(struct tls *tls)
{
	struct evbuffer *const backlog = ((struct connection *)tls)->backlog;

	gnutls_deinit(session_of(tls));
	if (backlog != NULL)
		evbuffer_free(backlog);
	free(tls);
}

static struct tls *open_connection(struct tls_context *base, int fd, const struct tls_waker *waker)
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

	gnutls_transport_set_int(session, fd);
	gnutls_handshake_set_timeout(session, 0); /* the caller keeps the deadline */
	if ((connection->backlog = evbuffer_new()) != NULL &&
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
		return gnutls_record_get_direction(session_of(tls)) == 0 ? TLS_WANT_READ
									 : TLS_WANT_WRITE;
	describe(tls, (int)code);
	return code == GNUTLS_E_PREMATURE_TERMINATION ? TLS_CUT_OFF : TLS_FAILED;
}

static const dance_result *result(struct tls *tls)
{
	return dance_gnutls_result(session_of(tls));
}

static ssize_t add_to_backlog(gnutls_transport_ptr_t backlog, const void *data, size_t size)
{
	errno = ENOMEM;
	return evbuffer_add(backlog, data, size) == 0 ? (ssize_t)size : -1;
}

static void start_backlog(const struct connection *connection)
{
	gnutls_transport_set_ptr2(connection->session,
				  gnutls_transport_get_ptr(connection->session),
				  connection->backlog);
	gnutls_transport_set_push_function(connection->session, add_to_backlog);
}

static ssize_t send_backlog(struct connection *connection)
{
	struct tls *const tls = &connection->base;

	while (evbuffer_get_length(connection->backlog) > 0) {
		if (evbuffer_write(connection->backlog, tls->fd) >= 0)
			continue;
		if (errno == EAGAIN || errno == EINTR)
			return TLS_WANT_WRITE;
		snprintf(tls->error, sizeof(tls->error), "%s", strerror(errno));
		return TLS_FAILED;
	}
	return translate(tls, connection->backlog_code);
}

static ssize_t handshake(struct tls *tls)
{
	const int code = gnutls_handshake(session_of(tls));

	if (code == GNUTLS_E_AGAIN && dance_result_reason(result(tls)) == DANCE_PENDING)
		return TLS_WANT_LOOKUP;
	if (code < 0)
		gnutls_alert_send_appropriate(session_of(tls), code);
	else
		start_backlog((struct connection *)tls);
	return translate(tls, code);
}

static ssize_t read_data(struct tls *tls, void *data, size_t size)
{
	ssize_t code;

	/* After a ticket it says "again", though it may hold more than the socket shows. */
	do
		code = gnutls_record_recv(session_of(tls), data, size);
	while (code == GNUTLS_E_AGAIN && gnutls_record_check_pending(session_of(tls)) > 0);
	return translate(tls, code);
}

static ssize_t write_data(struct tls *tls, const void *data, size_t size)
{
	struct connection *const connection = (struct connection *)tls;

	if (evbuffer_get_length(connection->backlog) == 0)
		connection->backlog_code = gnutls_record_send(connection->session, data, size);
	return send_backlog(connection);
}

static ssize_t end_writing(struct tls *tls)
{
	struct connection *const connection = (struct connection *)tls;

	if (evbuffer_get_length(connection->backlog) == 0)
		connection->backlog_code = gnutls_bye(connection->session, GNUTLS_SHUT_WR);
	return send_backlog(connection);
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
};
