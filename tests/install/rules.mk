# SPDX-License-Identifier: GPL-2.0

.PHONY: test-install
test-install: ## slow, needs root: install the last commit's packages in a throw-away Debian and boot it
	$(Q)$(install_packages) build guest packaging install-test
	+$(Q)$(SUBMAKE) tools
	$(Q)tests/install/run.sh $(TEST)
