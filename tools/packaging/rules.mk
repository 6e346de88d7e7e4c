# SPDX-License-Identifier: GPL-2.0

VERSION := $(shell sed -n 's/.* SSAM_VERSION "\(.*\)"/\1/p' include/ssam/version.h)
PREFIX ?= /usr/local
PARTS ?= tools cdev core

.PHONY: install uninstall deb
install uninstall: export DESTDIR := $(DESTDIR)
install uninstall: export PREFIX := $(PREFIX)
install uninstall deb: export SSAM_VERSION := $(VERSION)
install uninstall deb: export SSAM_BUILD := $(abspath $(BUILD))

install: $(if $(filter tools,$(PARTS)),tools) ## install the tools and the DKMS sources; PREFIX=/usr/local, DESTDIR=..., PARTS=tools
	$(Q)tools/packaging/install.sh install $(PARTS)

uninstall: ## remove what make install put there
	$(Q)tools/packaging/install.sh uninstall $(PARTS)

deb: ## build the Debian packages into build/deb
	$(Q)$(install_packages) build packaging
	$(Q)tools/packaging/deb.sh
