# SPDX-License-Identifier: GPL-2.0

.PHONY: reference
reference: $(BUILD)/bin/ssam-ctl ## write Documentation/commands.md from the catalogue
	$(call say,GEN,Documentation/commands.md)
	$(Q)$< list --markdown >Documentation/commands.md
