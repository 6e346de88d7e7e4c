// SPDX-License-Identifier: GPL-2.0
/* The packet layer's sending half, driven directly. */
#include "rig.h"

#define DATA_TYPE (BIT(SSH_PACKET_TY_BLOCKING_BIT) | BIT(SSH_PACKET_TY_SEQUENCED_BIT))

struct test_packet {
	struct ssh_packet base;
	struct rig_ending ending;
	u8 message[SSAM_WIRE_COMMAND_OVERHEAD];
};

static void packet_complete(struct ssh_packet *base, int status)
{
	rig_note_completion(&container_of(base, struct test_packet, base)->ending, status);
}

static void packet_release(struct ssh_packet *base)
{
	rig_note_release(&container_of(base, struct test_packet, base)->ending);
}

static struct test_packet *prepare(struct rig *rig, unsigned long type, u8 seq)
{
	static const struct ssh_packet_ops ops = { packet_release, packet_complete };
	struct test_packet *packet = kunit_kzalloc(rig->test, sizeof(*packet), GFP_KERNEL);
	const struct ssam_wire_command command = { .tc = RIG_TC };

	KUNIT_ASSERT_NOT_NULL(rig->test, packet);
	ssh_packet_init(&packet->base, type, SSH_PACKET_PRIORITY(DATA, 0), &ops);
	ssh_packet_set_data(&packet->base, packet->message,
			    ssam_wire_encode_command(packet->message, SSAM_WIRE_DATA_SEQ, seq,
						     &command));
	return packet;
}

static struct test_packet *submit_as(struct rig *rig, unsigned long type, u8 seq)
{
	struct test_packet *packet = prepare(rig, type, seq);

	KUNIT_ASSERT_EQ(rig->test, ssh_ptl_submit(rig->ptl, &packet->base), 0);
	ssh_packet_put(&packet->base);
	ssh_ptl_transmit(rig->ptl);
	return packet;
}

static struct test_packet *submit(struct rig *rig, u8 seq)
{
	return submit_as(rig, DATA_TYPE, seq);
}

static u8 take_seq(struct rig *rig)
{
	return rig_take(rig, SSAM_WIRE_DATA_SEQ)->seq;
}

static void completes_once_and_before_its_release(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct test_packet *packet = submit(rig, 7);

	ssh_packet_get(&packet->base);
	rig_send_control(rig, SSAM_WIRE_ACK, 8);
	KUNIT_EXPECT_FALSE(test, rig_has_ended(&packet->ending));

	rig_send_control(rig, SSAM_WIRE_ACK, 7);
	rig_send_control(rig, SSAM_WIRE_ACK, 7);
	ssh_ptl_cancel(rig->ptl, &packet->base);
	KUNIT_EXPECT_EQ(test, packet->base.state & SSH_PACKET_FLAGS_SF_MASK,
			BIT(SSH_PACKET_SF_LOCKED_BIT) | BIT(SSH_PACKET_SF_TRANSMITTED_BIT) |
				BIT(SSH_PACKET_SF_ACKED_BIT) | BIT(SSH_PACKET_SF_COMPLETED_BIT));
	KUNIT_EXPECT_FALSE(test, packet->ending.released);

	ssh_packet_put(&packet->base);
	KUNIT_EXPECT_EQ(test, rig_await_end(rig, &packet->ending), 0);
	KUNIT_EXPECT_EQ(test, rig_discards(rig, SSAM_DISCARD_STRAY_ACK), 2);
}

static void keeps_one_frame_unconfirmed_but_lets_acks_pass(struct kunit *test)
{
	struct rig *rig = test->priv;

	submit(rig, 1);
	submit(rig, 2);
	KUNIT_EXPECT_EQ(test, take_seq(rig), 1);
	ssh_ptl_send_control(rig->ptl, SSAM_WIRE_ACK, 9);
	KUNIT_EXPECT_EQ(test, rig_take(rig, SSAM_WIRE_ACK)->seq, 9);
	KUNIT_EXPECT_EQ(test, rig_untaken(rig, SSAM_WIRE_DATA_SEQ), 0);

	rig_send_control(rig, SSAM_WIRE_ACK, 1);
	KUNIT_EXPECT_EQ(test, take_seq(rig), 2);
}

static void sends_acks_then_naks_then_resends_then_new_data(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct test_packet *resent = submit(rig, 1);

	KUNIT_EXPECT_EQ(test, take_seq(rig), 1);
	rig_set_room(rig, 0);
	ssh_ptl_send_control(rig->ptl, SSAM_WIRE_ACK, 10);

	submit(rig, 2);
	submit(rig, 3);
	rig_send_control(rig, SSAM_WIRE_NAK, 0);
	KUNIT_EXPECT_TRUE(test, test_bit(SSH_PACKET_SF_QUEUED_BIT, &resent->base.state));
	KUNIT_EXPECT_TRUE(test, test_bit(SSH_PACKET_SF_PENDING_BIT, &resent->base.state));
	ssh_ptl_send_control(rig->ptl, SSAM_WIRE_NAK, 0);
	ssh_ptl_send_control(rig->ptl, SSAM_WIRE_ACK, 11);
	ssh_ptl_send_control(rig->ptl, SSAM_WIRE_ACK, 12);
	rig_set_room(rig, SIZE_MAX);

	for (u8 seq = 10; seq <= 12; seq++)
		KUNIT_EXPECT_EQ(test, rig_take(rig, SSAM_WIRE_ACK)->seq, seq);
	rig_take(rig, SSAM_WIRE_NAK);
	for (u8 seq = 1; seq <= 3; seq++) {
		KUNIT_EXPECT_EQ(test, take_seq(rig), seq);
		rig_send_control(rig, SSAM_WIRE_ACK, seq);
	}
}

/* It would reach the EC after the next frame, as a new one. */
static void drops_a_queued_resend_when_the_ack_comes(struct kunit *test)
{
	struct rig *rig = test->priv;

	submit(rig, 1);
	submit(rig, 2);
	take_seq(rig);
	rig_set_room(rig, 0);
	ssh_ptl_send_control(rig->ptl, SSAM_WIRE_ACK, 10);
	rig_send_control(rig, SSAM_WIRE_NAK, 0);
	rig_send_control(rig, SSAM_WIRE_ACK, 1);
	rig_set_room(rig, SIZE_MAX);

	KUNIT_EXPECT_EQ(test, rig_take_request(rig)->seq, 2);
}

static void writes_in_the_caller_and_leaves_the_rest_to_the_thread(struct kunit *test)
{
	struct rig *rig = test->priv;

	submit(rig, 1);
	KUNIT_EXPECT_PTR_EQ(test, rig_accept_request(rig)->writer, current);

	rig_set_room(rig, 5);
	submit(rig, 2);
	rig_set_room(rig, SIZE_MAX);
	KUNIT_EXPECT_PTR_EQ(test, rig_take_request(rig)->writer, rig->ptl->tx.thread);
}

static void completes_an_unsequenced_packet_when_written(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct test_packet *packet = submit_as(rig, BIT(SSH_PACKET_TY_BLOCKING_BIT), 1);

	KUNIT_EXPECT_TRUE(test, rig_has_ended(&packet->ending));
	KUNIT_EXPECT_EQ(test, rig_await_end(rig, &packet->ending), 0);

	/* The EC will ACK it all the same, and until then it is in flight. */
	submit(rig, 2);
	KUNIT_EXPECT_EQ(test, rig_untaken(rig, SSAM_WIRE_DATA_SEQ), 1);
	rig_accept_request(rig);
	KUNIT_EXPECT_EQ(test, take_seq(rig), 2);
}

static void resends_on_a_nak_but_not_without_end(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct test_packet *packet = submit(rig, 1);

	for (int i = 0; i < 20; i++)
		rig_send_control(rig, SSAM_WIRE_NAK, 0);
	KUNIT_EXPECT_EQ(test, rig_counter(rig, SSAM_RESENDS_NAK), 4);
	KUNIT_EXPECT_EQ(test, rig_untaken(rig, SSAM_WIRE_DATA_SEQ), 5);

	rig_send_control(rig, SSAM_WIRE_ACK, 1);
	KUNIT_EXPECT_EQ(test, rig_await_end(rig, &packet->ending), 0);
}

static void times_out_after_three_seconds_and_goes_on(struct kunit *test)
{
	struct rig *rig = test->priv;
	ktime_t start = ktime_get();
	struct test_packet *packet = submit(rig, 1);
	u8 seq;

	submit(rig, 2);
	KUNIT_EXPECT_EQ(test, rig_await_end(rig, &packet->ending), -ETIMEDOUT);
	KUNIT_EXPECT_GE(test, ktime_get() - start, SSH_ACK_PATIENCE);
	KUNIT_EXPECT_EQ(test, rig->flushes, 1);

	KUNIT_EXPECT_EQ(test, take_seq(rig), 1);
	KUNIT_EXPECT_EQ(test, take_seq(rig), 1);
	/* On a machine that stalls, the third copy's time may have passed. */
	seq = take_seq(rig);
	KUNIT_EXPECT_EQ(test, seq == 1 ? take_seq(rig) : seq, 2);
}

static void resends_early_and_backs_off_without_losing_patience(struct kunit *test)
{
	struct rig *rig = test->priv;
	ktime_t start = ktime_get();
	struct test_packet *packet;

	ssh_pace_sample(&rig->ptl->pending.pace, ms_to_ktime(1));
	packet = submit(rig, 1);
	KUNIT_EXPECT_EQ(test, rig_await_end(rig, &packet->ending), -ETIMEDOUT);
	KUNIT_EXPECT_GE(test, ktime_get() - start, SSH_ACK_PATIENCE);
	KUNIT_EXPECT_EQ(test, rig_counter(rig, SSAM_RESENDS_EARLY), 3);
	KUNIT_EXPECT_LE(test, rig_untaken(rig, SSAM_WIRE_DATA_SEQ), 6);
}

static void pace_follows_the_ack_time_between_floor_and_ceiling(struct kunit *test)
{
	struct ssh_pace pace;

	ssh_pace_init(&pace);
	KUNIT_EXPECT_EQ(test, ssh_pace_interval(&pace), ms_to_ktime(1000));
	ssh_pace_sample(&pace, ms_to_ktime(1));
	KUNIT_EXPECT_EQ(test, ssh_pace_interval(&pace), ms_to_ktime(20));
	ssh_pace_back_off(&pace);
	KUNIT_EXPECT_EQ(test, ssh_pace_interval(&pace), ms_to_ktime(80));

	for (int i = 0; i < 100; i++)
		ssh_pace_sample(&pace, ms_to_ktime(400));
	KUNIT_EXPECT_GE(test, ssh_pace_interval(&pace), ms_to_ktime(400));
	KUNIT_EXPECT_LE(test, ssh_pace_interval(&pace), ms_to_ktime(550));
	ssh_pace_sample(&pace, ms_to_ktime(2500));
	KUNIT_EXPECT_EQ(test, ssh_pace_interval(&pace), ms_to_ktime(1000));
}

static void reports_a_write_error(struct kunit *test)
{
	struct rig *rig = test->priv;

	rig->write_error = -EIO;
	KUNIT_EXPECT_EQ(test, rig_await_end(rig, &submit(rig, 1)->ending), -EIO);
	rig->write_error = 0;
	submit(rig, 2);
	KUNIT_EXPECT_EQ(test, take_seq(rig), 2);
}

static void gives_up_on_a_stalled_uart(struct kunit *test)
{
	struct rig *rig = test->priv;

	rig_set_room(rig, 0);
	KUNIT_EXPECT_EQ(test, rig_await_end(rig, &submit(rig, 1)->ending), -ETIMEDOUT);
	KUNIT_EXPECT_EQ(test, rig_counter(rig, SSAM_WRITE_ERRORS), 1);
	rig_set_room(rig, SIZE_MAX);
	submit(rig, 2);
	KUNIT_EXPECT_EQ(test, take_seq(rig), 2);
}

static void a_cancelled_frame_keeps_its_place_until_acked(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct test_packet *sent = submit(rig, 1), *queued = submit(rig, 2);

	submit(rig, 3);
	ssh_ptl_cancel(rig->ptl, &queued->base);
	ssh_ptl_cancel(rig->ptl, &sent->base);
	KUNIT_EXPECT_EQ(test, rig_await_end(rig, &queued->ending), -ECANCELED);
	KUNIT_EXPECT_EQ(test, rig_await_end(rig, &sent->ending), -ECANCELED);

	ssh_ptl_transmit(rig->ptl);
	KUNIT_EXPECT_EQ(test, rig_untaken(rig, SSAM_WIRE_DATA_SEQ), 1);
	rig_accept_request(rig);
	KUNIT_EXPECT_EQ(test, take_seq(rig), 3);
}

static void refuses_a_second_submission_and_one_after_a_cancel(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct test_packet *cancelled = prepare(rig, DATA_TYPE, 2);

	KUNIT_EXPECT_EQ(test, ssh_ptl_submit(rig->ptl, &submit(rig, 1)->base), -EALREADY);
	ssh_ptl_cancel(rig->ptl, &cancelled->base);
	KUNIT_EXPECT_EQ(test, ssh_ptl_submit(rig->ptl, &cancelled->base), -ECANCELED);
	KUNIT_EXPECT_FALSE(test, rig_has_ended(&cancelled->ending));
}

static void never_reuses_the_seq_that_the_ec_may_remember(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct test_packet *lost;
	u8 lost_seq, seq;

	submit(rig, 5);
	rig_accept_request(rig);
	lost = submit(rig, 5);
	lost_seq = take_seq(rig);
	KUNIT_EXPECT_NE(test, lost_seq, 5);

	/* Whether the EC got that one is unknown, so both numbers are taken. */
	ssh_ptl_cancel(rig->ptl, &lost->base);
	rig_send_control(rig, SSAM_WIRE_NAK, 0);
	submit(rig, 5);
	seq = take_seq(rig);
	KUNIT_EXPECT_NE(test, seq, 5);
	KUNIT_EXPECT_NE(test, seq, lost_seq);
}

static void shutdown_ends_every_packet_even_in_a_stalled_write(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct test_packet *writing, *queued;

	rig_set_room(rig, 3);
	writing = submit(rig, 1);
	queued = submit(rig, 2);
	ssh_ptl_shutdown(rig->ptl);

	KUNIT_EXPECT_TRUE(test, writing->ending.released && queued->ending.released);
	KUNIT_EXPECT_EQ(test, rig_await_end(rig, &writing->ending), -ESHUTDOWN);
	KUNIT_EXPECT_EQ(test, rig_await_end(rig, &queued->ending), -ESHUTDOWN);
	KUNIT_EXPECT_EQ(test, ssh_ptl_submit(rig->ptl, &prepare(rig, DATA_TYPE, 3)->base),
			-ESHUTDOWN);
}

static void ignore_transmission(struct ssh_packet *packet, enum ssam_send_cause cause)
{
}

/* These packets are not part of requests, so the request layer must not hear of them. */
static int packet_test_init(struct kunit *test)
{
	static const struct ssh_ptl_ops ops = { .transmitting = ignore_transmission };
	int err = rig_init(test);
	struct rig *rig = test->priv;

	rig->ptl->ops = &ops;
	return err;
}

static struct kunit_case packet_cases[] = {
	KUNIT_CASE(completes_once_and_before_its_release),
	KUNIT_CASE(keeps_one_frame_unconfirmed_but_lets_acks_pass),
	KUNIT_CASE(sends_acks_then_naks_then_resends_then_new_data),
	KUNIT_CASE(drops_a_queued_resend_when_the_ack_comes),
	KUNIT_CASE(writes_in_the_caller_and_leaves_the_rest_to_the_thread),
	KUNIT_CASE(completes_an_unsequenced_packet_when_written),
	KUNIT_CASE(resends_on_a_nak_but_not_without_end),
	KUNIT_CASE_SLOW(times_out_after_three_seconds_and_goes_on),
	KUNIT_CASE_SLOW(resends_early_and_backs_off_without_losing_patience),
	KUNIT_CASE(pace_follows_the_ack_time_between_floor_and_ceiling),
	KUNIT_CASE_SLOW(reports_a_write_error),
	KUNIT_CASE_SLOW(gives_up_on_a_stalled_uart),
	KUNIT_CASE(a_cancelled_frame_keeps_its_place_until_acked),
	KUNIT_CASE(refuses_a_second_submission_and_one_after_a_cancel),
	KUNIT_CASE(never_reuses_the_seq_that_the_ec_may_remember),
	KUNIT_CASE(shutdown_ends_every_packet_even_in_a_stalled_write),
	{},
};

static struct kunit_suite packet_suite = {
	.name = "ssam_packet",
	.init = packet_test_init,
	.exit = rig_exit,
	.test_cases = packet_cases,
};
kunit_test_suite(packet_suite);
