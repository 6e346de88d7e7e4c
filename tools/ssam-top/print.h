/* SPDX-License-Identifier: GPL-2.0 */
/* A report in batch mode. */
#ifndef SSAM_TOP_PRINT_H
#define SSAM_TOP_PRINT_H

#include <stdio.h>

#include "view.h"

void print_text(FILE *out, const struct report *report, const struct view *view, bool histograms);
void print_json(FILE *out, const struct report *report, const struct view *view, bool histograms);

#endif /* SSAM_TOP_PRINT_H */
