// SPDX-License-Identifier: GPL-2.0
/* /dev/surface/aggregator: the module and its one device. It runs on our core and on mainline's. */
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/slab.h>

#include <ssam/version.h>

#include "cdev.h"
#include "fallback.h"
#include "file.h"
#include "job.h"
#include "subscription.h"

static struct platform_device *ssam_cdev_platform_device;

static void ssam_cdev_free(struct kref *kref)
{
	struct ssam_cdev *cdev = container_of(kref, struct ssam_cdev, kref);

	if (cdev->do_killable)
		symbol_put(ssam_request_do_killable);
	ssam_controller_put(cdev->ctrl);
	kfree(cdev);
}

void ssam_cdev_put(struct ssam_cdev *cdev)
{
	kref_put(&cdev->kref, ssam_cdev_free);
}

static int ssam_cdev_unsubscribe_job(void *cdev, const void *unused)
{
	ssam_cdev_unsubscribe(cdev, NULL);
	return 0;
}

/* Requests under way are not awaited: the core's removal, which follows ours, ends them. */
static void ssam_cdev_remove(void *data)
{
	struct ssam_cdev *cdev = data;
	struct ssam_cdev_file *file;

	misc_deregister(&cdev->misc);

	down_write(&cdev->lock);
	WRITE_ONCE(cdev->gone, true);
	list_for_each_entry(file, &cdev->files, node)
		ssam_cdev_stream_hang_up(&file->stream);
	up_write(&cdev->lock);

	ssam_cdev_job_start(ssam_cdev_unsubscribe_job, cdev, 0);
	ssam_cdev_jobs_flush();
	ssam_cdev_put(cdev);
}

static int ssam_cdev_probe(struct platform_device *pdev)
{
	struct ssam_controller *ctrl = ssam_client_bind(&pdev->dev);
	struct ssam_cdev *cdev;
	int err;

	if (IS_ERR(ctrl))
		return PTR_ERR(ctrl) == -ENODEV ? -EPROBE_DEFER : PTR_ERR(ctrl);

	cdev = kzalloc(sizeof(*cdev), GFP_KERNEL);
	if (!cdev)
		return -ENOMEM;

	kref_init(&cdev->kref);
	init_rwsem(&cdev->lock);
	INIT_LIST_HEAD(&cdev->files);
	INIT_LIST_HEAD(&cdev->listeners);
	INIT_LIST_HEAD(&cdev->sources);
	cdev->ctrl = ssam_controller_get(ctrl);
	cdev->do_killable = symbol_get(ssam_request_do_killable);

	cdev->misc.minor = MISC_DYNAMIC_MINOR;
	cdev->misc.name = "surface_aggregator";
	cdev->misc.nodename = "surface/aggregator";
	cdev->misc.parent = &pdev->dev;
	cdev->misc.fops = &ssam_cdev_fops;
	err = misc_register(&cdev->misc);
	if (err) {
		ssam_cdev_put(cdev);
		return err;
	}

	return devm_add_action_or_reset(&pdev->dev, ssam_cdev_remove, cdev);
}

static struct platform_driver ssam_cdev_driver = {
	.probe = ssam_cdev_probe,
	.driver = {
		.name = KBUILD_MODNAME,
		.probe_type = PROBE_PREFER_ASYNCHRONOUS,
	},
};

static int __init ssam_cdev_init(void)
{
	int err;

	err = ssam_cdev_jobs_init();
	if (err)
		return err;

	ssam_cdev_platform_device =
		platform_device_register_simple(KBUILD_MODNAME, PLATFORM_DEVID_NONE, NULL, 0);
	err = PTR_ERR_OR_ZERO(ssam_cdev_platform_device);
	if (err)
		goto err_jobs;

	err = platform_driver_register(&ssam_cdev_driver);
	if (err)
		goto err_device;

	return 0;

err_device:
	platform_device_unregister(ssam_cdev_platform_device);
err_jobs:
	ssam_cdev_jobs_exit();
	return err;
}
module_init(ssam_cdev_init);

static void __exit ssam_cdev_exit(void)
{
	platform_driver_unregister(&ssam_cdev_driver);
	platform_device_unregister(ssam_cdev_platform_device);
	ssam_cdev_jobs_exit();
	ssam_cdev_fallback_exit();
}
module_exit(ssam_cdev_exit);

MODULE_DESCRIPTION("User-space access to the Surface System Aggregator Module");
MODULE_LICENSE("GPL");
MODULE_VERSION(SSAM_VERSION);
