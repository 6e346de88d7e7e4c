/* SPDX-License-Identifier: GPL-2.0 */
/* The maps of ssam-top, which sets their sizes, and the ways into them. */
#ifndef SSAM_TOP_MAPS_BPF_H
#define SSAM_TOP_MAPS_BPF_H

#include <linux/bpf.h>
#include <stdbool.h>
#include <bpf/bpf_helpers.h>

#include "symbol.bpf.h"
#include "top.h"

enum home {
	HOME_ELSEWHERE,
	HOME_CORE,
	HOME_CDEV,
};

struct symbol_key {
	__u64 address;
	__u64 modules_freed;
};

struct symbol {
	struct top_name name;
	enum home home;
};

struct {
	__uint(type, BPF_MAP_TYPE_HASH);
	__type(key, struct top_key);
	__type(value, struct top_tally);
} rows SEC(".maps");

struct {
	__uint(type, BPF_MAP_TYPE_HASH);
	__type(key, struct top_party_key);
	__type(value, struct top_party);
} parties SEC(".maps");

struct {
	__uint(type, BPF_MAP_TYPE_HASH);
	__type(key, __u64);
	__type(value, struct top_flight);
} flights SEC(".maps");

struct {
	__uint(type, BPF_MAP_TYPE_LRU_HASH);
	__uint(max_entries, 4096);
	__type(key, struct symbol_key);
	__type(value, struct symbol);
} symbols SEC(".maps");

/* Set once every program is attached, so that none sees a start whose end another misses. */
bool counting;
/* Measurements that found no room in a map. */
__u64 lost;
/* Another module may be loaded at the same address. */
__u64 modules_freed;

static __always_inline void *find_or_add(void *map, const void *key)
{
	static struct top_tally zeros;
	void *value = bpf_map_lookup_elem(map, key);

	if (value)
		return value;
	/* This fails if another CPU came first, which is as good. */
	bpf_map_update_elem(map, key, &zeros, BPF_NOEXIST);
	value = bpf_map_lookup_elem(map, key);
	if (!value)
		__sync_fetch_and_add(&lost, 1);
	return value;
}

static __always_inline struct top_tally *find_row(const struct top_key *key)
{
	return find_or_add(&rows, key);
}

static __always_inline void count_fault(const struct top_key *key, enum top_fault fault)
{
	struct top_tally *tally = find_row(key);

	if (tally)
		__sync_fetch_and_add(&tally->faults[fault], 1);
}

static __always_inline void count_party(const struct top_party_key *key, __u64 ns)
{
	struct top_party *party = find_or_add(&parties, key);

	if (!party)
		return;
	__sync_fetch_and_add(&party->count, 1);
	top_add_time(&party->time, ns);
}

static __always_inline void start_flight(__u64 id, const struct top_flight *flight)
{
	if (bpf_map_update_elem(&flights, &id, flight, BPF_ANY))
		__sync_fetch_and_add(&lost, 1);
}

static __always_inline enum home home_of(const struct top_name *name)
{
	static const char core[] = TOP_CORE_MODULE;
	static const char cdev[] = TOP_CDEV_MODULE;

	for (__u32 at = 0; at + sizeof(cdev) <= sizeof(name->text); at++) {
		if (name->text[at] != '[')
			continue;
		if (bpf_strncmp(name->text + at, sizeof(core), core) == 0)
			return HOME_CORE;
		if (bpf_strncmp(name->text + at, sizeof(cdev), cdev) == 0)
			return HOME_CDEV;
		break;
	}
	return HOME_ELSEWHERE;
}

/* Global, so that the verifier goes through it once, and not for each frame of a stack. */
__noinline int learn_symbol(__u64 address, __u64 epoch)
{
	const struct symbol_key key = { address, epoch };
	struct symbol symbol;

	__builtin_memset(&symbol, 0, sizeof(symbol));
	symbol_name(symbol.name.text, sizeof(symbol.name.text), address);
	symbol.home = home_of(&symbol.name);
	return bpf_map_update_elem(&symbols, &key, &symbol, BPF_NOEXIST);
}

static __always_inline const struct symbol *find_symbol(__u64 address)
{
	const struct symbol_key key = { address, modules_freed };
	const struct symbol *symbol = bpf_map_lookup_elem(&symbols, &key);

	if (symbol)
		return symbol;
	learn_symbol(key.address, key.modules_freed);
	symbol = bpf_map_lookup_elem(&symbols, &key);
	if (!symbol)
		__sync_fetch_and_add(&lost, 1);
	return symbol;
}

SEC("raw_tp/module_free")
int forget_symbols(void *ctx)
{
	__sync_fetch_and_add(&modules_freed, 1);
	return 0;
}

#endif /* SSAM_TOP_MAPS_BPF_H */
