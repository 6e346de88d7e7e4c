# SPDX-License-Identifier: GPL-2.0

.PHONY: bench-decode
bench-decode: ## time ssam-trace -r on logs of up to 1 GB, and measure its memory
	$(Q)$(install_packages) build test
	+$(Q)$(SUBMAKE) $(BUILD)/bin/ssam-trace
	$(Q)tests/decode-bench/run.sh $(BUILD)/bin/ssam-trace
