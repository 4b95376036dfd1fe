# make && make install     build and install; PG_CONFIG and DESTDIR are honoured
# make installcheck        run sql/*.sql against a running server, with maxcov already created
# make STRICT=1            turn on more warnings, and make them errors
# make -f SOURCE/Makefile  build in the current directory, and leave the sources as they are

PG_CONFIG ?= pg_config

# The directory of the sources, and the files there that match some patterns.
top := $(if $(VPATH),$(VPATH)/,$(filter-out ./,$(dir $(firstword $(MAKEFILE_LIST)))))
sources = $(sort $(patsubst $(top)%,%,$(wildcard $(addprefix $(top),$(1)))))

EXTVERSION := $(shell sed -n "s/^default_version = '\(.*\)'/\1/p" $(top)maxcov.control)
RELEASED = 0.2.0
EXTENSIONS = maxcov maxcov_postgis

# Where api/scripts.mk writes the SQL scripts of this version. They depend on the server's.
SQL_OUT = build/sql-$(MAJORVERSION)

MODULE_big = maxcov
PGFILEDESC = "maxcov - place shapes to cover the most weight"
EXTENSION = maxcov
DATA = $(call sources,maxcov--*.sql)
DATA_built = $(foreach from,-- --$(RELEASED)--,$(EXTENSIONS:%=$(SQL_OUT)/%$(from)$(EXTVERSION).sql))
OBJS = $(patsubst %.c,%.o,maxcov.c $(call sources,src/*/*.c src/*/*/*.c postgis/*.c))

REGRESS = $(basename $(notdir $(call sources,sql/*.sql)))
REGRESS_OPTS = --load-extension=maxcov
REGRESS_PREP = $(if $(top),link-test-helpers)

# Contraction is off because a fused multiply-add would make answers differ between processors.
# Nothing reads the floating-point flags, and keeping them right stops loops from being vectorised.
PG_CPPFLAGS = -I$(top)src
PG_CFLAGS = -O3 -ffp-contract=off -fno-math-errno -fno-trapping-math -fno-semantic-interposition \
	-Wno-declaration-after-statement -MMD -MP
SHLIB_LINK = -lm
EXTRA_CLEAN = $(OBJS:.o=.d)

ifdef STRICT
PG_CPPFLAGS += -isystem $(shell $(PG_CONFIG) --includedir-server)
PG_CFLAGS += -Wall -Wextra -Werror
endif

# Bitcode for the JIT would be compiled without the flags above.
override with_llvm = no

.DEFAULT_GOAL := all

-include $(top)postgis/companion.mk
-include $(top)scripts/dist.mk

PGXS := $(shell $(PG_CONFIG) --pgxs)
include $(PGXS)

include $(top)api/scripts.mk
include $(top)command/install.mk

# Outside the sources, the objects need their directories, and the tests the files that they include.
ifneq ($(top),)
$(OBJS): | object-directories

.PHONY: object-directories link-test-helpers
object-directories:
	@mkdir -p $(sort $(dir $(OBJS)))

link-test-helpers:
	mkdir -p sql
	test sql -ef $(top)sql || ln -sf $(abspath $(wildcard $(top)sql/*.psql)) sql
endif

-include $(OBJS:.o=.d)
