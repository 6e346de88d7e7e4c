# SPDX-License-Identifier: GPL-2.0

.PHONY: mutants
mutants: ## break the driver on purpose, in ten ways, and see that the tests notice
	$(Q)$(install_packages) build guest debug
	+$(Q)$(SUBMAKE) for-debug
	$(Q)tests/mutants/run.sh
