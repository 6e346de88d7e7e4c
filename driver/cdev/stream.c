// SPDX-License-Identifier: GPL-2.0
#include "stream.h"

#include <linux/ktime.h>
#include <linux/sizes.h>
#include <linux/slab.h>

#define SSAM_CDEV_STREAM_SIZE SZ_256K

void ssam_cdev_stream_init(struct ssam_cdev_stream *stream)
{
	spin_lock_init(&stream->lock);
	mutex_init(&stream->read_lock);
	init_waitqueue_head(&stream->readers);
}

void ssam_cdev_stream_destroy(struct ssam_cdev_stream *stream)
{
	mutex_destroy(&stream->read_lock);
	kvfree(stream->buffer);
}

int ssam_cdev_stream_use_stamps(struct ssam_cdev_stream *stream)
{
	int err = 0;

	spin_lock(&stream->lock);
	if (stream->buffer)
		err = -EBUSY;
	else
		stream->stamped = true;
	spin_unlock(&stream->lock);
	return err;
}

int ssam_cdev_stream_prepare(struct ssam_cdev_stream *stream)
{
	void *buffer;
	int err;

	if (stream->buffer)
		return 0;

	/* Not kfifo_alloc(), which would need this many contiguous pages. */
	buffer = kvmalloc(SSAM_CDEV_STREAM_SIZE, GFP_KERNEL);
	if (!buffer)
		return -ENOMEM;

	spin_lock(&stream->lock);
	stream->buffer = buffer;
	err = kfifo_init(&stream->fifo, buffer, SSAM_CDEV_STREAM_SIZE);
	spin_unlock(&stream->lock);
	return err;
}

static bool ssam_cdev_stream_append(struct ssam_cdev_stream *stream, const struct ssam_event *event)
{
	const size_t stamp_size = stream->stamped ? sizeof(struct ssam_cdev_stamp) : 0;
	const struct ssam_cdev_event header = {
		.target_category = event->target_category,
		.target_id = event->target_id,
		.command_id = event->command_id,
		.instance_id = event->instance_id,
		.length = event->length,
	};

	lockdep_assert_held(&stream->lock);

	if (kfifo_avail(&stream->fifo) < stamp_size + sizeof(header) + event->length) {
		stream->dropped++;
		return false;
	}

	if (stream->stamped) {
		const struct ssam_cdev_stamp stamp = {
			.time_ns = ktime_get_ns(),
			.dropped = stream->dropped,
		};

		kfifo_in(&stream->fifo, (const u8 *)&stamp, sizeof(stamp));
	}
	kfifo_in(&stream->fifo, (const u8 *)&header, sizeof(header));
	kfifo_in(&stream->fifo, &event->data[0], event->length);
	return true;
}

void ssam_cdev_stream_push(struct ssam_cdev_stream *stream, const struct ssam_event *event)
{
	bool stored, first_loss;

	spin_lock(&stream->lock);
	stored = ssam_cdev_stream_append(stream, event);
	first_loss = !stored && stream->dropped == 1;
	spin_unlock(&stream->lock);

	/* A program written for mainline's cdev has no other way to learn of it. */
	if (first_loss)
		pr_warn_ratelimited(KBUILD_MODNAME ": a reader is too slow; dropping its events\n");
	if (!stored)
		return;

	wake_up_interruptible(&stream->readers);
	kill_fasync(&stream->fasync, SIGIO, POLL_IN);
}

void ssam_cdev_stream_hang_up(struct ssam_cdev_stream *stream)
{
	spin_lock(&stream->lock);
	stream->hung_up = true;
	spin_unlock(&stream->lock);

	wake_up_interruptible(&stream->readers);
	kill_fasync(&stream->fasync, SIGIO, POLL_HUP);
}

/* The bytes that can be read, or -ENODEV. Thanks to the lock they end with a whole record. */
static int ssam_cdev_stream_readable(struct ssam_cdev_stream *stream)
{
	int readable;

	spin_lock(&stream->lock);
	readable = stream->hung_up ? -ENODEV : kfifo_len(&stream->fifo);
	spin_unlock(&stream->lock);
	return readable;
}

static ssize_t ssam_cdev_stream_take(struct ssam_cdev_stream *stream, char __user *to, size_t count)
{
	unsigned int copied;
	int result;

	if (mutex_lock_interruptible(&stream->read_lock))
		return -ERESTARTSYS;

	result = ssam_cdev_stream_readable(stream);
	if (result > 0) {
		result = kfifo_to_user(&stream->fifo, to, min_t(size_t, count, result), &copied);
		/* What was copied before a fault has left the stream, so it has to be reported. */
		if (copied)
			result = copied;
	}

	mutex_unlock(&stream->read_lock);
	return result;
}

ssize_t ssam_cdev_stream_read(struct ssam_cdev_stream *stream, char __user *to, size_t count,
			      bool may_wait)
{
	for (;;) {
		ssize_t result = ssam_cdev_stream_take(stream, to, count);

		if (result || !count)
			return result;
		if (!may_wait)
			return -EAGAIN;
		if (wait_event_interruptible(stream->readers, ssam_cdev_stream_readable(stream)))
			return -ERESTARTSYS;
	}
}

__poll_t ssam_cdev_stream_poll(struct ssam_cdev_stream *stream)
{
	int readable = ssam_cdev_stream_readable(stream);

	if (readable < 0)
		return EPOLLHUP | EPOLLERR;
	return readable ? EPOLLIN | EPOLLRDNORM : 0;
}

void ssam_cdev_stream_describe(struct ssam_cdev_stream *stream, struct ssam_cdev_info *info)
{
	spin_lock(&stream->lock);
	info->buffer_size = SSAM_CDEV_STREAM_SIZE;
	info->buffered = kfifo_len(&stream->fifo);
	info->dropped = stream->dropped;
	spin_unlock(&stream->lock);
}
