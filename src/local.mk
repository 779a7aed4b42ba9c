bin_PROGRAMS = src/dance
src_dance_CPPFLAGS = $(AM_CPPFLAGS) -iquote $(srcdir)/src $(EVENT_CFLAGS)
src_dance_LDADD = lib/libdance.la $(GNUTLS_LIBS) $(EVENT_LIBS)
src_dance_SOURCES = \
	src/address.c src/address.h src/command.c src/command.h \
	src/connect.c src/dial.c src/dial.h src/events.h \
	src/listener.c src/listener.h src/log.c src/log.h \
	src/main.c src/record.c src/relay.c src/relay.h \
	src/serve.c src/serve/connection.c src/serve/connection.h src/serve/server.c \
	src/serve/server.h src/serve/worker.c src/serve/worker.h src/settings.c \
	src/settings.h src/tls/gnutls_context.c src/tls/gnutls_context.h src/tls/gnutls_session.c \
	src/tls/tls.c src/tls/tls.h src/tunnel.c src/tunnel.h \
	src/verify.c
