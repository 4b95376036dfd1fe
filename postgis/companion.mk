# The maxcov_postgis extension, included by the top-level Makefile. Its C is part of maxcov.so and
# needs nothing from PostGIS to build, so it is always installed.
#
# make installcheck-postgis     run postgis/sql/*.sql against a running server that has PostGIS

DATA += postgis/maxcov_postgis.control $(wildcard postgis/maxcov_postgis--*.sql)

POSTGIS_REGRESS = $(sort $(basename $(notdir $(wildcard postgis/sql/*.sql))))
POSTGIS_RESULTS = build/postgis

# From PostgreSQL 16, pg_regress prefers ./expected to the input directory's, so it runs elsewhere.
.PHONY: installcheck-postgis
installcheck-postgis:
	mkdir -p $(POSTGIS_RESULTS)
	cd $(POSTGIS_RESULTS) && $(pg_regress_installcheck) --inputdir=$(abspath $(srcdir))/postgis \
		--dbname=maxcov_postgis_regression --load-extension=postgis --load-extension=maxcov \
		--load-extension=maxcov_postgis $(POSTGIS_REGRESS)
