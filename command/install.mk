# The maxcov command and its manual page, included by the top-level Makefile after PGXS.
#
# The command goes beside the server's programs. Debian's and Red Hat's servers keep those off PATH,
# so there it and its page are also linked into LINK_PREFIX. LINK_PREFIX= makes no links.

LINK_PREFIX ?= $(if $(filter /usr/lib/postgresql/% /usr/pgsql-%,$(bindir)),/usr/local)

COMMAND_SHARE = $(datadir)/maxcov
COMMAND_PACKAGES = maxcov_command maxcov_command/files maxcov_command/model maxcov_command/server
COMMAND_SAMPLES = natural_earth_cities.csv natural_earth_land.geojson README.md

.PHONY: install-command uninstall-command
install: install-command
uninstall: uninstall-command

install-command:
	rm -rf '$(DESTDIR)$(COMMAND_SHARE)'
	$(MKDIR_P) '$(DESTDIR)$(bindir)' '$(DESTDIR)$(mandir)/man1' '$(DESTDIR)$(COMMAND_SHARE)/data'
	for package in $(COMMAND_PACKAGES); do \
		$(MKDIR_P) '$(DESTDIR)$(COMMAND_SHARE)'/$$package && \
		$(INSTALL_DATA) $(top)command/$$package/[a-z]*.py $(top)command/$$package/__init__.py \
			'$(DESTDIR)$(COMMAND_SHARE)'/$$package || exit; \
	done
	$(INSTALL_DATA) $(addprefix $(top)data/,$(COMMAND_SAMPLES)) '$(DESTDIR)$(COMMAND_SHARE)/data'
	$(INSTALL_DATA) $(top)command/maxcov.1 '$(DESTDIR)$(mandir)/man1'
	sed -e 's|@VERSION@|$(EXTVERSION)|' -e 's|@BINDIR@|$(bindir)|' \
		-e 's|@SHAREDIR@|$(COMMAND_SHARE)|' $(top)command/maxcov.in >'$(DESTDIR)$(bindir)/maxcov'
	chmod 755 '$(DESTDIR)$(bindir)/maxcov'
	chmod -R a+rX '$(DESTDIR)$(COMMAND_SHARE)'
ifneq ($(LINK_PREFIX),)
	$(MKDIR_P) '$(DESTDIR)$(LINK_PREFIX)/bin' '$(DESTDIR)$(LINK_PREFIX)/share/man/man1'
	ln -sf '$(call from_directory,$(LINK_PREFIX)/bin)$(bindir)/maxcov' '$(DESTDIR)$(LINK_PREFIX)/bin'
	ln -sf '$(call from_directory,$(LINK_PREFIX)/share/man/man1)$(mandir)/man1/maxcov.1' \
		'$(DESTDIR)$(LINK_PREFIX)/share/man/man1'
endif

# The way up from a directory to the root, as ../../.., so that a link also holds under DESTDIR.
from_directory = $(if $(DESTDIR),$(subst .. ,../,$(patsubst %,..,$(subst /, ,$(1)))))

uninstall-command:
	rm -rf '$(DESTDIR)$(COMMAND_SHARE)'
	rm -f '$(DESTDIR)$(bindir)/maxcov' '$(DESTDIR)$(mandir)/man1/maxcov.1'
ifneq ($(LINK_PREFIX),)
	for link in '$(DESTDIR)$(LINK_PREFIX)'/bin/maxcov '$(DESTDIR)$(LINK_PREFIX)'/share/man/man1/maxcov.1; \
		do test -e "$$link" || rm -f "$$link"; done
endif
