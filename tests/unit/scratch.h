/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SSAM_TESTS_SCRATCH_H
#define SSAM_TESTS_SCRATCH_H

#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

/* Returns the path of a file in memory that holds @bytes until the next call. */
static inline const char *scratch_file(const void *bytes, size_t len)
{
	static char path[32];
	static int fd = -1;

	if (fd < 0)
		fd = memfd_create("scratch", MFD_CLOEXEC);
	if (ftruncate(fd, 0) || pwrite(fd, bytes, len, 0) != (ssize_t)len)
		abort();
	snprintf(path, sizeof(path), "/proc/self/fd/%d", fd);
	return path;
}

#endif /* SSAM_TESTS_SCRATCH_H */
