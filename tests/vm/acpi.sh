#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Compiles a model's ACPI table: acpi.sh MODEL FOLDER makes FOLDER/surface.aml.
set -euo pipefail
# shellcheck source=common.sh
. "$(dirname "$0")/common.sh"

report=$(iasl -we -p "$2/surface" "$top/tests/vm/surface.asl" 2>&1) || die "$report"
