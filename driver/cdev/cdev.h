/* SPDX-License-Identifier: GPL-2.0 */
/* The two objects that the parts of the cdev share. */
#ifndef SSAM_CDEV_CDEV_H
#define SSAM_CDEV_CDEV_H

#include <linux/kref.h>
#include <linux/miscdevice.h>
#include <linux/rwsem.h>

#include <ssam/client.h>

#include "stream.h"

/**
 * struct ssam_cdev - The device, from probe until its last file closes.
 * @kref:        One for being bound and one for each file.
 * @misc:        The node.
 * @ctrl:        Referenced, so it stays valid after its own removal.
 * @do_killable: Our core's request call, or %NULL on mainline's.
 * @lock:        Guards @gone and @files. Never held while waiting for the EC.
 * @gone:        Unbound: the controller may be shutting down.
 * @files:       The open files.
 * @listeners:   Those of all files. Only jobs touch the list.
 * @sources:     The event use counts that user space holds. Likewise.
 */
struct ssam_cdev {
	struct kref kref;
	struct miscdevice misc;
	struct ssam_controller *ctrl;
	typeof(&ssam_request_do_killable) do_killable;

	struct rw_semaphore lock;
	bool gone;
	struct list_head files;

	struct list_head listeners;
	struct list_head sources;
};

/**
 * struct ssam_cdev_file - An open file.
 * @cdev:     Referenced.
 * @node:     In the device's files.
 * @has_jobs: A job has been queued for it, so only a later job may free it.
 * @stream:   Its unread events.
 */
struct ssam_cdev_file {
	struct ssam_cdev *cdev;
	struct list_head node;
	bool has_jobs;
	struct ssam_cdev_stream stream;
};

void ssam_cdev_put(struct ssam_cdev *cdev);

#endif /* SSAM_CDEV_CDEV_H */
