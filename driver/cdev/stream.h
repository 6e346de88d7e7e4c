/* SPDX-License-Identifier: GPL-2.0 */
/* The events that wait for one file's reader, as the bytes that read() returns. */
#ifndef SSAM_CDEV_STREAM_H
#define SSAM_CDEV_STREAM_H

#include <linux/kfifo.h>
#include <linux/mutex.h>
#include <linux/poll.h>
#include <linux/spinlock.h>
#include <linux/surface_aggregator/controller.h>

#include <ssam/cdev.h>

/**
 * struct ssam_cdev_stream - One file's unread events.
 * @lock:      Guards all but the reading end of @fifo, so that a reader's page
 *             fault never holds up the core's event delivery.
 * @read_lock: Guards the reading end. Taken before @lock.
 * @fifo:      Empty and without memory until @buffer is set.
 * @buffer:    Allocated for the first listener; most files never have one.
 * @stamped:   A &struct ssam_cdev_stamp precedes each event.
 * @hung_up:   The device is gone.
 * @dropped:   Events that did not fit.
 * @readers:   Those who sleep in read() or poll().
 * @fasync:    Those who want SIGIO.
 */
struct ssam_cdev_stream {
	spinlock_t lock;
	struct mutex read_lock;
	DECLARE_KFIFO_PTR(fifo, u8);
	void *buffer;
	bool stamped;
	bool hung_up;
	u64 dropped;
	wait_queue_head_t readers;
	struct fasync_struct *fasync;
};

/* @stream has to be zeroed. */
void ssam_cdev_stream_init(struct ssam_cdev_stream *stream);
void ssam_cdev_stream_destroy(struct ssam_cdev_stream *stream);

int ssam_cdev_stream_use_stamps(struct ssam_cdev_stream *stream);
/* Needed before the first push; repeating it is harmless. Only jobs call it. */
int ssam_cdev_stream_prepare(struct ssam_cdev_stream *stream);
void ssam_cdev_stream_push(struct ssam_cdev_stream *stream, const struct ssam_event *event);
void ssam_cdev_stream_hang_up(struct ssam_cdev_stream *stream);

ssize_t ssam_cdev_stream_read(struct ssam_cdev_stream *stream, char __user *to, size_t count,
			      bool may_wait);
__poll_t ssam_cdev_stream_poll(struct ssam_cdev_stream *stream);
void ssam_cdev_stream_describe(struct ssam_cdev_stream *stream, struct ssam_cdev_info *info);

#endif /* SSAM_CDEV_STREAM_H */
