LUA ?= lua5.4
BUILD ?= build
CFLAGS ?= -O3 -g
LIBRARIES := libpng libjpeg jansson libzip

SOURCES := $(wildcard src/*/*.c src/dsp/x86/*.c src/dsp/arm/*.c)
OBJECTS := $(SOURCES:%.c=$(BUILD)/obj/%.o)
MODULE := $(BUILD)/lib/dttplus/core.so

# Contraction into fused multiply-adds would make results depend on the compiler and the CPU.
FLAGS := -std=c11 -D_XOPEN_SOURCE=700 -Isrc -fPIC -fvisibility=hidden -ffp-contract=off -fopenmp \
	-Wall -Wextra $(shell pkg-config --cflags lua5.4 $(LIBRARIES))
LIBS := $(shell pkg-config --libs $(LIBRARIES)) -llapack -lm

ifneq ($(findstring x86_64,$(shell $(CC) -dumpmachine)),)
$(BUILD)/obj/%_avx2.o: FLAGS += -mavx2
$(BUILD)/obj/%_avx512.o: FLAGS += -mavx512f -mavx512bw -mavx512vl -mavx512dq -mavx512vnni -mavx512vbmi
endif

export LUA_PATH_5_4 := $(CURDIR)/lua/?.lua;$(CURDIR)/lua/?/init.lua;;
export LUA_CPATH_5_4 := $(abspath $(BUILD))/lib/?.so;;

.PHONY: all test clean
all: $(MODULE)

$(MODULE): $(OBJECTS)
	@mkdir -p $(@D)
	$(CC) -shared -fopenmp -Wl,-z,nodelete $(LDFLAGS) -o $@ $^ $(LIBS)

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(FLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

test: all
	$(LUA) /usr/bin/busted $(SPECS)

FILES ?= $(shell find src spec bench examples -name '*.[ch]' 2>/dev/null) .
C_FILES = $(filter %.c %.h,$(FILES))
TIDY = $(addprefix tidy/,$(filter %.c,$(FILES)))
SYNTAX = $(addprefix syntax/,$(SOURCES))
AVX512 := -mavx512f -mavx512bw -mavx512vl -mavx512dq -mavx512vnni -mavx512vbmi
ISA = $(if $(findstring _avx2,$1),-mavx2)$(if $(findstring _avx512,$1),$(AVX512))
ARM = $(if $(findstring /arm/,$1)$(findstring _neon,$1),--target=aarch64-linux-gnu)
.PHONY: lint lint-text typecheck $(TIDY) $(SYNTAX)
lint: lint-text $(TIDY)
lint-text:
	$(if $(filter-out %.c %.h,$(FILES)),luacheck -q $(filter-out %.c %.h,$(FILES)))
	$(if $(C_FILES),clang-format --dry-run -Werror $(C_FILES))
$(TIDY): tidy/%:
	clang-tidy --quiet $* -- $(FLAGS) -Ispec -I. -fno-caret-diagnostics $(call ISA,$*) $(call ARM,$*)
typecheck: $(SYNTAX)
$(SYNTAX): syntax/%:
	$(CC) $(FLAGS) $(call ISA,$*) -Werror -fsyntax-only $*

clean:
	rm -rf $(BUILD)

-include $(OBJECTS:.o=.d)
-include spec/dsp/check.mk bench/bench.mk
