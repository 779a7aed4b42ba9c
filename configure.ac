AC_PREREQ([2.69])
AC_INIT([libdance], [1.2.0])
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
dnl Programs in the build tree load that copy where it is; `make install` takes it along. It gets no
dnl security updates, so libdance has no run path to it: a program that shakes hands must load it first.
dnl dance.pc sees to that, even for one whose GnuTLS calls are all made by another library.
AS_IF([test "$with_gnutls" = no],
  [PKG_CHECK_MODULES([GNUTLS], [gnutls >= 3.7.0])
   LIBRARY_GNUTLS_LIBS=$GNUTLS_LIBS
   INSTALLED_GNUTLS_LIBS=$GNUTLS_LIBS
   PC_CFLAGS=$GNUTLS_CFLAGS
   PC_LIBS=$GNUTLS_LIBS],
  [AS_IF([test -e "$with_gnutls/lib/libgnutls.so"], [],
     [AC_MSG_ERROR([there is no GnuTLS in $with_gnutls])])
   GNUTLS_CFLAGS="-isystem $with_gnutls/include"
   GNUTLS_LIBS="-L$with_gnutls/lib -Wl,-rpath,$with_gnutls/lib -lgnutls"
   LIBRARY_GNUTLS_LIBS="-Wl,$with_gnutls/lib/libgnutls.so"
   INSTALLED_GNUTLS_LIBS="-Wl,-rpath,\${libdir}/libdance $LIBRARY_GNUTLS_LIBS"
   PC_CFLAGS='-I${libdir}/libdance/include'
   PC_LIBS='-L${libdir}/libdance -Wl,-rpath,${libdir}/libdance -lgnutls'
   PC_LIBS="$PC_LIBS -Wl,--push-state,--no-as-needed,-lgnutls,--pop-state"])
dnl Outside /usr the loader may not know the folder, or not until ldconfig has run.
AS_IF([test "$prefix" = /usr], [], [OWN_RPATH='-Wl,-rpath,${libdir}'])
AC_SUBST([LIBRARY_GNUTLS_LIBS])
AC_SUBST([INSTALLED_GNUTLS_LIBS])
AC_SUBST([PC_CFLAGS])
AC_SUBST([PC_LIBS])
AC_SUBST([OWN_RPATH])
AC_SUBST([GNUTLS_PREFIX], [$with_gnutls])
AM_CONDITIONAL([PRIVATE_GNUTLS], [test "$with_gnutls" != no])

AC_CHECK_HEADER([unbound-event.h], [], [AC_MSG_ERROR([libunbound's headers are needed])])
AC_CHECK_LIB([unbound], [ub_ctx_create_ub_event], [UNBOUND_LIBS=-lunbound],
  [AC_MSG_ERROR([libunbound is needed])])
AC_CHECK_LIB([resolv], [ns_initparse], [UNBOUND_LIBS="$UNBOUND_LIBS -lresolv"])
AC_SUBST([UNBOUND_LIBS])
PKG_CHECK_MODULES([NETTLE], [hogweed gmp])
PKG_CHECK_MODULES([LDNS], [ldns >= 1.8])
AC_SEARCH_LIBS([dlsym], [dl])
PKG_CHECK_MODULES([EVENT], [libevent_core >= 2.1 libevent_extra])
PKG_CHECK_MODULES([OPENSSL], [openssl >= 3.0])
PKG_CHECK_MODULES([CHECK], [check >= 0.15], [have_check=yes], [have_check=no])
AM_CONDITIONAL([HAVE_CHECK], [test $have_check = yes])
PKG_CHECK_MODULES([MHD], [libmicrohttpd], [have_mhd=yes], [have_mhd=no])
AM_CONDITIONAL([HAVE_MHD], [test $have_mhd = yes])
PKG_CHECK_MODULES([NGTCP2], [libngtcp2_crypto_gnutls libngtcp2 >= 0.12 libngtcp2 < 0.13],
  [have_ngtcp2=yes], [have_ngtcp2=no])
AM_CONDITIONAL([HAVE_NGTCP2], [test $have_ngtcp2 = yes])

AC_ARG_WITH([root-key],
  [AS_HELP_STRING([--with-root-key=FILE],
    [the default DNSSEC trust anchor @<:@/usr/share/dns/root.key@:>@])],
  [], [with_root_key=/usr/share/dns/root.key])
AC_SUBST([ROOT_KEY_FILE], [$with_root_key])

AC_CONFIG_FILES([Makefile dance.pc dance-openssl.pc])
AC_OUTPUT
