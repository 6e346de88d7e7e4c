/* SPDX-License-Identifier: GPL-2.0 */
/* Who listens to which events, and which of the core's use counts are user space's. */
#ifndef SSAM_CDEV_SUBSCRIPTION_H
#define SSAM_CDEV_SUBSCRIPTION_H

#include "cdev.h"

/* Serves the ioctls that listen, enable and hold, and their opposites. */
int ssam_cdev_subscription_ioctl(struct ssam_cdev_file *file, unsigned int command,
				 const void __user *argument);

/* Ends what @file has, or with %NULL all that user space has. Only jobs call it. */
void ssam_cdev_unsubscribe(struct ssam_cdev *cdev, const struct ssam_cdev_file *file);

#endif /* SSAM_CDEV_SUBSCRIPTION_H */
