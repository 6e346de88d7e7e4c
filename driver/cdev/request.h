/* SPDX-License-Identifier: GPL-2.0 */
/* The two ioctls that make a request. */
#ifndef SSAM_CDEV_REQUEST_H
#define SSAM_CDEV_REQUEST_H

#include "cdev.h"

int ssam_cdev_request(struct ssam_cdev *cdev, struct ssam_cdev_request __user *user);
int ssam_cdev_transact(struct ssam_cdev *cdev, struct ssam_cdev_transaction __user *user);

#endif /* SSAM_CDEV_REQUEST_H */
