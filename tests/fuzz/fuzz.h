/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SSAM_TESTS_FUZZ_H
#define SSAM_TESTS_FUZZ_H

#include <assert.h>
#include <stddef.h>
#include <stdint.h>

#include "../unit/scratch.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#endif /* SSAM_TESTS_FUZZ_H */
