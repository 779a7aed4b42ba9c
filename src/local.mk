# One set of objects is linked twice, because the patched GnuTLS moves when it is installed.
command_libs = lib/libdance-openssl.la lib/libdance.la $(OPENSSL_LIBS) $(EVENT_LIBS) $(LDNS_LIBS)

bin_PROGRAMS = src/installed/dance
src_installed_dance_SOURCES =
src_installed_dance_LDADD = $(src_dance_OBJECTS) $(INSTALLED_GNUTLS_LIBS) $(OWN_RPATH) $(command_libs)
src_installed_dance_DEPENDENCIES = src/dance$(EXEEXT)

noinst_PROGRAMS = src/dance
src_dance_CPPFLAGS = $(AM_CPPFLAGS) -iquote $(srcdir)/src $(EVENT_CFLAGS) $(LDNS_CFLAGS) $(OPENSSL_CFLAGS)
src_dance_LDFLAGS = -no-install
src_dance_LDADD = $(GNUTLS_LIBS) $(command_libs)
src_dance_SOURCES = \
	src/main.c \
	src/cli/array.h src/cli/bytes.h src/cli/command.c src/cli/command.h src/cli/keys.c \
	src/cli/keys.h src/cli/log.c src/cli/log.h src/cli/secret.c src/cli/secret.h \
	src/cli/settings.c src/cli/settings.h src/cli/token.c src/cli/token.h \
	src/tls/connection.c src/tls/gnutls_context.c src/tls/gnutls_context.h \
	src/tls/gnutls_session.c src/tls/openssl_context.c src/tls/openssl_context.h \
	src/tls/openssl_session.c src/tls/queue.c src/tls/queue.h src/tls/tls.c src/tls/tls.h \
	src/tls/wire.c src/tls/wire.h \
	src/net/address.c src/net/address.h src/net/cidr.c src/net/cidr.h src/net/destination.c \
	src/net/destination.h src/net/dial.c src/net/dial.h src/net/events.h src/net/listener.c \
	src/net/listener.h src/net/relay.c src/net/relay.h \
	src/svcb/convert.c src/svcb/find.c src/svcb/find.h src/svcb/group_list.c \
	src/svcb/group_list.h src/svcb/publish.c src/svcb/show.c src/svcb/svcb.c src/svcb/svcb.h \
	src/svcb/unbound_conf.c \
	src/zone/channel.c src/zone/channel.h src/zone/contents.c src/zone/contents.h \
	src/zone/primary.c src/zone/primary.h src/zone/transfer.c src/zone/transfer.h \
	src/zone/tsig_key.c src/zone/tsig_key.h src/zone/update.c src/zone/update.h \
	src/connect/connect.c src/connect/hint.c src/connect/hint.h src/connect/tunnel.c \
	src/connect/tunnel.h \
	src/fleet/audit.c src/fleet/comparison.c src/fleet/comparison.h src/fleet/devices.c \
	src/fleet/devices.h src/fleet/enrolment.c src/fleet/enrolment.h src/fleet/publish.c \
	src/fleet/record.c src/fleet/revoke.c src/fleet/standing.c src/fleet/standing.h \
	src/fleet/verify.c \
	src/serve/client_log.c src/serve/client_log.h src/serve/connection.c \
	src/serve/connection.h src/serve/follower.c src/serve/follower.h src/serve/health.c \
	src/serve/health.h src/serve/load.c src/serve/metrics.c src/serve/metrics.h \
	src/serve/mqtt.c src/serve/mqtt.h src/serve/proxy_receive.c src/serve/proxy_receive.h \
	src/serve/proxy_send.c src/serve/proxy_send.h src/serve/serve.c src/serve/server.h \
	src/serve/service.c src/serve/service.h src/serve/supervisor.c src/serve/ticket_key.c \
	src/serve/ticket_key.h src/serve/worker.c src/serve/worker.h
