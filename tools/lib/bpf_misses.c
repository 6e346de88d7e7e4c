// SPDX-License-Identifier: GPL-2.0
#include "bpf_misses.h"

#include <bpf/bpf.h>
#include <bpf/libbpf.h>

uint64_t ssam_bpf_misses(const struct bpf_object *object)
{
	struct bpf_program *program;
	uint64_t misses = 0;

	bpf_object__for_each_program(program, object) {
		struct bpf_prog_info info = {};
		int fd = bpf_program__fd(program);
		__u32 size = sizeof(info);

		if (fd >= 0 && bpf_obj_get_info_by_fd(fd, &info, &size) == 0)
			misses += info.recursion_misses;
	}
	return misses;
}
