// SPDX-License-Identifier: GPL-2.0
/* read(), poll() and SIGIO. */
#include <sys/time.h>

#include "check.h"

#define BUFFER_SIZE 262144
#define NS_PER_MS 1000000

/* What deliver_event(EVENT) becomes. */
#define EVENT "sid=2 iid=5 aa bb cc"
static const uint8_t record[] = { TEST_TC, 2, 0x07, 5, 3, 0, 0xaa, 0xbb, 0xcc };

static uint8_t got[BUFFER_SIZE + 1];

CASE(abi, events_are_joined_without_padding)
{
	int fd = open_listening(0);

	deliver_event(EVENT);
	deliver_event("");
	CHECK_EQ(read(fd, got, sizeof(got)), sizeof(record) + 6);
	CHECK_EQ(memcmp(got, record, sizeof(record)), 0);
	CHECK_EQ(memcmp(got + sizeof(record), "\x1f\x01\x07\x00\x00\x00", 6), 0);
}

CASE(abi, event_can_be_read_a_byte_at_a_time)
{
	int fd = open_listening(O_NONBLOCK);

	deliver_event(EVENT);
	for (size_t i = 0; i < sizeof(record); i++) {
		CHECK_EQ(read(fd, got, 1), 1);
		CHECK_EQ(got[0], record[i]);
	}
	CHECK_FAILS(read(fd, got, 1), EAGAIN);
}

CASE(mended, zero_length_read_returns_at_once_and_takes_nothing)
{
	int fd = open_listening(0);

	CHECK_EQ(read(open_device(0), got, 0), 0);
	CHECK_EQ(read(fd, got, 0), 0);
	deliver_event(EVENT);
	CHECK_EQ(read(fd, got, 0), 0);
	CHECK_EQ(read(fd, got, sizeof(got)), sizeof(record));
}

CASE(mended, read_into_bad_memory_loses_no_byte)
{
	uint8_t *edge = edge_of_memory();
	int fd = open_listening(O_NONBLOCK);
	ssize_t taken;

	deliver_event(EVENT);
	CHECK_FAILS(read(fd, edge, sizeof(record)), EFAULT);

	/* How much of a partly bad buffer gets filled is up to the processor. */
	taken = read(fd, edge - 4, sizeof(record));
	CHECK(taken <= 4);
	taken = taken < 0 ? 0 : taken;
	memcpy(got, edge - 4, taken);
	CHECK_EQ(read(fd, got + taken, sizeof(record)), sizeof(record) - taken);
	CHECK_EQ(memcmp(got, record, sizeof(record)), 0);
}

static void read_one_record(int fd)
{
	CHECK_EQ(read(fd, got, sizeof(record)), sizeof(record));
	CHECK_EQ(memcmp(got, record, sizeof(record)), 0);
}

CASE(abi, sleeping_readers_of_one_file_get_an_event_each)
{
	int fd = open_listening(0);
	pid_t first = spawn(read_one_record, fd), second = spawn(read_one_record, fd);

	await_asleep(first);
	await_asleep(second);
	deliver_event(EVENT);
	deliver_event(EVENT);
	await_success(first);
	await_success(second);
}

static void do_nothing(int signal)
{
}

CASE(abi, signal_interrupts_a_read)
{
	const struct sigaction interrupting = { .sa_handler = do_nothing };
	const struct itimerval often = { { 0, 50000 }, { 0, 50000 } };
	int fd = open_listening(0);

	CHECK_EQ(sigaction(SIGALRM, &interrupting, NULL), 0);
	CHECK_EQ(setitimer(ITIMER_REAL, &often, NULL), 0);
	CHECK_FAILS(read(fd, got, 1), EINTR);
}

static int polled(int fd)
{
	struct pollfd file = { .fd = fd, .events = POLLIN | POLLRDNORM | POLLOUT | POLLPRI };

	CHECK(poll(&file, 1, 0) >= 0);
	return file.revents;
}

CASE(abi, poll_reports_input_while_bytes_wait)
{
	int fd = open_listening(0);

	CHECK_EQ(polled(fd), 0);
	deliver_event(EVENT);
	CHECK_EQ(read(fd, got, sizeof(record) - 1), sizeof(record) - 1);
	CHECK_EQ(polled(fd), POLLIN | POLLRDNORM);
	CHECK_EQ(read(fd, got, 1), 1);
	CHECK_EQ(polled(fd), 0);
}

CASE(abi, o_async_gives_a_signal_for_each_event)
{
	int fd = open_listening(0);

	ask_for_signals(fd);
	deliver_event(EVENT);
	deliver_event(EVENT);
	CHECK_EQ(next_signal(fd), POLL_IN);
	CHECK_EQ(next_signal(fd), POLL_IN);
	CHECK_EQ(next_signal(fd), 0);

	CHECK_EQ(fcntl(fd, F_SETFL, 0), 0);
	deliver_event(EVENT);
	CHECK_EQ(next_signal(fd), 0);
}

static int open_stamped(int priority)
{
	int fd = open_device(O_NONBLOCK);

	CHECK_EQ(ioctl(fd, SSAM_CDEV_STAMP_EVENTS), 0);
	CHECK_EQ(listen_to(fd, TEST_TC, priority), 0);
	return fd;
}

static struct ssam_cdev_stamp read_stamped_record(int fd)
{
	struct ssam_cdev_stamp stamp;

	CHECK_EQ(read(fd, &stamp, sizeof(stamp)), sizeof(stamp));
	read_one_record(fd);
	return stamp;
}

CASE(added, stamp_gives_the_time_of_arrival_not_of_reading)
{
	int fd = open_stamped(0);
	struct ssam_cdev_stamp stamp;
	int64_t before, after;

	before = now_ms();
	deliver_event(EVENT);
	after = now_ms();
	usleep(5000);

	stamp = read_stamped_record(fd);
	CHECK((int64_t)(stamp.time_ns / NS_PER_MS) >= before);
	CHECK((int64_t)(stamp.time_ns / NS_PER_MS) <= after);
	CHECK_EQ(stamp.dropped, 0);
}

CASE(added, stamps_show_that_higher_priorities_hear_first)
{
	int low = open_stamped(-5), high = open_stamped(5);

	deliver_event(EVENT);
	CHECK(read_stamped_record(high).time_ns < read_stamped_record(low).time_ns);
}

CASE(added, format_cannot_change_once_the_file_has_listened)
{
	int fd = open_listening(0);

	CHECK_FAILS(ioctl(fd, SSAM_CDEV_STAMP_EVENTS), EBUSY);
	deliver_event(EVENT);
	read_one_record(fd);
}

CASE(added, info_counts_the_waiting_bytes)
{
	int fd = open_listening(0);

	CHECK_EQ(info_of(open_device(0)).buffered, 0);
	deliver_event(EVENT);
	CHECK_EQ(info_of(fd).buffer_size, BUFFER_SIZE);
	CHECK_EQ(info_of(fd).buffered, sizeof(record));
	CHECK_EQ(info_of(fd).reserved, 0);
	CHECK_EQ(info_of(fd).dropped, 0);
}

CASE(backlog, holds_256_kib_then_drops_whole_events_and_counts_them)
{
	const int size = 1024, fitting = BUFFER_SIZE / size, sent = fitting + 3;
	const int stamped_size = size + sizeof(struct ssam_cdev_stamp);
	const int stamped_fitting = BUFFER_SIZE / stamped_size;
	int stamped = open_stamped(1), plain = open_listening(O_NONBLOCK);

	emu("stream %d force=1 size=%zu", sent, size - sizeof(struct ssam_cdev_event));
	for (int streamed = 1; streamed <= sent; streamed++)
		AWAIT(emu_get("streamed") >= streamed);
	AWAIT(info_of(plain).dropped == 3);

	CHECK_EQ(read(plain, got, sizeof(got)), BUFFER_SIZE);
	for (int i = 0; i < fitting; i++) {
		const struct ssam_cdev_event *event = (void *)(got + (size_t)i * size);

		CHECK_EQ(event->length, size - sizeof(*event));
		CHECK_EQ(event->data[0] | event->data[1] << 8, i);
		CHECK_EQ(event->data[event->length - 1], (event->length - 1) & 0xff);
	}
	CHECK_EQ(read(stamped, got, sizeof(got)), (int64_t)stamped_fitting * stamped_size);

	/* The third of these lies across the end of the stamped file's ring. */
	for (int i = 0; i < 3; i++) {
		deliver_event(EVENT);
		read_one_record(plain);
		CHECK_EQ(read_stamped_record(stamped).dropped, sent - stamped_fitting);
	}
}
