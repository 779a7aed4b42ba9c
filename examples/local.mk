# Built as a user would build them: on the public headers and the shared library.
LDADD = $(GNUTLS_LIBS) lib/libdance.la
check_PROGRAMS += examples/blocking examples/dtls examples/event_loop examples/openssl
examples_openssl_LDADD = lib/libdance-openssl.la $(LDADD) $(OPENSSL_LIBS)
EXTRA_DIST += examples/common.h examples/common_gnutls.h examples/demo examples/mqtt-demo \
	examples/fleet-demo examples/mail examples/mail-demo examples/nginx-demo examples/nginx.conf \
	examples/postfix-demo

if HAVE_MHD
check_PROGRAMS += examples/https_api
examples_https_api_CPPFLAGS = $(AM_CPPFLAGS) $(MHD_CFLAGS)
examples_https_api_LDADD = $(LDADD) $(MHD_LIBS)
endif

if HAVE_NGTCP2
check_PROGRAMS += examples/quic
examples_quic_CPPFLAGS = $(AM_CPPFLAGS) $(NGTCP2_CFLAGS)
examples_quic_LDADD = $(LDADD) $(NGTCP2_LIBS)
endif
