/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SSAM_CDEV_FILE_H
#define SSAM_CDEV_FILE_H

#include <linux/fs.h>

extern const struct file_operations ssam_cdev_fops;

#endif /* SSAM_CDEV_FILE_H */
