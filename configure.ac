AC_PREREQ([2.69])
AC_INIT([libdance], [1.0.0])
AC_CONFIG_SRCDIR([include/dance/dance.h])
AC_CONFIG_AUX_DIR([build-aux/autotools])
AC_CONFIG_MACRO_DIRS([build-aux/autotools])
AM_INIT_AUTOMAKE([1.16 foreign subdir-objects tar-ustar no-define -Wall])
AM_SILENT_RULES([yes])

AC_PROG_CC
AM_PROG_AR
AC_PROG_LN_S
LT_INIT([disable-static])
PKG_PROG_PKG_CONFIG
PKG_INSTALLDIR

AC_ARG_WITH([gnutls],
  [AS_HELP_STRING([--with-gnutls=PREFIX],
    [use the patched GnuTLS that build-aux/build-gnutls put in PREFIX])],
  [], [with_gnutls=no])
AS_IF([test "$with_gnutls" = no],
  [PKG_CHECK_MODULES([GNUTLS], [gnutls >= 3.7.0])],
  [AS_IF([test -e "$with_gnutls/lib/libgnutls.so"], [],
     [AC_MSG_ERROR([there is no GnuTLS in $with_gnutls])])
   GNUTLS_CFLAGS="-isystem $with_gnutls/include"
   GNUTLS_LIBS="-L$with_gnutls/lib -Wl,-rpath,$with_gnutls/lib -lgnutls"])
AC_SUBST([GNUTLS_PREFIX], [$with_gnutls])
AM_CONDITIONAL([PRIVATE_GNUTLS], [test "$with_gnutls" != no])

AC_CHECK_HEADER([unbound-event.h], [], [AC_MSG_ERROR([libunbound's headers are needed])])
AC_CHECK_LIB([unbound], [ub_ctx_create_ub_event], [UNBOUND_LIBS=-lunbound],
  [AC_MSG_ERROR([libunbound is needed])])
AC_CHECK_LIB([resolv], [ns_initparse], [UNBOUND_LIBS="$UNBOUND_LIBS -lresolv"])
AC_SUBST([UNBOUND_LIBS])
AC_SEARCH_LIBS([dlsym], [dl])
PKG_CHECK_MODULES([EVENT], [libevent_core >= 2.1 libevent_extra])
PKG_CHECK_MODULES([OPENSSL], [openssl >= 3.0])
PKG_CHECK_MODULES([CHECK], [check >= 0.15], [have_check=yes], [have_check=no])
AM_CONDITIONAL([HAVE_CHECK], [test $have_check = yes])

AC_ARG_WITH([root-key],
  [AS_HELP_STRING([--with-root-key=FILE],
    [the default DNSSEC trust anchor @<:@/usr/share/dns/root.key@:>@])],
  [], [with_root_key=/usr/share/dns/root.key])
AC_SUBST([ROOT_KEY_FILE], [$with_root_key])

AC_CONFIG_FILES([Makefile dance.pc])
AC_OUTPUT
