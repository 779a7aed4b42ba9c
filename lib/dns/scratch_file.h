/* Bytes under a path, for libunbound, which takes zones and several options only from files. */
#ifndef DNS_SCRATCH_FILE_H
#define DNS_SCRATCH_FILE_H

#include <dance/dance.h>

struct scratch_file {
	int fd;
	char path[32];
};

/* In memory if there is a /proc, and otherwise in /tmp. False, with errno set, if neither works. */
bool scratch_file_make(struct scratch_file *file, dance_bytes content);
void scratch_file_remove(const struct scratch_file *file);

#endif
