// SPDX-License-Identifier: GPL-2.0
#include "subscription.h"

#include <linux/slab.h>
#include <linux/uaccess.h>

#include "job.h"

struct ssam_cdev_listener {
	struct list_head node;
	struct ssam_cdev_file *file;
	struct ssam_event_notifier notifier;
};

/*
 * The core's use count has no owners. Keeping our share of it here is what stops
 * user space from disabling the events of a kernel driver, such as the keyboard's.
 */
struct ssam_cdev_source {
	struct list_head node;
	const struct ssam_cdev_file *holder; /* NULL if any file may disable it */
	struct ssam_event_registry registry;
	struct ssam_event_id id;
	u8 flags;
	unsigned int count;
};

struct ssam_cdev_subscription_call {
	unsigned int command;
	union {
		struct ssam_cdev_notifier_desc listener;
		struct ssam_cdev_event_desc source;
	};
};

static bool ssam_cdev_category_has_events(u8 category)
{
	return category >= 1 && category <= SSH_NUM_EVENTS;
}

static u32 ssam_cdev_notify(struct ssam_event_notifier *notifier, const struct ssam_event *event)
{
	struct ssam_cdev_listener *listener =
		container_of(notifier, struct ssam_cdev_listener, notifier);

	ssam_cdev_stream_push(&listener->file->stream, event);
	return 0;
}

static struct ssam_cdev_listener *ssam_cdev_listener_find(struct ssam_cdev_file *file, u8 category)
{
	struct ssam_cdev_listener *listener;

	list_for_each_entry(listener, &file->cdev->listeners, node) {
		if (listener->file == file &&
		    listener->notifier.event.id.target_category == category)
			return listener;
	}
	return NULL;
}

static int ssam_cdev_listener_remove(struct ssam_cdev_listener *listener)
{
	int err = ssam_notifier_unregister(listener->file->cdev->ctrl, &listener->notifier);

	list_del(&listener->node);
	kfree(listener);
	return err;
}

static int ssam_cdev_listen(struct ssam_cdev_file *file, const struct ssam_cdev_notifier_desc *desc)
{
	struct ssam_cdev_listener *listener;
	int err;

	if (!ssam_cdev_category_has_events(desc->target_category))
		return -EINVAL;
	if (ssam_cdev_listener_find(file, desc->target_category))
		return -EEXIST;

	err = ssam_cdev_stream_prepare(&file->stream);
	if (err)
		return err;

	listener = kzalloc(sizeof(*listener), GFP_KERNEL);
	if (!listener)
		return -ENOMEM;

	listener->file = file;
	listener->notifier.base.fn = ssam_cdev_notify;
	listener->notifier.base.priority = desc->priority;
	listener->notifier.event.id.target_category = desc->target_category;
	listener->notifier.event.mask = SSAM_EVENT_MASK_NONE;
	listener->notifier.flags = SSAM_EVENT_NOTIFIER_OBSERVER;
	err = ssam_notifier_register(file->cdev->ctrl, &listener->notifier);
	if (err) {
		kfree(listener);
		return err;
	}

	list_add(&listener->node, &file->cdev->listeners);
	return 0;
}

static int ssam_cdev_stop_listening(struct ssam_cdev_file *file, u8 category)
{
	struct ssam_cdev_listener *listener = ssam_cdev_listener_find(file, category);

	if (!ssam_cdev_category_has_events(category))
		return -EINVAL;
	return listener ? ssam_cdev_listener_remove(listener) : -ENOENT;
}

static struct ssam_cdev_source ssam_cdev_source_from(const struct ssam_cdev_event_desc *desc,
						     const struct ssam_cdev_file *holder)
{
	return (struct ssam_cdev_source){
		.holder = holder,
		.registry.target_category = desc->reg.target_category,
		.registry.target_id = desc->reg.target_id,
		.registry.cid_enable = desc->reg.cid_enable,
		.registry.cid_disable = desc->reg.cid_disable,
		.id.target_category = desc->id.target_category,
		.id.instance = desc->id.instance,
		.flags = desc->flags,
	};
}

/* As in the core, the flags are no part of a source's identity. */
static struct ssam_cdev_source *ssam_cdev_source_find(struct ssam_cdev *cdev,
						      const struct ssam_cdev_source *key)
{
	struct ssam_cdev_source *source;

	list_for_each_entry(source, &cdev->sources, node) {
		if (source->holder == key->holder &&
		    !memcmp(&source->registry, &key->registry, sizeof(key->registry)) &&
		    !memcmp(&source->id, &key->id, sizeof(key->id)))
			return source;
	}
	return NULL;
}

static void ssam_cdev_source_free_if_unused(struct ssam_cdev_source *source)
{
	if (source->count)
		return;
	list_del(&source->node);
	kfree(source);
}

static int ssam_cdev_enable(struct ssam_cdev *cdev, const struct ssam_cdev_event_desc *desc,
			    const struct ssam_cdev_file *holder)
{
	const struct ssam_cdev_source key = ssam_cdev_source_from(desc, holder);
	struct ssam_cdev_source *source = ssam_cdev_source_find(cdev, &key);
	int err;

	if (!source) {
		source = kmemdup(&key, sizeof(key), GFP_KERNEL);
		if (!source)
			return -ENOMEM;
		list_add(&source->node, &cdev->sources);
	}

	err = ssam_controller_event_enable(cdev->ctrl, key.registry, key.id, key.flags);
	if (!err)
		source->count++;
	ssam_cdev_source_free_if_unused(source);
	return err;
}

static int ssam_cdev_disable(struct ssam_cdev *cdev, const struct ssam_cdev_event_desc *desc,
			     const struct ssam_cdev_file *holder)
{
	const struct ssam_cdev_source key = ssam_cdev_source_from(desc, holder);
	struct ssam_cdev_source *source = ssam_cdev_source_find(cdev, &key);

	if (!ssam_cdev_category_has_events(key.id.target_category))
		return -EINVAL;
	if (!source)
		return -ENOENT;

	/* The core's count drops even if the EC cannot be told. */
	source->count--;
	ssam_cdev_source_free_if_unused(source);
	return ssam_controller_event_disable(cdev->ctrl, key.registry, key.id, key.flags);
}

static int ssam_cdev_subscription_job(void *object, const void *argument)
{
	const struct ssam_cdev_subscription_call *call = argument;
	struct ssam_cdev_file *file = object;

	/* Removal sets this and then waits for the jobs, so no lock is needed. */
	if (READ_ONCE(file->cdev->gone))
		return -ENODEV;

	switch (call->command) {
	case SSAM_CDEV_NOTIF_REGISTER:
		return ssam_cdev_listen(file, &call->listener);
	case SSAM_CDEV_NOTIF_UNREGISTER:
		return ssam_cdev_stop_listening(file, call->listener.target_category);
	case SSAM_CDEV_EVENT_ENABLE:
		return ssam_cdev_enable(file->cdev, &call->source, NULL);
	case SSAM_CDEV_EVENT_DISABLE:
		return ssam_cdev_disable(file->cdev, &call->source, NULL);
	case SSAM_CDEV_EVENT_HOLD:
		return ssam_cdev_enable(file->cdev, &call->source, file);
	case SSAM_CDEV_EVENT_RELEASE:
		return ssam_cdev_disable(file->cdev, &call->source, file);
	default:
		return -ENOTTY;
	}
}

int ssam_cdev_subscription_ioctl(struct ssam_cdev_file *file, unsigned int command,
				 const void __user *argument)
{
	struct ssam_cdev_subscription_call call = { .command = command };
	unsigned long missing;

	if (_IOC_SIZE(command) == sizeof(call.listener))
		missing = copy_from_user(&call.listener, argument, sizeof(call.listener));
	else
		missing = copy_from_user(&call.source, argument, sizeof(call.source));
	if (missing)
		return -EFAULT;

	WRITE_ONCE(file->has_jobs, true);
	return ssam_cdev_job_run(ssam_cdev_subscription_job, file, &call, sizeof(call));
}

void ssam_cdev_unsubscribe(struct ssam_cdev *cdev, const struct ssam_cdev_file *file)
{
	struct ssam_cdev_listener *listener, *next_listener;
	struct ssam_cdev_source *source, *next_source;

	list_for_each_entry_safe(listener, next_listener, &cdev->listeners, node) {
		if (!file || listener->file == file)
			ssam_cdev_listener_remove(listener);
	}

	list_for_each_entry_safe(source, next_source, &cdev->sources, node) {
		if (file && source->holder != file)
			continue;
		for (; source->count; source->count--)
			ssam_controller_event_disable(cdev->ctrl, source->registry, source->id,
						      source->flags);
		ssam_cdev_source_free_if_unused(source);
	}
}
