# Built as a user would build them: on the public headers and the shared library.
LDADD = lib/libdance.la $(GNUTLS_LIBS)
check_PROGRAMS += examples/blocking examples/dtls examples/event_loop
EXTRA_DIST += examples/common.h examples/demo
