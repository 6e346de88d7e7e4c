// SPDX-License-Identifier: GPL-2.0
/* ssam-top loads the programs named ours_* or those named mainline_*, and the rest always. */
#include "top_mainline.bpf.h"
#include "top_ours.bpf.h"

char LICENSE[] SEC("license") = "GPL";
