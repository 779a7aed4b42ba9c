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

check_PROGRAMS = tests/unit/run tests/live/run

tests_unit_run_CPPFLAGS = $(suite_cppflags)
tests_unit_run_LDADD = $(suite_libs) $(OPENSSL_LIBS)
tests_unit_run_LDFLAGS = $(suite_ldflags)
tests_unit_run_SOURCES = \
	tests/unit/cache_test.c tests/unit/chain_test.c tests/unit/config_test.c \
	tests/unit/heap_test.c tests/unit/identity_test.c tests/unit/input_test.c \
	tests/unit/match_test.c tests/unit/name_test.c tests/unit/oracle_test.c \
	tests/unit/quota_test.c tests/unit/reply_test.c tests/unit/svcb_test.c \
	tests/unit/ticket_test.c tests/unit/readers_test.c tests/unit/walls_test.c \
	tests/unit/strength_test.c tests/unit/limits_test.c tests/unit/agreement_test.c \
	tests/support/differential.c tests/support/differential.h tests/support/mutator.c \
	tests/support/mutator.h tests/support/readings.c tests/support/readings.h \
	tests/support/suite.c tests/support/suite.h tests/support/tricks.c \
	tests/support/tricks.h tests/support/judge.c tests/support/judge.h \
	tests/support/oracle.c tests/support/oracle.h

tests_live_run_CPPFLAGS = $(suite_cppflags)
tests_live_run_LDADD = lib/libadapter.la $(suite_libs) $(OPENSSL_LIBS) -lldns
tests_live_run_LDFLAGS = $(suite_ldflags)
tests_live_run_SOURCES = \
	tests/live/handshake_test.c tests/live/lifetime_test.c tests/live/lookup_test.c \
	tests/live/answers_test.c tests/live/stale_test.c tests/live/key_share_test.c tests/live/svcb_test.c \
	tests/live/openssl_test.c tests/live/outage_test.c tests/live/patch_test.c \
	tests/live/resumption_test.c tests/live/threads_test.c tests/live/watch_test.c \
	tests/support/suite.c tests/support/suite.h tests/support/tricks.c \
	tests/support/tricks.h tests/support/world.c tests/support/world.h

check_PROGRAMS += tests/tools/delay_relay tests/tools/dns_relay tests/tools/key_update \
	tests/tools/load tests/tools/wire_shape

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

EXTRA_PROGRAMS = tests/bench/costly_chains tests/bench/fleet tests/bench/handshake tests/bench/matching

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

shell_tests = tests/shell/proxy.test tests/shell/cluster.test tests/shell/interface.test \
	tests/shell/endurance.test tests/shell/serve.test tests/shell/offline.test \
	tests/shell/relay.test tests/shell/svcb.test tests/shell/oots.test

TESTS = tests/live/run tests/unit/run $(shell_tests)
AM_TESTS_ENVIRONMENT = DANCE_BUILD='$(abs_builddir)'; export DANCE_BUILD;
EXTRA_DIST += testdata tests/bench/key-share tests/bench/server tests/fuzz tests/mail \
	tests/packaging tests/shell/harness.sh $(shell_tests)

programs-for-tests: all $(check_PROGRAMS)
programs-for-bench: programs-for-tests $(EXTRA_PROGRAMS)
