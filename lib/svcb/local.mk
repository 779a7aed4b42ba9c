danceinclude_HEADERS += include/dance/svcb.h
lib_libcore_la_SOURCES += \
	lib/svcb/escape.c lib/svcb/escape.h lib/svcb/groups.c lib/svcb/groups.h \
	lib/svcb/key_share.c lib/svcb/lookup.c lib/svcb/make.c lib/svcb/nameservers.c \
	lib/svcb/oots.c lib/svcb/oots.h lib/svcb/param.c lib/svcb/param.h lib/svcb/query.c \
	lib/svcb/query.h lib/svcb/rdata.c lib/svcb/rdata.h lib/svcb/set.c lib/svcb/set.h \
	lib/svcb/transport.c
