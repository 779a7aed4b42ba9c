# One set of objects is linked twice, because the patched GnuTLS moves when it is installed.
command_libs = lib/libdance-openssl.la lib/libdance.la $(OPENSSL_LIBS) $(EVENT_LIBS)

bin_PROGRAMS = src/installed/dance
src_installed_dance_SOURCES =
src_installed_dance_LDADD = $(src_dance_OBJECTS) $(INSTALLED_GNUTLS_LIBS) $(OWN_RPATH) $(command_libs)
src_installed_dance_DEPENDENCIES = src/dance$(EXEEXT)

noinst_PROGRAMS = src/dance
src_dance_CPPFLAGS = $(AM_CPPFLAGS) -iquote $(srcdir)/src $(EVENT_CFLAGS) $(OPENSSL_CFLAGS)
src_dance_LDFLAGS = -no-install
src_dance_LDADD = $(GNUTLS_LIBS) $(command_libs)
src_dance_SOURCES = \
	src/address.c src/address.h src/command.c src/command.h src/connect.c src/dial.c \
	src/dial.h src/events.h src/listener.c src/listener.h src/log.c src/log.h src/main.c \
	src/record.c src/relay.c src/relay.h src/serve.c src/settings.c src/settings.h \
	src/ticket_key.c src/ticket_key.h src/tunnel.c src/tunnel.h src/verify.c \
	src/serve/connection.c src/serve/connection.h src/serve/load.c src/serve/metrics.c \
	src/serve/metrics.h src/serve/proxy_header.c src/serve/proxy_header.h src/serve/server.c \
	src/serve/server.h src/serve/service.c src/serve/service.h src/serve/worker.c \
	src/serve/worker.h src/tls/gnutls_context.c src/tls/gnutls_context.h \
	src/tls/gnutls_session.c src/tls/openssl_context.c src/tls/openssl_context.h \
	src/tls/openssl_session.c src/tls/tls.c src/tls/tls.h
