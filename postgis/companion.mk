# The maxcov_postgis extension, included by the top-level Makefile. Its C is part of maxcov.so and
# needs nothing from PostGIS to build, so it is always installed.
#
# make installcheck-postgis     run postgis/sql/*.sql against a running server that has PostGIS

DATA += postgis/maxcov_postgis.control $(call sources,postgis/maxcov_postgis--*.sql)
DATA_built += $(SQL_OUT)/maxcov_postgis--0.1.0--$(EXTVERSION).sql

POSTGIS_REGRESS = $(basename $(notdir $(call sources,postgis/sql/*.sql)))
POSTGIS_RESULTS = build/postgis

# From PostgreSQL 16, pg_regress prefers ./expected to the input directory's, so it runs elsewhere.
# A test calls pg_dump, which must be this server's.
.PHONY: installcheck-postgis
installcheck-postgis:
	mkdir -p $(POSTGIS_RESULTS)
	cd $(POSTGIS_RESULTS) && PATH="$(bindir):$$PATH" $(pg_regress_installcheck) \
		--inputdir=$(abspath $(srcdir))/postgis --dbname=maxcov_postgis_regression \
		--load-extension=postgis --load-extension=maxcov --load-extension=maxcov_postgis \
		$(POSTGIS_REGRESS)
