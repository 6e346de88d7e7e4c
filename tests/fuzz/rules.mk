# SPDX-License-Identifier: GPL-2.0
# tests/fuzz/NAME.c is a libFuzzer target, linked with the library and every tool but its main().
# NAME.dict and the files in NAME.seeds/, where they exist, give it a start.

FUZZ ?= $(patsubst tests/fuzz/%.c,%,$(wildcard tests/fuzz/*.c))
FUZZ_SECONDS ?= 60
FUZZ_CFLAGS := -O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all

$(BUILD)/fuzzers/%: private LDFLAGS += -fsanitize=fuzzer
$(BUILD)/fuzzers/%: $(BUILD)/obj/tests/fuzz/%.o $(TOOLS:%=$(BUILD)/obj/%.a) $(LIBSSAM)
	$(link)

.SECONDARY: $(call objects,$(wildcard tests/fuzz/*.c))

.PHONY: fuzz
fuzz: ## run libFuzzer with ASan and UBSan on every parser; FUZZ=name, FUZZ_SECONDS=60
	$(Q)$(install_packages) build fuzz
	+$(Q)$(SUBMAKE) BUILD=$(BUILD)/fuzz CC=$(CLANG) CFLAGS='$(FUZZ_CFLAGS)' \
		$(FUZZ:%=$(BUILD)/fuzz/fuzzers/%)
	$(Q)tests/fuzz/run.sh $(FUZZ_SECONDS) $(FUZZ:%=$(BUILD)/fuzz/fuzzers/%)
