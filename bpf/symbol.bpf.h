/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SSAM_SYMBOL_BPF_H
#define SSAM_SYMBOL_BPF_H

#include <linux/bpf.h>
#include <bpf/bpf_helpers.h>

/*
 * Writes "function [module]" for a kernel address. Asking the kernel at once is
 * right where /proc/kallsyms is not: for a module that is gone by the time the
 * tool looks, and under kptr_restrict. It is slow, so ask once for each address.
 */
static __always_inline void symbol_name(char *name, __u32 size, __u64 address)
{
	static const char format[] = "%ps";

	bpf_snprintf(name, size, format, &address, sizeof(address));
}

#endif /* SSAM_SYMBOL_BPF_H */
