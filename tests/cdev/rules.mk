# SPDX-License-Identifier: GPL-2.0
# cdev-check, for the guest, as a 64-bit and as a 32-bit program.

CDEV_CHECK_SOURCES := $(wildcard tests/cdev/*.c)

# Not among test-programs: make demo and its like do not install a 32-bit C library.
.PHONY: cdev-checks
cdev-checks: $(BUILD)/tests/cdev-check $(BUILD)/tests/cdev-check32
	@:

$(BUILD)/tests/cdev-check: $(call objects,$(CDEV_CHECK_SOURCES))
	$(link)

$(BUILD)/tests/cdev-check32: $(CDEV_CHECK_SOURCES) tests/cdev/check.h include/ssam/cdev.h
	$(call say,CC32,$@)
	@mkdir -p $(@D)
	$(Q)$(CC) -m32 -static -s $(USER_CPPFLAGS) $(WARNINGS) -O1 -o $@ $(CDEV_CHECK_SOURCES)
