# SPDX-License-Identifier: GPL-2.0
# The targets that users type install what they need, then make the rest in a
# second run, which finds those packages in place.

KERNEL ?= 6.12
MODEL ?= laptop3
KERNELS ?= host 6.12 6.1

install_packages := tests/vm/install-packages.sh
guest := tests/vm/vm.sh --kernel $(KERNEL) --model $(MODEL) --programs '$(PROGRAMS)'

# The folders whose modules the guest gets.
GUEST_MODULES := driver tests/modules tests/kunit Documentation/example

# tests/programs/NAME.c is a program for the shell tests, which find it on their PATH.
TEST_PROGRAMS := $(patsubst tests/programs/%.c,$(BUILD)/tests/%,$(wildcard tests/programs/*.c))
TOOL_ARCHIVES := $(TOOLS:%=$(BUILD)/obj/%.a)

$(TEST_PROGRAMS): $(BUILD)/tests/%: $(BUILD)/obj/tests/programs/%.o $(LIBSSAM)
	$(link)

$(BUILD)/unit-tests: private LDLIBS += -lcriterion
$(BUILD)/unit-tests: $(call objects,$(call find,tests/unit,*.c)) $(TOOL_ARCHIVES) $(LIBSSAM)
	$(link)

.PHONY: test-programs for-host
test-programs: tools $(TEST_PROGRAMS)
	@mkdir -p $(BUILD)/bin $(BUILD)/tests

for-host: test-programs $(BUILD)/unit-tests

for-6.12 for-6.1 for-debug for-newer: for-%: test-programs
	+$(Q)driver/kbuild.sh $* '$(GUEST_MODULES)'

.PHONY: for-6.12 for-6.1 for-debug for-newer demo vm test test-debug test-newer
demo: ## boot a guest with the stack and show ssam-top; MODEL=..., KERNEL=6.1
	$(Q)$(install_packages) build guest
	+$(Q)$(SUBMAKE) for-$(KERNEL) >&2
	$(Q)$(guest) /ssam/tests/vm/guest/demo.sh

# Through the environment and unexpanded, so that the guest's shell gets RUN as it was typed.
unexport RUN
vm: export SSAM_RUN := $(value RUN)
vm: ## a shell in that guest, or RUN='command'; CORE=mainline or none, PROGRAMS=bpftrace
	$(Q)$(install_packages) build guest
	+$(Q)$(SUBMAKE) for-$(KERNEL) RUN= >&2
	$(Q)$(guest) "/ssam/tests/vm/guest/shell.sh $(or $(CORE),ours) $${SSAM_RUN@Q}"

test: ## run the unit, host and guest tests; TEST='part of a name', KERNELS=6.12
	$(Q)$(install_packages) build guest test $(filter debug newer,$(KERNELS))
	+$(Q)$(SUBMAKE) cdev-checks $(KERNELS:%=for-%)
	$(Q)KERNELS='$(KERNELS)' tests/run.sh $(TEST)

test-debug: ## run the in-kernel, fault and race tests under KASAN, lockdep and kmemleak
	+$(Q)$(MAKE) test KERNELS=debug

test-newer: ## run the guest tests on the newest kernel of Debian 13's backports
	+$(Q)$(MAKE) test KERNELS=newer
