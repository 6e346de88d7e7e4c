/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The Surface Serial Hub wire format: one codec for the driver, the tools and
 * the emulator. Documentation/protocol.md has the layout.
 */
#ifndef SSAM_WIRE_H
#define SSAM_WIRE_H

#include <linux/types.h>

#ifdef __KERNEL__
#include <linux/crc-itu-t.h>
#include <linux/string.h>
#else
#include <stdbool.h>
#include <stddef.h>
#ifdef __bpf__
void *memmove(void *to, const void *from, size_t len); /* BPF has no C library */
#else
#include <string.h>
#endif
#endif

enum {
	SSAM_WIRE_SYN0 = 0xaa,
	SSAM_WIRE_SYN1 = 0x55,
	SSAM_WIRE_SYN_SIZE = 2,
	SSAM_WIRE_CRC_SIZE = 2,
	SSAM_WIRE_HEADER_SIZE = 8, /* SYN, type, length, SEQ, CRC */
	SSAM_WIRE_FRAME_OVERHEAD = SSAM_WIRE_HEADER_SIZE + SSAM_WIRE_CRC_SIZE,
	SSAM_WIRE_MAX_PAYLOAD = 0xffff,
	SSAM_WIRE_MAX_FRAME = SSAM_WIRE_FRAME_OVERHEAD + SSAM_WIRE_MAX_PAYLOAD,

	SSAM_WIRE_COMMAND_KIND = 0x80,
	SSAM_WIRE_COMMAND_SIZE = 8,
	SSAM_WIRE_COMMAND_OVERHEAD = SSAM_WIRE_FRAME_OVERHEAD + SSAM_WIRE_COMMAND_SIZE,
	SSAM_WIRE_MAX_DATA = SSAM_WIRE_MAX_PAYLOAD - SSAM_WIRE_COMMAND_SIZE,

	SSAM_WIRE_LAST_EVENT_RQID = 38,
};

enum ssam_wire_type {
	SSAM_WIRE_DATA_NSQ = 0x00,
	SSAM_WIRE_NAK = 0x04,
	SSAM_WIRE_ACK = 0x40,
	SSAM_WIRE_DATA_SEQ = 0x80,
};

/* Decoded views. Their pointers lead into the bytes that were decoded. */
struct ssam_wire_frame {
	__u8 type;
	__u8 seq;
	__u16 len;
	const __u8 *payload;
};

struct ssam_wire_command {
	__u8 tc;
	__u8 tid;
	__u8 sid;
	__u8 iid;
	__u8 cid;
	__u16 rqid;
	__u16 len;
	const __u8 *data;
};

static inline __u16 ssam_wire_get16(const __u8 *bytes)
{
	return bytes[0] | bytes[1] << 8;
}

static inline __u32 ssam_wire_get32(const __u8 *bytes)
{
	return ssam_wire_get16(bytes) | (__u32)ssam_wire_get16(bytes + 2) << 16;
}

static inline void ssam_wire_put16(__u8 *bytes, __u16 value)
{
	bytes[0] = value & 0xff;
	bytes[1] = value >> 8;
}

static inline void ssam_wire_put32(__u8 *bytes, __u32 value)
{
	ssam_wire_put16(bytes, value & 0xffff);
	ssam_wire_put16(bytes + 2, value >> 16);
}

/* CRC-16/CCITT-FALSE. */
static inline __u16 ssam_wire_crc(const __u8 *bytes, size_t len)
{
#ifdef __KERNEL__
	return crc_itu_t(0xffff, bytes, len);
#else
	__u16 crc = 0xffff;

	/* The polynomial's terms are far enough apart to divide a byte at a time. */
	for (size_t i = 0; i < len; i++) {
		unsigned int quotient = (crc >> 8) ^ bytes[i];

		quotient ^= quotient >> 4;
		crc = (crc << 8) ^ (quotient << 12) ^ (quotient << 5) ^ quotient;
	}
	return crc;
#endif
}

/* Whether the @len bytes at @bytes are followed by their CRC. */
static inline bool ssam_wire_crc_follows(const __u8 *bytes, size_t len)
{
	return ssam_wire_get16(bytes + len) == ssam_wire_crc(bytes, len);
}

static inline bool ssam_wire_rqid_is_event(__u16 rqid)
{
	return rqid >= 1 && rqid <= SSAM_WIRE_LAST_EVENT_RQID;
}

static inline void ssam_wire_put_header(__u8 *message, __u8 type, __u8 seq, __u16 len)
{
	message[0] = SSAM_WIRE_SYN0;
	message[1] = SSAM_WIRE_SYN1;
	message[2] = type;
	ssam_wire_put16(message + 3, len);
	message[5] = seq;
	ssam_wire_put16(message + 6, ssam_wire_crc(message + 2, 4));
}

/* Reads a header without judging it. */
static inline struct ssam_wire_frame ssam_wire_get_header(const __u8 *message)
{
	return (struct ssam_wire_frame){
		.type = message[2],
		.len = ssam_wire_get16(message + 3),
		.seq = message[5],
		.payload = message + SSAM_WIRE_HEADER_SIZE,
	};
}

static inline bool ssam_wire_header_is_intact(const __u8 *message)
{
	return ssam_wire_crc_follows(message + 2, 4);
}

/*
 * Frames the @len payload bytes that already stand at SSAM_WIRE_HEADER_SIZE in
 * @message, and returns the size of the whole. ACK and NAK have @len 0.
 */
static inline size_t ssam_wire_seal(__u8 *message, __u8 type, __u8 seq, __u16 len)
{
	__u8 *payload = message + SSAM_WIRE_HEADER_SIZE;

	ssam_wire_put_header(message, type, seq, len);
	ssam_wire_put16(payload + len, ssam_wire_crc(payload, len));
	return SSAM_WIRE_FRAME_OVERHEAD + (size_t)len;
}

/*
 * Writes a whole message and returns its size, SSAM_WIRE_COMMAND_OVERHEAD more
 * than the data. The caller sees to the room and to SSAM_WIRE_MAX_DATA.
 */
static inline size_t ssam_wire_encode_command(__u8 *message, __u8 type, __u8 seq,
					      const struct ssam_wire_command *command)
{
	__u8 *payload = message + SSAM_WIRE_HEADER_SIZE;

	if (command->len)
		memmove(payload + SSAM_WIRE_COMMAND_SIZE, command->data, command->len);
	payload[0] = SSAM_WIRE_COMMAND_KIND;
	payload[1] = command->tc;
	payload[2] = command->tid;
	payload[3] = command->sid;
	payload[4] = command->iid;
	ssam_wire_put16(payload + 5, command->rqid);
	payload[7] = command->cid;
	return ssam_wire_seal(message, type, seq, SSAM_WIRE_COMMAND_SIZE + command->len);
}

/* Returns false if the frame's payload is not a command. */
static inline bool ssam_wire_decode_command(const struct ssam_wire_frame *frame,
					    struct ssam_wire_command *command)
{
	const __u8 *payload = frame->payload;

	if (frame->len < SSAM_WIRE_COMMAND_SIZE || payload[0] != SSAM_WIRE_COMMAND_KIND)
		return false;

	*command = (struct ssam_wire_command){
		.tc = payload[1],
		.tid = payload[2],
		.sid = payload[3],
		.iid = payload[4],
		.rqid = ssam_wire_get16(payload + 5),
		.cid = payload[7],
		.len = frame->len - SSAM_WIRE_COMMAND_SIZE,
		.data = payload + SSAM_WIRE_COMMAND_SIZE,
	};
	return true;
}

#endif /* SSAM_WIRE_H */
