# Builds the programs that run the engine without PostgreSQL, under AddressSanitizer and
# UndefinedBehaviorSanitizer. scripts/test does this by itself; by hand, from the top of the tree:
#
#     make -f test/Makefile [engine] [property] [fuzz]
#
# The programs appear in $(OUT)/engine, $(OUT)/property and $(OUT)/fuzz. scripts/soak platforms
# builds `engine` and `platforms` for other processors, with SANITIZE empty and another CC.

OUT = build
CC = clang
CPPFLAGS = -DMC_ASSERTIONS -Isrc -Itest/engine -Itest/property -MMD -MP
OPTIMISE = -O1
SANITIZE = -g -fno-omit-frame-pointer -fsanitize=address,undefined,float-cast-overflow \
	-fno-sanitize-recover=all
CFLAGS = -std=gnu11 $(OPTIMISE) -ffp-contract=off -Wall -Wextra -Werror $(SANITIZE)

# In a test folder, a file with a header supports the others, and one without is a program.
tests := $(wildcard test/engine/*.c test/engine/*/*.c test/property/*.c test/fuzz/*.c \
	test/platforms/*.c)
support := $(filter $(patsubst %.h,%.c,$(wildcard test/*/*.h)),$(tests))

# A cross compiler has neither GLPK nor the sanitizers' headers.
ifeq ($(SANITIZE),)
unavailable := $(shell grep -lE '<(glpk|sanitizer)' $(support))
endif

library := $(filter-out src/pg/% $(unavailable),$(wildcard src/*/*.c src/*/*/*.c) $(support))
programs := $(patsubst test/%.c,$(OUT)/%,$(filter-out $(support),$(tests)))

.PHONY: all engine property fuzz platforms
.SECONDARY:
all: $(programs)
engine: $(filter $(OUT)/engine/%,$(programs))
property: $(filter $(OUT)/property/%,$(programs))
fuzz: $(filter $(OUT)/fuzz/%,$(programs))
platforms: $(filter $(OUT)/platforms/%,$(programs))

$(OUT)/plain/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(CPPFLAGS) $(CFLAGS) -c $< -o $@

$(OUT)/traced/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(CPPFLAGS) $(CFLAGS) -fsanitize=fuzzer-no-link -c $< -o $@

$(OUT)/plain.a: $(library:%.c=$(OUT)/plain/%.o)
$(OUT)/traced.a: $(library:%.c=$(OUT)/traced/%.o)
$(OUT)/plain.a $(OUT)/traced.a:
	$(RM) $@
	$(AR) qcs $@ $^

$(filter $(OUT)/engine/% $(OUT)/platforms/%,$(programs)): $(OUT)/%: $(OUT)/plain/test/%.o $(OUT)/plain.a
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -lm -o $@

$(OUT)/property/%: $(OUT)/plain/test/property/%.o $(OUT)/plain.a
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $^ -lglpk -lm -o $@

$(OUT)/fuzz/%: $(OUT)/traced/test/fuzz/%.o $(OUT)/traced.a
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) -fsanitize=fuzzer $^ -lm -o $@

-include $(wildcard $(OUT)/*/*/*/*.d $(OUT)/*/*/*/*/*.d)
