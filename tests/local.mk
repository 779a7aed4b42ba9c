suite_cppflags = $(AM_CPPFLAGS) -iquote $(srcdir)/lib -iquote $(srcdir)/tests $(CHECK_CFLAGS) \
	-DSOURCE_DIR='"$(abs_srcdir)"'
suite_libs = tests/libsupport.la lib/libcore.la $(GNUTLS_LIBS) $(CHECK_LIBS)
suite_ldflags = -no-install -export-dynamic -Wl,--wrap=malloc,--wrap=calloc \
	-Wl,--wrap=structure_check,--wrap=agreement_check

check_LTLIBRARIES = tests/libsupport.la
tests_libsupport_la_CPPFLAGS = $(suite_cppflags)
tests_libsupport_la_SOURCES = \
	tests/support/dns_relay.c tests/support/dns_relay.h tests/support/lab.c tests/support/lab.h \
	tests/support/peer.c tests/support/peer.h tests/support/pki.c tests/support/pki.h \
	tests/support/forge.c tests/support/forge.h tests/bench/measure.c tests/bench/measure.h

# The live suites need a nameserver or a handshake.
unit_suites = \
	tests/lib/base/heap_test.c tests/lib/base/name_test.c tests/lib/dns/cache_test.c \
	tests/lib/dns/quota_test.c tests/lib/dns/reply_test.c tests/lib/input/input_test.c \
	tests/lib/match/agreement_test.c tests/lib/match/chain_test.c \
	tests/lib/match/limits_test.c tests/lib/match/match_test.c tests/lib/match/oracle_test.c \
	tests/lib/match/readers_test.c tests/lib/match/strength_test.c \
	tests/lib/match/walls_test.c tests/lib/svcb/svcb_text_test.c tests/lib/tls/ticket_test.c \
	tests/lib/verify/config_test.c tests/lib/verify/identity_test.c
live_suites = \
	tests/lib/dns/failover_test.c tests/lib/openssl/collector_test.c \
	tests/lib/verify/changes_test.c tests/lib/verify/lists_test.c \
	tests/lib/dns/answers_test.c tests/lib/dns/lookup_test.c tests/lib/dns/outage_test.c \
	tests/lib/gnutls/handshake_test.c tests/lib/gnutls/patch_test.c \
	tests/lib/gnutls/resumption_test.c tests/lib/openssl/openssl_test.c \
	tests/lib/svcb/key_share_test.c tests/lib/svcb/svcb_lookup_test.c \
	tests/lib/tls/stale_test.c tests/lib/verify/lifetime_test.c \
	tests/lib/verify/sharing_test.c tests/lib/verify/threads_test.c tests/lib/verify/watch_test.c

check_PROGRAMS = tests/lib/unit tests/lib/live

tests_lib_unit_CPPFLAGS = $(suite_cppflags)
tests_lib_unit_LDADD = $(suite_libs) $(OPENSSL_LIBS)
tests_lib_unit_LDFLAGS = $(suite_ldflags)
tests_lib_unit_SOURCES = \
	$(unit_suites) \
	tests/support/differential.c tests/support/differential.h tests/support/mutator.c \
	tests/support/mutator.h tests/support/readings.c tests/support/readings.h \
	tests/support/suite.c tests/support/suite.h tests/support/tricks.c \
	tests/support/tricks.h tests/support/judge.c tests/support/judge.h \
	tests/support/oracle.c tests/support/oracle.h

tests_lib_live_CPPFLAGS = $(suite_cppflags)
tests_lib_live_LDADD = lib/libadapter.la $(suite_libs) $(OPENSSL_LIBS) -lldns
tests_lib_live_LDFLAGS = $(suite_ldflags)
tests_lib_live_SOURCES = \
	$(live_suites) tests/support/openssl_identity.c tests/support/openssl_identity.h \
	tests/support/suite.c tests/support/suite.h tests/support/tricks.c \
	tests/support/tricks.h tests/support/world.c tests/support/world.h

check_PROGRAMS += tests/tools/backend tests/tools/delay_relay tests/tools/dns_relay \
	tests/tools/key_update tests/tools/leave tests/tools/load tests/tools/make_fleet \
	tests/tools/wire_shape
tests_tools_backend_CPPFLAGS = $(suite_cppflags)
tests_tools_backend_LDADD = $(suite_libs)
tests_tools_backend_LDFLAGS = -no-install
tests_tools_leave_CPPFLAGS = $(suite_cppflags)
tests_tools_leave_LDADD = $(suite_libs)
tests_tools_leave_LDFLAGS = -no-install
tests_tools_make_fleet_CPPFLAGS = $(suite_cppflags)
tests_tools_make_fleet_LDADD = $(suite_libs)
tests_tools_make_fleet_LDFLAGS = -no-install
tests_tools_delay_relay_CPPFLAGS = $(suite_cppflags)
tests_tools_delay_relay_LDADD = $(suite_libs)
tests_tools_delay_relay_LDFLAGS = -no-install

tests_tools_dns_relay_CPPFLAGS = $(suite_cppflags)
tests_tools_dns_relay_LDADD = $(suite_libs)
tests_tools_dns_relay_LDFLAGS = -no-install

tests_tools_key_update_CPPFLAGS = $(suite_cppflags)
tests_tools_key_update_LDADD = $(suite_libs)
tests_tools_key_update_LDFLAGS = -no-install

tests_tools_load_CPPFLAGS = $(suite_cppflags)
tests_tools_load_LDADD = $(suite_libs)
tests_tools_load_LDFLAGS = -no-install

tests_tools_wire_shape_CPPFLAGS = $(suite_cppflags)
tests_tools_wire_shape_LDADD = $(suite_libs)
tests_tools_wire_shape_LDFLAGS = -no-install

EXTRA_PROGRAMS = tests/bench/costly_chains tests/bench/fleet tests/bench/handshake \
	tests/bench/matching tests/bench/upkeep

tests_bench_costly_chains_CPPFLAGS = $(suite_cppflags)
tests_bench_costly_chains_LDADD = $(suite_libs)
tests_bench_costly_chains_LDFLAGS = -no-install

tests_bench_fleet_CPPFLAGS = $(suite_cppflags)
tests_bench_fleet_LDADD = $(suite_libs)
tests_bench_fleet_LDFLAGS = -no-install

tests_bench_handshake_CPPFLAGS = $(suite_cppflags)
tests_bench_handshake_LDADD = $(suite_libs)
tests_bench_handshake_LDFLAGS = -no-install

tests_bench_matching_CPPFLAGS = $(suite_cppflags)
tests_bench_matching_LDADD = $(suite_libs) $(OPENSSL_LIBS) -lgnutls-dane
tests_bench_matching_LDFLAGS = -no-install
tests_bench_matching_SOURCES = tests/bench/matching.c tests/support/oracle.c

tests_bench_upkeep_CPPFLAGS = $(suite_cppflags)
tests_bench_upkeep_LDADD = $(suite_libs)
tests_bench_upkeep_LDFLAGS = -no-install

shell_tests = tests/src/serve/follow.test tests/src/serve/operation.test tests/src/fleet/updates.test \
	tests/src/serve/clients.test tests/src/cli/keys.test tests/src/serve/mqtt.test \
	tests/src/serve/balancer.test tests/src/serve/proxy.test tests/src/serve/cluster.test tests/src/cli/interface.test \
	tests/src/serve/endurance.test tests/src/serve/serve.test tests/src/fleet/offline.test \
	tests/src/net/relay.test tests/src/svcb/svcb.test tests/src/svcb/oots.test

TESTS = tests/lib/live tests/lib/unit $(shell_tests)
AM_TESTS_ENVIRONMENT = DANCE_BUILD='$(abs_builddir)'; export DANCE_BUILD;
EXTRA_DIST += testdata tests/bench/follow tests/bench/key-share tests/bench/nginx tests/bench/proxy \
	tests/bench/measure.sh tests/bench/server tests/hosts tests/fuzz tests/mail \
	tests/packaging tests/support/harness.sh $(shell_tests)

programs-for-tests: all $(check_PROGRAMS)
programs-for-bench: programs-for-tests $(EXTRA_PROGRAMS)
