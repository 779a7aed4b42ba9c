ACLOCAL_AMFLAGS = -I build-aux/autotools

AM_CPPFLAGS = -D_GNU_SOURCE -I$(srcdir)/include $(GNUTLS_CFLAGS)
AM_CFLAGS = -std=c11 -pthread -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes \
	-Wmissing-prototypes

pkgconfig_DATA = dance.pc dance-openssl.pc
danceincludedir = $(includedir)/dance
danceinclude_HEADERS = include/dance/dance.h include/dance/gnutls.h include/dance/input.h \
	include/dance/openssl.h include/dance/svcb.h

EXTRA_DIST = .clang-format .clang-tidy LICENSE README hosts patches run \
	build-aux/bare-debian build-aux/build-exim build-aux/build-gnutls build-aux/common.sh build-aux/debian-source \
	build-aux/examine build-aux/install-packages build-aux/lint build-aux/mutate build-aux/project.sh \
	build-aux/release build-aux/test-all build-aux/test-mail \
	build-aux/build-nginx build-aux/build-postfix build-aux/mail-debs build-aux/mail-source.sh

include lib/local.mk
include src/local.mk
include packaging/local.mk

if HAVE_CHECK
include tests/local.mk
include examples/local.mk
else
check-local:
	@echo "The tests need Check; install it and run configure again." >&2; exit 1
endif
