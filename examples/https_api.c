/*
 * An HTTPS API for devices, on libmicrohttpd. Anyone may finish the handshake; each request is then
 * answered by who the client proved to be.
 *
 *     cc https_api.c $(pkg-config --cflags --libs dance libmicrohttpd)
 */
#include "common_gnutls.h"

#include <microhttpd.h>
#include <string.h>
#include <unistd.h>

static gnutls_session_t session_of(struct MHD_Connection *connection)
{
	return MHD_get_connection_info(connection, MHD_CONNECTION_INFO_GNUTLS_SESSION)->tls_session;
}

static void on_connection(void *verifier, struct MHD_Connection *connection, void **unused,
			  enum MHD_ConnectionNotificationCode event)
{
	(void)unused;
	/* If this fails the session has no result, and so no name. */
	if (event == MHD_CONNECTION_NOTIFY_STARTED)
		dance_gnutls_server_attach(session_of(connection), verifier);
}

static enum MHD_Result on_request(void *unused, struct MHD_Connection *connection, const char *url,
				  const char *method, const char *version, const char *upload,
				  size_t *upload_size, void **state)
{
	const dance_result *const result = dance_gnutls_result(session_of(connection));
	const char *const name = dance_result_name(result);
	const unsigned status = name != NULL                        ? MHD_HTTP_OK
				: dance_result_is_temporary(result) ? MHD_HTTP_SERVICE_UNAVAILABLE
								    : MHD_HTTP_FORBIDDEN;
	char body[300];

	(void)unused, (void)url, (void)method, (void)version, (void)upload, (void)upload_size,
		(void)state;
	/* Neither a name nor a reason's word needs escaping in JSON. */
	snprintf(body, sizeof(body), "{\"%s\": \"%s\"}\n", name != NULL ? "device" : "error",
		 name != NULL ? name : dance_reason_name(dance_result_reason(result)));

	struct MHD_Response *const response =
		MHD_create_response_from_buffer(strlen(body), body, MHD_RESPMEM_MUST_COPY);

	MHD_add_response_header(response, MHD_HTTP_HEADER_CONTENT_TYPE, "application/json");

	const enum MHD_Result queued = MHD_queue_response(connection, status, response);

	MHD_destroy_response(response);
	return queued;
}

static const unsigned char *read_file(const char *path)
{
	gnutls_datum_t content;

	if (gnutls_load_file(path, &content) < 0)
		die(path, "can't be read");
	return content.data;
}

int main(int count, char **words)
{
	dance_config *const config = config_from_arguments(count, words);

	dance_config_set_optional(config, true);
	/* With a thread for each connection, a lookup may block. */
	if (MHD_start_daemon(
		    MHD_USE_TLS | MHD_USE_THREAD_PER_CONNECTION | MHD_USE_INTERNAL_POLLING_THREAD,
		    0, NULL, NULL, on_request, NULL, MHD_OPTION_NOTIFY_CONNECTION, on_connection,
		    verifier_from(config), MHD_OPTION_HTTPS_MEM_CERT, read_file(words[1]),
		    MHD_OPTION_HTTPS_MEM_KEY, read_file(words[2]), MHD_OPTION_LISTEN_SOCKET,
		    listen_on_loopback(SOCK_STREAM), MHD_OPTION_END) == NULL)
		die("libmicrohttpd", "can't start");
	pause();
	return EXIT_SUCCESS;
}
