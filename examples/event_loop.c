/*
 * A server on poll(), in which a slow lookup holds up only its own client. A real one would also
 * give each handshake a deadline.
 *
 *     cc event_loop.c $(pkg-config --cflags --libs dance)
 */
#include "common_gnutls.h"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

enum {
	LISTENER,
	LOOKUPS,
	FIRST_CLIENT,
	SLOTS = 256
};

static struct pollfd watched[SLOTS];
static gnutls_session_t sessions[SLOTS];

/* Called when the socket is ready, and by dance_loop_process when the verdict is. */
static void advance(void *context)
{
	gnutls_session_t *const session = context;
	struct pollfd *const watch = &watched[session - sessions];
	const int code = gnutls_handshake(*session), fd = gnutls_transport_get_int(*session);

	if (dance_result_reason(dance_gnutls_result(*session)) == DANCE_PENDING) {
		/*
		 * The client's next message may be there already, so watching the socket would
		 * spin.
		 */
		*watch = (struct pollfd){.fd = -1};
	} else if (code < 0 && !gnutls_error_is_fatal(code)) {
		*watch = (struct pollfd){
			.fd = fd,
			.events = gnutls_record_get_direction(*session) == 0 ? POLLIN : POLLOUT};
	} else {
		conclude(*session, code);
		gnutls_deinit(*session);
		close(fd);
		*session = NULL;
		*watch = (struct pollfd){.fd = -1};
	}
}

static void take_client(int fd, gnutls_certificate_credentials_t credentials,
			dance_verifier *verifier, dance_loop *loop)
{
	gnutls_session_t *session = &sessions[FIRST_CLIENT];

	while (session < sessions + SLOTS && *session != NULL)
		session++;
	if (session == sessions + SLOTS || fcntl(fd, F_SETFL, O_NONBLOCK) != 0) {
		close(fd);
		return;
	}
	if (gnutls_init(session, GNUTLS_SERVER | GNUTLS_NONBLOCK | GNUTLS_ENABLE_RAWPK) < 0)
		die("gnutls_init", "failed");
	gnutls_priority_set_direct(*session, "NORMAL:+CTYPE-CLI-RAWPK", NULL);
	gnutls_credentials_set(*session, GNUTLS_CRD_CERTIFICATE, credentials);
	gnutls_transport_set_int(*session, fd);
	if (dance_gnutls_server_attach(*session, verifier) != DANCE_OK ||
	    dance_gnutls_server_set_loop(*session, loop, advance, session) != DANCE_OK)
		die("libdance", "can't attach");
	advance(session);
}

int main(int count, char **words)
{
	dance_verifier *const verifier = verifier_from(config_from_arguments(count, words));
	gnutls_certificate_credentials_t credentials = load_credentials(words[1], words[2]);
	dance_loop *loop;

	if (dance_loop_new(&loop) != DANCE_OK)
		die("libdance", "can't make a loop");
	for (size_t i = 0; i < SLOTS; i++)
		watched[i] = (struct pollfd){.fd = -1, .events = POLLIN};
	watched[LISTENER].fd = listen_on_loopback(SOCK_STREAM);
	watched[LOOKUPS].fd = dance_loop_fd(loop);
	while (poll(watched, SLOTS, -1) > 0) {
		if (watched[LOOKUPS].revents != 0)
			dance_loop_process(loop);
		for (size_t i = FIRST_CLIENT; i < SLOTS; i++)
			if (watched[i].revents != 0)
				advance(&sessions[i]);
		if (watched[LISTENER].revents != 0)
			take_client(accept(watched[LISTENER].fd, NULL, NULL), credentials, verifier,
				    loop);
	}
	dance_loop_free(loop);
	dance_verifier_free(verifier);
	return EXIT_FAILURE;
}
