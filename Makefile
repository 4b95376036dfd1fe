# make && make install     build and install; PG_CONFIG and DESTDIR are honoured
# make installcheck        run sql/*.sql against a running server, with maxcov already created
# make STRICT=1            turn on more warnings, and make them errors

PG_CONFIG ?= pg_config

MODULE_big = maxcov
PGFILEDESC = "maxcov - place shapes to cover the most weight"
EXTENSION = maxcov
DATA = $(wildcard maxcov--*.sql)
OBJS = $(patsubst %.c,%.o,maxcov.c $(sort $(wildcard src/*/*.c src/*/*/*.c postgis/*.c)))

REGRESS = $(sort $(basename $(notdir $(wildcard sql/*.sql))))
REGRESS_OPTS = --load-extension=maxcov

# Contraction is off because a fused multiply-add would make answers differ between processors.
# Nothing reads the floating-point flags, and keeping them right stops loops from being vectorised.
PG_CPPFLAGS = -Isrc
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

-include postgis/companion.mk
-include scripts/dist.mk

PGXS := $(shell $(PG_CONFIG) --pgxs)
include $(PGXS)

-include $(OBJS:.o=.d)
