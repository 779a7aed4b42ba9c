lib_LTLIBRARIES = lib/libdance.la
lib_libdance_la_SOURCES =
lib_libdance_la_LIBADD = lib/libcore.la
lib_libdance_la_LDFLAGS = -version-info 0:0:0 -no-undefined \
	-Wl,--version-script=$(srcdir)/lib/libdance.map
EXTRA_lib_libdance_la_DEPENDENCIES = lib/libdance.map
EXTRA_DIST += lib/libdance.map

# The tests link this, to reach what the shared library hides.
noinst_LTLIBRARIES = lib/libcore.la
lib_libcore_la_CPPFLAGS = $(AM_CPPFLAGS) -iquote $(srcdir)/lib \
	-DROOT_KEY_FILE='"$(ROOT_KEY_FILE)"'
lib_libcore_la_LIBADD = $(GNUTLS_LIBS) $(UNBOUND_LIBS)
lib_libcore_la_SOURCES = \
	lib/allow.c lib/allow.h lib/answer.c lib/answer.h \
	lib/bounds.h lib/buffer.c lib/buffer.h lib/cache.c \
	lib/cache.h lib/cert.c lib/cert.h lib/chain.c \
	lib/chain.h lib/clientid.c lib/clientid.h lib/clock.c \
	lib/clock.h lib/configuration.c lib/configuration.h lib/cursor.h \
	lib/der.c lib/der.h lib/dns/events.c lib/dns/events.h \
	lib/dns/lookups.c lib/dns/lookups.h lib/dns/quota.c lib/dns/quota.h \
	lib/dns/reply.c lib/dns/reply.h lib/dns/resolver.c lib/dns/resolver.h \
	lib/dns/settings.h lib/dns/unbound_setup.c lib/dns/unbound_setup.h lib/fault.c \
	lib/fault.h lib/gnutls/client.c lib/gnutls/codes.h lib/gnutls/patched.c \
	lib/gnutls/patched.h lib/gnutls/server.c lib/handshake.c lib/handshake.h \
	lib/identity.c lib/identity.h lib/input/anchors.c lib/input/anchors.h \
	lib/input/file.c lib/input/forwarders.c lib/input/forwarders.h lib/input/pem.c \
	lib/input/pem.h lib/input/rrset.c lib/input/rrset.h lib/input/rrtype.c \
	lib/input/rrtype.h lib/input/text.c lib/input/text.h lib/input/zone.c \
	lib/input/zone.h lib/list.h lib/loop.c lib/loop.h \
	lib/match.c lib/match.h lib/name.c lib/name.h \
	lib/path.c lib/path.h lib/pending.c lib/pending.h \
	lib/policy.c lib/policy.h lib/process.c lib/process.h \
	lib/result.c lib/result.h lib/sessionless.c lib/table.c \
	lib/table.h lib/ticket.c lib/ticket.h lib/tlsa.c \
	lib/tlsa.h lib/verifier.c lib/verifier.h lib/verify.c \
	lib/verify.h lib/words.c
