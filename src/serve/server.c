/* The main thread starts the workers, then waits for signals. */
#include "serve/server.h"

#include "log.h"
#include "serve/worker.h"

#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

/* Sockets that share a port would share it with another server too, so one first binds alone. */
static bool port_is_free(struct address *address)
{
	const int fd = address_listen(address, false);

	return fd >= 0 && close(fd) == 0;
}

static bool start_workers(struct server *server, struct worker *workers)
{
	char bound[ADDRESS_TEXT_SIZE];

	if (server->threads > 1 && !port_is_free(&server->listen))
		return false;
	for (unsigned i = 0; i < server->threads; i++)
		if (!worker_start(&workers[i], server))
			return false;
	endpoint_format(bound, &server->listen.endpoints[0]);
	LOG_EVENT("listening", "address", bound, "stack", server->tls_context->stack->name);
	return true;
}

int server_run(struct server *server)
{
	struct worker *const workers = calloc(server->threads, sizeof(*workers));
	sigset_t signals;
	int received;

	if (workers == NULL)
		return EXIT_FAILURE;
	signal(SIGPIPE, SIG_IGN);
	sigemptyset(&signals);
	sigaddset(&signals, SIGTERM);
	sigaddset(&signals, SIGINT);
	pthread_sigmask(SIG_BLOCK, &signals, NULL);

	const bool started = start_workers(server, workers);

	if (started)
		sigwait(&signals, &received);
	for (unsigned i = 0; i < server->threads; i++)
		worker_stop(&workers[i]);
	free(workers);
	return started ? EXIT_SUCCESS : EXIT_FAILURE;
}
