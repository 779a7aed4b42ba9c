#include "serve/service.h"

#include "net/dial.h"
#include "net/relay.h"
#include "serve/proxy_header.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct service {
	struct service_plan plan;
	struct dial *dial;
	int backend_fd;
	struct relay *relay;
};

static const dance_result *result_of(const struct service *service)
{
	return service->plan.tls->stack->result(service->plan.tls);
}

static void fail(const struct service *service, enum failure kind, const char *message)
{
	service->plan.ended(service->plan.context,
			    &(struct service_failure){service->relay != NULL, kind, message});
}

static void on_relay_done(void *context, const char *error)
{
	const struct service *const service = context;

	if (error != NULL && service->backend_fd >= 0)
		fail(service, relay_blames_tls(service->relay) ? FAILED_TLS : FAILED_BACKEND,
		     error);
	else
		service->plan.ended(service->plan.context, NULL);
}

static bool start_relay(struct service *service, dance_bytes preamble)
{
	const struct relay_plan plan = {.tls = service->plan.tls,
					.peer = service->backend_fd >= 0 ? RELAY_SOCKET
									 : RELAY_ECHO,
					.fd = service->backend_fd,
					.preamble = preamble,
					.close_timeout_ms = service->plan.server->close_timeout_ms,
					.done = on_relay_done,
					.context = service};

	return (service->relay = relay_start(service->plan.base, &plan)) != NULL;
}

static bool start_echo(struct service *service)
{
	const dance_result *const result = result_of(service);
	const char *const name = dance_result_name(result);
	char line[32 + DANCE_NAME_SIZE];
	const int size = snprintf(
		line, sizeof(line), "%s %s\n", name != NULL ? "authenticated" : "unauthenticated",
		name != NULL ? name : dance_reason_name(dance_result_reason(result)));

	return start_relay(service, (dance_bytes){(const uint8_t *)line, (size_t)size});
}

static void make_header(const struct service *service, struct proxy_header *header)
{
	struct tls *const tls = service->plan.tls;
	struct endpoint local = {.size = sizeof(local.storage)};

	getsockname(tls->fd, (struct sockaddr *)&local.storage, &local.size);
	proxy_header_make(header, &(struct proxy_facts){service->plan.peer, &local,
							tls->stack->version(tls),
							dance_result_name(result_of(service)),
							service->plan.server->proxy_unique_id});
}

static void on_backend(void *context, int fd, int error)
{
	struct service *const service = context;
	const struct server *const server = service->plan.server;
	struct proxy_header header = {.size = 0};
	char message[400];

	service->dial = NULL;
	service->backend_fd = fd;
	if (fd < 0) {
		snprintf(message, sizeof(message), "%s: %s", server->backend.typed,
			 strerror(error));
		fail(service, FAILED_BACKEND, message);
		return;
	}
	if (server->proxy_protocol)
		make_header(service, &header);
	if (!start_relay(service, (dance_bytes){header.bytes, header.size}))
		fail(service, FAILED_OVERLOAD, "out of memory");
}

struct service *service_start(const struct service_plan *plan)
{
	struct service *const service = malloc(sizeof(*service));

	if (service == NULL)
		return NULL;
	*service = (struct service){.plan = *plan, .backend_fd = -1};
	if (plan->server->backend.count == 0
		    ? start_echo(service)
		    : (service->dial = dial_start(plan->base, &plan->server->backend, on_backend,
						  service)) != NULL)
		return service;
	free(service);
	return NULL;
}

void service_free(struct service *service)
{
	if (service == NULL)
		return;
	dial_cancel(service->dial);
	relay_free(service->relay);
	if (service->backend_fd >= 0)
		close(service->backend_fd);
	free(service);
}
