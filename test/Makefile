# Builds the programs that run the engine without PostgreSQL, under AddressSanitizer and
# UndefinedBehaviorSanitizer. scripts/test does this by itself; by hand, from the top of the tree:
#
#     make -f test/Makefile [engine] [property] [fuzz]
#
# The programs appear in $(OUT)/engine, $(OUT)/property and $(OUT)/fuzz.

OUT = build
CC = clang
CPPFLAGS = -DMC_ASSERTIONS -Isrc -Itest/engine -Itest/property -MMD -MP
CFLAGS = -std=gnu11 -O1 -g -fno-omit-frame-pointer -ffp-contract=off -Wall -Wextra -Werror \
	-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all

# In a test folder, a file with a header supports the others, and one without is a program.
tests := $(wildcard test/engine/*.c test/engine/*/*.c test/property/*.c test/fuzz/*.c)
support := $(filter $(patsubst %.h,%.c,$(wildcard test/*/*.h)),$(tests))
library := $(filter-out src/pg/%,$(wildcard src/*/*.c src/*/*/*.c)) $(support)
programs := $(patsubst test/%.c,$(OUT)/%,$(filter-out $(support),$(tests)))

.PHONY: all engine property fuzz
.SECONDARY:
all: $(programs)
engine: $(filter $(OUT)/engine/%,$(programs))
property: $(filter $(OUT)/property/%,$(programs))
fuzz: $(filter $(OUT)/fuzz/%,$(programs))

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

$(OUT)/engine/%: $(OUT)/plain/test/engine/%.o $(OUT)/plain.a
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $^ -lm -o $@

$(OUT)/property/%: $(OUT)/plain/test/property/%.o $(OUT)/plain.a
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $^ -lglpk -lm -o $@

$(OUT)/fuzz/%: $(OUT)/traced/test/fuzz/%.o $(OUT)/traced.a
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) -fsanitize=fuzzer $^ -lm -o $@

-include $(wildcard $(OUT)/*/*/*/*.d $(OUT)/*/*/*/*/*.d)
