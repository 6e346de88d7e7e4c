# SPDX-License-Identifier: GPL-2.0

.PHONY: test-clients
test-clients: ## compile the client drivers that Debian leaves out, and test them too
	$(Q)$(install_packages) build guest test
	+$(Q)modules=$$(tests/clients/build.sh) && SSAM_EXTRA_MODULES=$$modules \
		$(MAKE) test KERNELS='6.12 6.1' TEST=$(or $(TEST),guest/clients/source-)
