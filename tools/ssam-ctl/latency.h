/* SPDX-License-Identifier: GPL-2.0 */
/* Latency over a run of requests, in bounded memory. */
#ifndef SSAM_CTL_LATENCY_H
#define SSAM_CTL_LATENCY_H

#include <stddef.h>
#include <stdint.h>

/* Percentiles are exact up to so many answers, and from a fair sample of this size beyond. */
#define CTL_LATENCY_SAMPLES (1 << 18)

/* Starts as zeros. */
struct ctl_latency {
	uint64_t count;
	uint64_t min_ns;
	uint64_t max_ns;
	uint64_t total_ns;
	uint64_t samples_ns[CTL_LATENCY_SAMPLES];
};

void ctl_latency_add(struct ctl_latency *latency, uint64_t ns);

/* The nearest rank, for 1 to 100 percent; 0 without samples. */
uint64_t ctl_latency_percentile_ns(struct ctl_latency *latency, unsigned int percent);

#endif /* SSAM_CTL_LATENCY_H */
