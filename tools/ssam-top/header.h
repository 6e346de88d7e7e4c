/* SPDX-License-Identifier: GPL-2.0 */
/* The lines above the tables. */
#ifndef SSAM_TOP_HEADER_H
#define SSAM_TOP_HEADER_H

#include "page.h"
#include "view.h"

/* The source, the link's load, the fault counters and the losses. */
void header_add(struct page *page, const struct report *report);

/* What is stuck, in at most @room lines. */
void header_add_stuck(struct page *page, const struct view *view, size_t room);

#endif /* SSAM_TOP_HEADER_H */
