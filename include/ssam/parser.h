/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Finds frames in one direction of the byte stream, wherever reads cut it:
 *
 *	while (len) {
 *		size_t taken = ssam_parser_feed(&parser, bytes, len);
 *
 *		bytes += taken;
 *		len -= taken;
 *		while (ssam_parser_next(&parser, &item))
 *			handle(&item);
 *	}
 *
 * When the input ends or the line goes quiet, ssam_parser_finish() takes the
 * place of ssam_parser_next(). The parser can be fed again afterwards.
 */
#ifndef SSAM_PARSER_H
#define SSAM_PARSER_H

#include <ssam/wire.h>

enum ssam_parser_verdict {
	SSAM_PARSER_FRAME, /* both CRCs hold; the type may still be unknown */
	SSAM_PARSER_JUNK, /* the start of a run of bytes outside any frame */
	SSAM_PARSER_DEBRIS, /* more of the junk or damaged frame reported last */
	SSAM_PARSER_BAD_HEADER,
	SSAM_PARSER_BAD_PAYLOAD,
	SSAM_PARSER_TOO_LONG, /* for the parser's buffer */
	SSAM_PARSER_CUT_SHORT,
};

/*
 * Every byte fed belongs to exactly one item. A damaged frame gives up only its
 * SYN, because good frames may hide in what it claimed; the rest is debris.
 * The pointers hold until the next ssam_parser_feed().
 */
struct ssam_parser_item {
	enum ssam_parser_verdict verdict;
	const __u8 *bytes;
	size_t size;
	bool has_header; /* @frame's type, seq and len passed their CRC */
	struct ssam_wire_frame frame; /* the payload is sound only in a FRAME */
};

struct ssam_parser {
	__u8 *buffer;
	size_t capacity;
	size_t start;
	size_t end;
	bool in_damage;
};

/* @capacity is also the size of the longest frame accepted. */
static inline void ssam_parser_init(struct ssam_parser *parser, __u8 *buffer, size_t capacity)
{
	*parser = (struct ssam_parser){ .buffer = buffer, .capacity = capacity };
}

/* The number of bytes that wait for the rest of their frame. */
static inline size_t ssam_parser_held(const struct ssam_parser *parser)
{
	return parser->end - parser->start;
}

/* Returns how many bytes fitted: at least one, once all items have been taken. */
static inline size_t ssam_parser_feed(struct ssam_parser *parser, const __u8 *bytes, size_t len)
{
	size_t held = ssam_parser_held(parser);

	if (parser->start) {
		memmove(parser->buffer, parser->buffer + parser->start, held);
		parser->start = 0;
	}
	if (len > parser->capacity - held)
		len = parser->capacity - held;
	memcpy(parser->buffer + held, bytes, len);
	parser->end = held + len;
	return len;
}

/* Unless the input has @ended, its last byte may be half of a SYN. */
static inline size_t __ssam_parser_find_syn(const __u8 *bytes, size_t len, bool ended)
{
	for (size_t i = 0; i < len; i++) {
		if (bytes[i] != SSAM_WIRE_SYN0)
			continue;
		if (i + 1 == len ? !ended : bytes[i + 1] == SSAM_WIRE_SYN1)
			return i;
	}
	return len;
}

/* Judges the frame whose SYN is at the start of @item. */
static inline enum ssam_parser_verdict __ssam_parser_judge(const struct ssam_parser *parser,
							   struct ssam_parser_item *item)
{
	size_t held = ssam_parser_held(parser), size;

	if (held < SSAM_WIRE_HEADER_SIZE)
		return SSAM_PARSER_CUT_SHORT;
	if (!ssam_wire_header_is_intact(item->bytes))
		return SSAM_PARSER_BAD_HEADER;

	item->has_header = true;
	item->frame = ssam_wire_get_header(item->bytes);
	size = SSAM_WIRE_FRAME_OVERHEAD + (size_t)item->frame.len;
	if (size > parser->capacity)
		return SSAM_PARSER_TOO_LONG;
	if (size > held)
		return SSAM_PARSER_CUT_SHORT;
	if (!ssam_wire_crc_follows(item->frame.payload, item->frame.len))
		return SSAM_PARSER_BAD_PAYLOAD;

	item->size = size;
	return SSAM_PARSER_FRAME;
}

static inline bool __ssam_parser_take(struct ssam_parser *parser, struct ssam_parser_item *item,
				      bool ended)
{
	size_t held = ssam_parser_held(parser);

	if (!held)
		return false;

	*item = (struct ssam_parser_item){ .bytes = parser->buffer + parser->start };
	item->size = __ssam_parser_find_syn(item->bytes, held, ended);
	if (item->size) {
		item->verdict = parser->in_damage ? SSAM_PARSER_DEBRIS : SSAM_PARSER_JUNK;
	} else {
		item->size = SSAM_WIRE_SYN_SIZE;
		item->verdict = __ssam_parser_judge(parser, item);
		if (item->verdict == SSAM_PARSER_CUT_SHORT && !ended)
			return false;
	}
	parser->in_damage = item->verdict != SSAM_PARSER_FRAME;
	parser->start += item->size;
	return true;
}

/* Returns false when it takes more bytes to tell what comes next. */
static inline bool ssam_parser_next(struct ssam_parser *parser, struct ssam_parser_item *item)
{
	return __ssam_parser_take(parser, item, false);
}

/* As ssam_parser_next(), but waits for nothing. Returns false once it is empty. */
static inline bool ssam_parser_finish(struct ssam_parser *parser, struct ssam_parser_item *item)
{
	if (__ssam_parser_take(parser, item, true))
		return true;
	parser->in_damage = false;
	return false;
}

#endif /* SSAM_PARSER_H */
