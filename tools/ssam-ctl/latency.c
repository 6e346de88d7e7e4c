// SPDX-License-Identifier: GPL-2.0
#include "latency.h"

#include <stdlib.h>

#include "lib/util.h"

void ctl_latency_add(struct ctl_latency *latency, uint64_t ns)
{
	uint64_t slot = latency->count++;

	latency->min_ns = slot ? MIN(latency->min_ns, ns) : ns;
	latency->max_ns = MAX(latency->max_ns, ns);
	latency->total_ns += ns;

	/* Reservoir sampling: every answer so far is kept with the same chance. */
	if (slot >= CTL_LATENCY_SAMPLES)
		slot = drand48() * latency->count;
	if (slot < CTL_LATENCY_SAMPLES)
		latency->samples_ns[slot] = ns;
}

static int compare(const void *left, const void *right)
{
	const uint64_t *a = left, *b = right;

	return (*a > *b) - (*a < *b);
}

uint64_t ctl_latency_percentile_ns(struct ctl_latency *latency, unsigned int percent)
{
	size_t kept = MIN(latency->count, CTL_LATENCY_SAMPLES);

	if (!kept)
		return 0;
	qsort(latency->samples_ns, kept, sizeof(*latency->samples_ns), compare);
	return latency->samples_ns[howmany(kept * percent, 100) - 1];
}
