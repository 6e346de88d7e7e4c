// SPDX-License-Identifier: GPL-2.0
#include <criterion/criterion.h>

#include "ssam-ctl/latency.h"

static struct ctl_latency latency;

Test(ctl_latency, gives_the_nearest_rank)
{
	cr_assert_eq(ctl_latency_percentile_ns(&latency, 50), 0);
	for (uint64_t ns = 200; ns; ns--)
		ctl_latency_add(&latency, ns);

	cr_assert_eq(latency.min_ns, 1);
	cr_assert_eq(latency.max_ns, 200);
	cr_assert_eq(ctl_latency_percentile_ns(&latency, 50), 100);
	cr_assert_eq(ctl_latency_percentile_ns(&latency, 99), 198);
}

Test(ctl_latency, weighs_the_end_of_a_long_run_like_its_start)
{
	const uint64_t count = 10 * CTL_LATENCY_SAMPLES;

	for (uint64_t ns = 1; ns <= count; ns++)
		ctl_latency_add(&latency, ns);

	cr_assert_eq(latency.max_ns, count);
	cr_assert_geq(ctl_latency_percentile_ns(&latency, 50), count * 49 / 100);
	cr_assert_leq(ctl_latency_percentile_ns(&latency, 50), count * 51 / 100);
}
