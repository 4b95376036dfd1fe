# make dist     archive the last commit as maxcov-VERSION.zip, for PGXN, and as .tar.gz

DIST_NAME = maxcov-$(shell sed -n "s/^default_version = '\(.*\)'/\1/p" maxcov.control)

.PHONY: dist
dist:
	git archive --prefix=$(DIST_NAME)/ --output=$(DIST_NAME).zip HEAD
	git archive --prefix=$(DIST_NAME)/ --output=$(DIST_NAME).tar.gz HEAD
