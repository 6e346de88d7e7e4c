// SPDX-License-Identifier: GPL-2.0
/* Draws a kernel warning, which the harness has to notice. */
#include <linux/module.h>

static int __init ssam_test_warn_init(void)
{
	WARN(true, "on purpose\n");
	return 0;
}
module_init(ssam_test_warn_init);

MODULE_DESCRIPTION("A kernel warning for the harness's own test");
MODULE_LICENSE("GPL");
