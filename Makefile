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

clean:
	rm -rf $(BUILD)

-include $(OBJECTS:.o=.d)
