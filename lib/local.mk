lib_LTLIBRARIES = lib/libdance.la lib/libdance-openssl.la
EXTRA_DIST += lib/libdance.map lib/libdance-openssl.map

lib_libdance_la_SOURCES =
lib_libdance_la_LIBADD = lib/libcore.la $(LIBRARY_GNUTLS_LIBS)
lib_libdance_la_LDFLAGS = -version-info 2:0:2 -no-undefined \
	-Wl,--version-script=$(srcdir)/lib/libdance.map
lib_libdance_la_DEPENDENCIES = lib/libcore.la lib/libdance.map

# OpenSSL keeps its callbacks until the process ends, so it must never be unloaded.
lib_libdance_openssl_la_SOURCES =
lib_libdance_openssl_la_LIBADD = lib/libadapter.la lib/libdance.la $(OPENSSL_LIBS)
lib_libdance_openssl_la_LDFLAGS = -version-info 2:0:2 -no-undefined -Wl,-z,nodelete $(OWN_RPATH) \
	-Wl,--version-script=$(srcdir)/lib/libdance-openssl.map
lib_libdance_openssl_la_DEPENDENCIES = lib/libadapter.la lib/libdance.la lib/libdance-openssl.map

# The tests link these, to reach what the shared libraries hide.
noinst_LTLIBRARIES = lib/libadapter.la lib/libcore.la

lib_libadapter_la_CPPFLAGS = $(AM_CPPFLAGS) -iquote $(srcdir)/lib $(OPENSSL_CFLAGS)
lib_libadapter_la_SOURCES = \
	lib/openssl/client.c lib/openssl/collector.c lib/openssl/connection.c \
	lib/openssl/connection.h lib/openssl/globals.c lib/openssl/globals.h lib/openssl/peer.c \
	lib/openssl/peer.h lib/openssl/screen.c lib/openssl/server.c

lib_libcore_la_CPPFLAGS = $(AM_CPPFLAGS) -iquote $(srcdir)/lib \
	-DROOT_KEY_FILE='"$(ROOT_KEY_FILE)"'
lib_libcore_la_LIBADD = $(UNBOUND_LIBS) $(NETTLE_LIBS)
lib_libcore_la_SOURCES = \
	lib/base/bounds.h lib/base/buffer.c lib/base/buffer.h lib/base/clock.c lib/base/clock.h \
	lib/base/cursor.h lib/base/error_report.c lib/base/error_report.h lib/base/heap.c \
	lib/base/heap.h lib/base/list.h lib/base/name.c lib/base/name.h lib/base/process.c \
	lib/base/process.h lib/base/table.c lib/base/table.h \
	lib/match/agreement.c lib/match/agreement.h lib/match/candidate.c lib/match/candidate.h \
	lib/match/cert.c lib/match/cert.h lib/match/chain.c lib/match/chain.h lib/match/curves.c \
	lib/match/curves.h lib/match/der.c lib/match/der.h lib/match/issuers.c \
	lib/match/issuers.h lib/match/match.c lib/match/match.h lib/match/path.c lib/match/path.h \
	lib/match/path_failure.c lib/match/path_failure.h lib/match/public_key.c \
	lib/match/public_key.h lib/match/rules.h lib/match/size_limits.c lib/match/size_limits.h \
	lib/match/structure.c lib/match/structure.h lib/match/tlsa.c lib/match/tlsa.h \
	lib/input/anchors.c lib/input/anchors.h lib/input/contents.c lib/input/contents.h \
	lib/input/file.c lib/input/forwarders.c lib/input/forwarders.h lib/input/pem.c \
	lib/input/pem.h lib/input/private_key.c lib/input/private_key.h lib/input/rrset.c \
	lib/input/rrset.h lib/input/rrtype.c lib/input/rrtype.h lib/input/text.c lib/input/text.h \
	lib/input/zone.c lib/input/zone.h lib/input/zone_file.c lib/input/zone_file.h \
	lib/dns/answer.c lib/dns/answer.h lib/dns/cache.c lib/dns/cache.h lib/dns/changes.c \
	lib/dns/changes.h lib/dns/denial.c lib/dns/denial.h lib/dns/diagnosis.c \
	lib/dns/diagnosis.h lib/dns/events.c lib/dns/events.h lib/dns/failover.c \
	lib/dns/failover.h lib/dns/last_seen.c lib/dns/last_seen.h lib/dns/lookups.c \
	lib/dns/lookups.h lib/dns/quota.c lib/dns/quota.h lib/dns/reply.c lib/dns/reply.h \
	lib/dns/resolver.c lib/dns/resolver.h lib/dns/scratch_file.c lib/dns/scratch_file.h \
	lib/dns/settings.c lib/dns/settings.h lib/dns/source.c lib/dns/source.h lib/dns/topics.c \
	lib/dns/topics.h lib/dns/unbound_setup.c lib/dns/unbound_setup.h lib/dns/zone_keys.c \
	lib/dns/zone_keys.h \
	lib/verify/alert.h lib/verify/allow.c lib/verify/allow.h lib/verify/client.c \
	lib/verify/client.h lib/verify/code_names.c lib/verify/configuration.c \
	lib/verify/configuration.h lib/verify/identity.c lib/verify/identity.h lib/verify/loop.c \
	lib/verify/loop.h lib/verify/pending.c lib/verify/pending.h lib/verify/policy.c \
	lib/verify/policy.h lib/verify/probe.c lib/verify/result.c lib/verify/result.h \
	lib/verify/sessionless.c \
	lib/verify/shared_dns.c lib/verify/shared_dns.h lib/verify/subscriptions.c \
	lib/verify/subscriptions.h \
	lib/verify/verifier.c lib/verify/verifier.h lib/verify/verify.c lib/verify/verify.h \
	lib/verify/warnings.c lib/verify/warnings.h lib/verify/watch.c \
	lib/tls/adapter.c lib/tls/adapter.h lib/tls/clientid.c lib/tls/clientid.h \
	lib/tls/collected.c lib/tls/collected.h lib/tls/handshake.c lib/tls/handshake.h \
	lib/tls/ticket.c lib/tls/ticket.h \
	lib/gnutls/client.c lib/gnutls/codes.h lib/gnutls/patched.c lib/gnutls/patched.h \
	lib/gnutls/server.c \
	lib/svcb/escape.c lib/svcb/escape.h lib/svcb/groups.c lib/svcb/groups.h \
	lib/svcb/key_share.c lib/svcb/lookup.c lib/svcb/make.c lib/svcb/nameservers.c \
	lib/svcb/oots.c lib/svcb/oots.h lib/svcb/param.c lib/svcb/param.h lib/svcb/query.c \
	lib/svcb/query.h lib/svcb/rdata.c lib/svcb/rdata.h lib/svcb/set.c lib/svcb/set.h \
	lib/svcb/transport.c
