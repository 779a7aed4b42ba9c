#include "serve/service.h"

#include "net/dial.h"
#include "net/relay.h"
#include "serve/mqtt.h"
#include "serve/proxy_send.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct service {
	struct service_plan plan;
	struct event *greeting; /* while a CONNECT is awaited */
	struct queue received, preamble;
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
					.forgive_plain_close = true,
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

static bool add_proxy_header(struct service *service)
{
	struct tls *const tls = service->plan.tls;
	struct endpoint local = *service->plan.local;
	struct proxy_header header;
	char protocol[PROTOCOL_SIZE];

	if (local.size == 0) {
		local.size = sizeof(local.storage);
		getsockname(tls->wire.fd, (struct sockaddr *)&local.storage, &local.size);
	}
	proxy_header_make(&header, &(struct proxy_facts){service->plan.peer, &local,
							 tls->stack->version(tls),
							 dance_result_name(result_of(service)),
							 tls_protocol(tls, protocol),
							 service->plan.server->proxy_unique_id});
	return queue_add(&service->preamble, header.bytes, header.size);
}

static void on_backend(void *context, int fd, int error)
{
	struct service *const service = context;
	char message[400];

	service->dial = NULL;
	service->backend_fd = fd;
	if (fd < 0) {
		snprintf(message, sizeof(message), "%s: %s",
			 args_value(service->plan.server->args, "backend"), strerror(error));
		fail(service, FAILED_BACKEND, message);
	} else if (!start_relay(service, queue_bytes(&service->preamble))) {
		fail(service, FAILED_OVERLOAD, "out of memory");
	} else {
		queue_clear(&service->preamble);
	}
}

static bool start_dial(struct service *service)
{
	event_del(service->plan.deadline);
	service->dial = dial_start(service->plan.base, service->plan.server->destination,
				   on_backend, service);
	return service->dial != NULL;
}

/* The back end is not contacted before the CONNECT is whole and sound. */
static void on_greeting(evutil_socket_t fd, short what, void *context)
{
	struct service *const service = context;
	struct tls *const tls = service->plan.tls;
	enum mqtt_reading reading;
	const char *flaw;
	ssize_t code;

	(void)fd, (void)what;
	do {
		code = tls_read(tls, &service->received);
		reading = mqtt_rewrite(&service->preamble, queue_bytes(&service->received),
				       dance_result_name(result_of(service)), &flaw);
	} while (reading == MQTT_INCOMPLETE && code > 0);
	if (reading == MQTT_INCOMPLETE && code == TLS_WANT_READ) {
		queue_shrink(&service->received);
		event_add(service->greeting, NULL);
		return;
	}
	queue_clear(&service->received);
	if (reading != MQTT_WHOLE)
		fail(service, FAILED_MQTT,
		     reading == MQTT_MALFORMED
			     ? flaw
			     : "the client left before it had sent a whole MQTT CONNECT");
	else if (!start_dial(service))
		fail(service, FAILED_OVERLOAD, "out of memory");
}

static bool start(struct service *service)
{
	const struct service_plan *const plan = &service->plan;

	if (plan->server->destination == NULL) {
		event_del(plan->deadline);
		return start_echo(service);
	}
	if (plan->server->proxy_protocol && !add_proxy_header(service))
		return false;
	if (!plan->server->mqtt)
		return start_dial(service);
	if ((service->greeting = event_new(plan->base, plan->tls->wire.fd, EV_READ, on_greeting,
					   service)) == NULL)
		return false;
	event_active(service->greeting, EV_READ, 0);
	return true;
}

struct service *service_start(const struct service_plan *plan)
{
	struct service *const service = malloc(sizeof(*service));

	if (service == NULL)
		return NULL;
	*service = (struct service){.plan = *plan, .backend_fd = -1};
	if (start(service))
		return service;
	service_free(service);
	return NULL;
}

void service_free(struct service *service)
{
	if (service == NULL)
		return;
	event_discard(service->greeting);
	queue_clear(&service->received);
	queue_clear(&service->preamble);
	dial_cancel(service->dial);
	relay_free(service->relay);
	if (service->backend_fd >= 0)
		close(service->backend_fd);
	free(service);
}
