# The program that checks the SIMD versions against the scalar ones. It links no library, so it
# cross-compiles: make CC=aarch64-linux-gnu-gcc LDFLAGS=-static BUILD=build/neon build/neon/check
CHECK_SOURCES := $(wildcard spec/dsp/*.c) $(filter src/dsp/%,$(SOURCES)) \
	src/vvc/angular.c src/vvc/bases.c src/vvc/primary.c src/vvc/lfnst.c src/vvc/lfnst_tables.c \
	src/vvc/quantizer.c src/vvc/contexts.c src/vvc/context_tables.c src/vvc/scan.c \
	src/encoder/trellis.c src/encoder/trellis_prices.c

test: $(BUILD)/check

$(BUILD)/check: $(CHECK_SOURCES:%.c=$(BUILD)/obj/%.o)
	$(SAY) "  LD $@"
	$(CC) $(CFLAGS) $(LDFLAGS) -pthread -o $@ $^ -lm
