src_dance_SOURCES += \
	src/svcb/convert.c src/svcb/find.c src/svcb/find.h src/svcb/group_list.c src/svcb/group_list.h \
	src/svcb/hint.c src/svcb/hint.h src/svcb/publish.c src/svcb/show.c src/svcb/svcb.c \
	src/svcb/svcb.h src/svcb/unbound_conf.c
