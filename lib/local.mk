lib_LTLIBRARIES = lib/libdance.la lib/libdance-openssl.la
EXTRA_DIST += lib/libdance.map lib/libdance-openssl.map

lib_libdance_la_SOURCES =
lib_libdance_la_LIBADD = lib/libcore.la $(INSTALLED_GNUTLS_LIBS)
lib_libdance_la_LDFLAGS = -version-info 1:0:1 -no-undefined \
	-Wl,--version-script=$(srcdir)/lib/libdance.map
lib_libdance_la_DEPENDENCIES = lib/libcore.la lib/libdance.map

# OpenSSL keeps its callbacks until the process ends, so it must never be unloaded.
lib_libdance_openssl_la_SOURCES =
lib_libdance_openssl_la_LIBADD = lib/libadapter.la lib/libdance.la $(OPENSSL_LIBS)
lib_libdance_openssl_la_LDFLAGS = -version-info 0:1:0 -no-undefined -Wl,-z,nodelete $(OWN_RPATH) \
	-Wl,--version-script=$(srcdir)/lib/libdance-openssl.map
lib_libdance_openssl_la_DEPENDENCIES = lib/libadapter.la lib/libdance.la lib/libdance-openssl.map

# The tests link these, to reach what the shared libraries hide.
noinst_LTLIBRARIES = lib/libadapter.la lib/libcore.la

lib_libadapter_la_CPPFLAGS = $(AM_CPPFLAGS) -iquote $(srcdir)/lib $(OPENSSL_CFLAGS)
lib_libadapter_la_SOURCES = \
	lib/openssl/client.c lib/openssl/server.c lib/openssl/shared.c lib/openssl/shared.h \
	lib/openssl/state.c lib/openssl/state.h

lib_libcore_la_CPPFLAGS = $(AM_CPPFLAGS) -iquote $(srcdir)/lib \
	-DROOT_KEY_FILE='"$(ROOT_KEY_FILE)"'
lib_libcore_la_LIBADD = $(UNBOUND_LIBS)
lib_libcore_la_SOURCES = \
	lib/adapter.c lib/adapter.h lib/allow.c lib/allow.h lib/answer.c lib/answer.h \
	lib/bounds.h lib/buffer.c lib/buffer.h lib/cache.c lib/cache.h lib/cert.c lib/cert.h \
	lib/chain.c lib/chain.h lib/client.c lib/client.h lib/clientid.c lib/clientid.h \
	lib/clock.c lib/clock.h lib/configuration.c lib/configuration.h lib/cursor.h lib/der.c \
	lib/der.h lib/fault.c lib/fault.h lib/handshake.c lib/handshake.h lib/heap.c lib/heap.h \
	lib/identity.c lib/identity.h lib/list.h lib/loop.c lib/loop.h lib/match.c lib/match.h \
	lib/name.c lib/name.h lib/path.c lib/path.h lib/pending.c lib/pending.h lib/policy.c \
	lib/policy.h lib/process.c lib/process.h lib/result.c lib/result.h lib/sessionless.c \
	lib/table.c lib/table.h lib/ticket.c lib/ticket.h lib/tlsa.c lib/tlsa.h lib/verifier.c \
	lib/verifier.h lib/verify.c lib/verify.h lib/watch.c lib/words.c lib/dns/events.c \
	lib/dns/events.h lib/dns/lookups.c lib/dns/lookups.h lib/dns/quota.c lib/dns/quota.h \
	lib/dns/reply.c lib/dns/reply.h lib/dns/resolver.c lib/dns/resolver.h lib/dns/settings.h \
	lib/dns/unbound_setup.c lib/dns/unbound_setup.h lib/gnutls/client.c lib/gnutls/codes.h \
	lib/gnutls/patched.c lib/gnutls/patched.h lib/gnutls/server.c lib/input/anchors.c \
	lib/input/anchors.h lib/input/file.c lib/input/forwarders.c lib/input/forwarders.h \
	lib/input/pem.c lib/input/pem.h lib/input/rrset.c lib/input/rrset.h lib/input/rrtype.c \
	lib/input/rrtype.h lib/input/text.c lib/input/text.h lib/input/zone.c lib/input/zone.h
lib_libcore_la_SOURCES += \
	lib/agreement.c lib/agreement.h lib/candidate.c lib/candidate.h lib/issuers.c \
	lib/issuers.h lib/key.c lib/key.h lib/last_seen.c lib/last_seen.h lib/path_failure.c \
	lib/path_failure.h lib/size_limits.c lib/size_limits.h lib/structure.c lib/structure.h \
	lib/dns/zone_keys.c lib/dns/zone_keys.h lib/match_rules.h
