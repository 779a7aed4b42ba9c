#include "worker.h"

enum {
	H3_INTERNAL_ERROR = 0x102 /* RFC 9114 section 8.1 */
};

static dance_loop *loop;
static ngx_connection_t *loop_connection;

static void on_loop_ready(ngx_event_t *event)
{
	(void)event;
	dance_loop_process(loop);
}

dance_loop *worker_loop(void)
{
	if (loop != NULL)
		return loop;
	if (dance_loop_new(&loop) == DANCE_OK &&
	    (loop_connection = ngx_get_connection(dance_loop_fd(loop), ngx_cycle->log)) != NULL) {
		loop_connection->read->handler = on_loop_ready;
		loop_connection->read->log = loop_connection->write->log = ngx_cycle->log;
		if (ngx_add_event(loop_connection->read, NGX_READ_EVENT, NGX_LEVEL_EVENT) == NGX_OK)
			return loop;
	}
	worker_exit(NULL);
	return NULL;
}

void worker_exit(ngx_cycle_t *cycle)
{
	(void)cycle;
	if (loop_connection != NULL) {
		if (loop_connection->read->active)
			ngx_del_event(loop_connection->read, NGX_READ_EVENT, 0);
		event_cancel(loop_connection->read);
		ngx_free_connection(loop_connection);
		loop_connection->fd = -1;
	}
	dance_loop_free(loop);
	loop_connection = NULL;
	loop = NULL;
}

void event_init(ngx_event_t *event, ngx_connection_t *connection, ngx_event_handler_pt handler)
{
	*event = (ngx_event_t){.data = connection, .handler = handler, .log = ngx_cycle->log};
}

void event_post(ngx_event_t *event)
{
	ngx_post_event(event, &ngx_posted_events);
}

void event_cancel(ngx_event_t *event)
{
	if (event->timer_set)
		ngx_del_timer(event);
	if (event->posted) {
		ngx_delete_posted_event(event);
	}
}

void event_ignore(ngx_event_t *event)
{
	(void)event;
}

static ssize_t receive_nothing(ngx_connection_t *connection, u_char *buffer, size_t size)
{
	(void)buffer, (void)size;
	connection->read->ready = 0;
	connection->read->error = 1;
	return NGX_ERROR;
}

/* An HTTP/2 or HTTP/3 stream shares its socket. */
static bool has_own_socket(const ngx_connection_t *connection)
{
	return connection->ssl != NULL &&
	       ngx_ssl_get_connection(connection->ssl->connection) == connection;
}

/*
 * nginx has no call for this. Most of its read handlers end the connection on one of these flags:
 * some as at worker_shutdown_timeout, and the others as at a timeout of their own. One that waits
 * for something else, as mail does for auth_http, finds later that no byte can pass.
 */
void connection_cut_off(ngx_connection_t *connection)
{
#if NGX_QUIC
	/* nginx would say "rejected", which invites the client to repeat the request. */
	if (connection->quic != NULL)
		ngx_quic_reset_stream(connection, H3_INTERNAL_ERROR);
#endif
	if (has_own_socket(connection)) {
		shutdown(connection->fd, SHUT_RDWR);
		connection->recv = receive_nothing;
	}
	connection->close = 1;
	connection->error = 1;
	connection->read->timedout = 1;
	connection->read->handler(connection->read);
}
