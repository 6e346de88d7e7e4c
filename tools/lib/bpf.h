/* SPDX-License-Identifier: GPL-2.0 */
/* What every tool does before it loads a BPF program, and says when that fails. */
#ifndef SSAM_BPF_H
#define SSAM_BPF_H

#include <stdbool.h>

#include "core.h"

/*
 * Call this before anything in libbpf: without a driver it returns before the
 * first BPF system call. libbpf's own messages appear only with @verbose.
 *
 * Returns NULL with the loaded core in @core, or a line for the user that says
 * what is missing (the driver, privilege or BPF) and what to do about it.
 */
const char *ssam_bpf_prepare(bool verbose, enum core_kind *core);

/* Such a line for the negative errno of opening, loading or attaching a skeleton. */
const char *ssam_bpf_explain(int err);

#endif /* SSAM_BPF_H */
