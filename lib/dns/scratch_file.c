#include "dns/scratch_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define ON_DISK "/tmp/libdance-"

static bool open_in_memory(struct scratch_file *file)
{
	if ((file->fd = memfd_create("libdance", MFD_CLOEXEC)) < 0)
		return false;
	snprintf(file->path, sizeof(file->path), "/proc/self/fd/%d", file->fd);
	if (access(file->path, F_OK) == 0)
		return true;
	close(file->fd);
	return false;
}

static bool open_on_disk(struct scratch_file *file)
{
	stpcpy(file->path, ON_DISK "XXXXXX");
	return (file->fd = mkostemp(file->path, O_CLOEXEC)) >= 0;
}

bool scratch_file_make(struct scratch_file *file, dance_bytes content)
{
	if (!open_in_memory(file) && !open_on_disk(file))
		return false;
	if (write(file->fd, content.data, content.size) == (ssize_t)content.size)
		return true;
	scratch_file_remove(file);
	errno = ENOSPC;
	return false;
}

void scratch_file_remove(const struct scratch_file *file)
{
	if (strncmp(file->path, ON_DISK, strlen(ON_DISK)) == 0)
		unlink(file->path);
	close(file->fd);
}
