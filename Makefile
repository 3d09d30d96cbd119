# docs/development.md lists the targets and the variables.
BUILD ?= build
CFLAGS ?= -O3 -g
PKG_CONFIG ?= pkg-config
JOBS ?= $(shell nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
LIBRARIES := libpng libjpeg libtiff-4 jansson libzip

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SUFFIXES:
.PHONY: all clean demo study repl docs libraries FORCE

LETTERS := $(firstword -$(filter-out --%,$(firstword $(MAKEFLAGS))))
SAY := $(if $(findstring s,$(LETTERS))$(V),:,echo)
ifndef V
.SILENT:
endif
ifeq ($(MAKELEVEL)$(filter clean,$(MAKECMDGOALS))$(filter -j%,$(MAKEFLAGS)),0)
MAKEFLAGS += -j$(JOBS)
endif
MAKEFLAGS += --no-print-directory

quote = '$(subst ','\'',$1)'

# Packages come first, while this file is read, because every probe below depends on them.
NEEDS := $(filter test sanitize demo study bench fuzz repl docs lint rock,$(MAKECMDGOALS))
ifneq ($(and $(NEEDS),$(if $(findstring n,$(LETTERS))$(filter no,$(INSTALL_PACKAGES)),,yes)),)
ifneq ($(shell scripts/install-packages $(NEEDS) >&2 || echo failed),)
$(error packages are missing; INSTALL_PACKAGES=no goes on without them)
endif
endif

include scripts/platform.mk

SOURCES := $(wildcard src/*/*.c src/dsp/x86/*.c src/dsp/arm/*.c)
BUILD_ID := $(BUILD)/obj/src/bind/build_id.o
OBJECTS := $(SOURCES:%.c=$(BUILD)/obj/%.o) $(BUILD_ID)
CORE_OBJECTS := $(filter-out $(BUILD)/obj/src/bind/%,$(OBJECTS))
MODULE := $(BUILD)/lib/dttplus/core.so

# Contraction into fused multiply-adds would make results depend on the compiler and the CPU.
FLAGS := -std=c11 -D_XOPEN_SOURCE=700 -Isrc -fPIC -fvisibility=hidden -ffp-contract=off -pthread \
	-Wall -Wextra $(PLATFORM_FLAGS) $(THREAD_FLAGS) $(LUA_FLAGS) $(LIBRARY_FLAGS) $(CPPFLAGS)
LIBS := $(LIBRARY_LIBS) $(PLATFORM_LIBS) -pthread -lm

# Only these files get wider instructions, so that one binary runs on every CPU of its family.
ifneq ($(findstring x86_64,$(TARGET)),)
AVX2_FLAGS := -mavx2
AVX512_FLAGS := -mavx512f -mavx512bw -mavx512vl -mavx512dq -mavx512vnni -mavx512vbmi
endif
simd_flags = $(if $(filter %_avx2.c,$1),$(AVX2_FLAGS))$(if $(filter %_avx512.c,$1),$(AVX512_FLAGS))

export LUA BUILD
export LUA_PATH_5_4 := $(CURDIR)/lua/?.lua;$(CURDIR)/lua/?/init.lua;;
export LUA_CPATH_5_4 := $(abspath $(BUILD))/lib/?.so;;

all: $(MODULE)

$(MODULE): $(OBJECTS) $(BUILD)/link-command
	$(SAY) "  LD $@"
	mkdir -p $(@D)
	$(CC) $(MODULE_FLAGS) $(CFLAGS) $(LDFLAGS) -o $@ $(OBJECTS) $(LIBS)

$(BUILD)/obj/%.o: %.c $(BUILD)/compile-command
	$(SAY) "  CC $<"
	mkdir -p $(@D)
	$(CC) $(FLAGS) $(call simd_flags,$<) $(CFLAGS) $(FLAGS_LAST) -MMD -MP -c -o $@ $<

# A checksum of the core, so that `dtt.compare` never reuses what another encoder measured.
$(BUILD_ID): $(CORE_OBJECTS)
	mkdir -p $(@D)
	printf 'const char dtt_build_id[] = "%s";\n' "$$(cat $^ | cksum)" >$(@:.o=.c)
	$(CC) $(FLAGS) $(CFLAGS) -c -o $@ $(@:.o=.c)

# Each of these files is rewritten only when its command changes, which then rebuilds what used it.
compile-command := $(CC) $(FLAGS) $(AVX2_FLAGS) $(AVX512_FLAGS) $(CFLAGS)
link-command := $(MODULE_FLAGS) $(LDFLAGS) $(SOURCES) $(LIBS)
$(BUILD)/compile-command $(BUILD)/link-command: FORCE | libraries
	mkdir -p $(@D)
	text=$(call quote,$($(@F))); [ "$$text" = "$$(cat $@ 2>/dev/null)" ] || printf '%s\n' "$$text" >$@

libraries:
	$(PKG_CONFIG) --exists $(LIBRARIES) && [ -n $(call quote,$(LUA_FOUND)) ] || { \
	  echo "dttplus needs pkg-config and the headers of Lua 5.4, $(LIBRARIES)."; \
	  scripts/install-packages --list; exit 1; } >&2

# Paths reach the shell through the environment, so that neither it nor make reads them as code.
override TRAIN := $(value TRAIN)
override TEST := $(value TEST)
export TRAIN TEST

demo: all
	scripts/with-photos examples/demo.lua

study: all
	scripts/with-photos examples/study.lua $(BUILD)/study $(OPTIONS)

repl: all
	exec $(LUA) -i -e 'dtt = require "dttplus"' \
	  -e 'print(("dttplus %s is loaded as dtt. Try dtt.help()."):format(dtt.version))'

docs: all
	$(LUA) scripts/reference.lua >$(BUILD)/reference.md
	cp $(BUILD)/reference.md docs/reference.md

clean:
	rm -rf $(BUILD)

include scripts/rock.mk scripts/lint.mk spec/spec.mk
-include spec/dsp/check.mk bench/bench.mk
-include $(wildcard $(addprefix $(BUILD)/obj/,*/*.d */*/*.d */*/*/*.d))
