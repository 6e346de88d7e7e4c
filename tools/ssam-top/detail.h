/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SSAM_TOP_DETAIL_H
#define SSAM_TOP_DETAIL_H

#include "page.h"
#include "report.h"

/* All about one row. Its histogram takes what is left of @room lines. */
void detail_add(struct page *page, const struct report *report, const struct report_row *row,
		int room);

#endif /* SSAM_TOP_DETAIL_H */
