/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SSAM_BPF_MISSES_H
#define SSAM_BPF_MISSES_H

#include <stdint.h>

struct bpf_object;

/* How often the kernel has skipped one of these programs because it would interrupt itself. */
uint64_t ssam_bpf_misses(const struct bpf_object *object);

#endif /* SSAM_BPF_MISSES_H */
