#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# sparse as Kbuild's checker, failing on whatever it says: its own status ignores warnings.

report=$(sparse "$@" 2>&1) && [[ -z $report ]] && exit 0
echo "$report" >&2
exit 1
