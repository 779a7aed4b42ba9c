dist_man_MANS = \
	man/dance.1 man/dance.3 man/dance_config_add_resolver.3 man/dance_config_new.3 \
	man/dance_file_read.3 man/dance_gnutls_server_attach.3 man/dance_loop_new.3 \
	man/dance_openssl_server_attach.3 man/dance_result_name.3 man/dance_strerror.3 \
	man/dance_probe_start.3 man/dance_openssl_collector_prepare.3 \
	man/dance_verifier_new.3 man/dance_verify.3 man/dance_watch_new.3 \
	man/dance-svcb.1 man/dance_gnutls_client_predict.3 man/dance_oots_lookup.3 \
	man/dance_svcb_lookup.3

nobase_dist_doc_DATA = README.md docs/architecture.md docs/command.md docs/contributing.md \
	docs/embedding.md docs/fleet.md docs/nginx.md \
	docs/gnutls-patch.md docs/guide.md docs/install.md docs/performance.md docs/postmaster.md \
	docs/proxy.md docs/rules.md docs/security.md docs/svcb.md examples/blocking.c \
	examples/common.h examples/common_gnutls.h examples/event_loop.c examples/openssl.c

systemdunitdir = $(prefix)/lib/systemd/system
systemdunit_DATA = packaging/dance@.service
sysusersdir = $(prefix)/lib/sysusers.d
dist_sysusers_DATA = packaging/dance.conf
completionsdir = $(datadir)/bash-completion/completions

CLEANFILES = packaging/dance@.service
EXTRA_DIST += abi debian packaging/dance.bash packaging/dance@.service.in packaging/man-names \
	packaging/mod-dance.conf

packaging/dance@.service: packaging/dance@.service.in Makefile
	$(AM_V_GEN)$(MKDIR_P) packaging && \
		sed 's|@bindir[@]|$(bindir)|g' $(srcdir)/packaging/dance@.service.in >$@

# Runs a command for each $$name that a $$page of section 3 covers besides its own.
each_man_alias = for page in $(dist_man_MANS); do \
	for name in $$($(srcdir)/packaging/man-names $(srcdir)/$$page); do \
	test "man/$$name.3" = "$$page" || test "$${page%.3}" = "$$page" ||
end_man_alias = || exit 1; done; done

install-data-hook:
	$(each_man_alias) ln -sf "$${page#man/}" "$(DESTDIR)$(man3dir)/$$name.3" $(end_man_alias)
	$(MKDIR_P) "$(DESTDIR)$(completionsdir)"
	$(INSTALL_DATA) $(srcdir)/packaging/dance.bash "$(DESTDIR)$(completionsdir)/dance"

# The patched GnuTLS gets a folder whose name never changes, so that an update reaches every program.
install-exec-hook:
	rm -f "$(DESTDIR)$(libdir)/libdance.la" "$(DESTDIR)$(libdir)/libdance-openssl.la"
if PRIVATE_GNUTLS
	$(MKDIR_P) "$(DESTDIR)$(pkglibdir)/include/gnutls"
	$(INSTALL_DATA) $(GNUTLS_PREFIX)/lib/libgnutls.so.30 "$(DESTDIR)$(pkglibdir)"
	ln -sf libgnutls.so.30 "$(DESTDIR)$(pkglibdir)/libgnutls.so"
	$(INSTALL_DATA) $(GNUTLS_PREFIX)/include/gnutls/*.h "$(DESTDIR)$(pkglibdir)/include/gnutls"
endif

uninstall-hook:
	$(each_man_alias) rm -f "$(DESTDIR)$(man3dir)/$$name.3" $(end_man_alias)
	rm -f "$(DESTDIR)$(completionsdir)/dance" "$(DESTDIR)$(libdir)"/libdance.so* \
		"$(DESTDIR)$(libdir)"/libdance-openssl.so*
	rm -rf "$(DESTDIR)$(pkglibdir)"
