BUSTED ?= $(firstword $(shell command -v busted) busted)
FUZZ_SECONDS ?= 600
HARNESSES := $(basename $(notdir $(wildcard spec/fuzz/*.c)))
FUZZERS ?= $(HARNESSES)
SANITIZERS := -O1 -g1 -fno-omit-frame-pointer -fsanitize=address,undefined,float-cast-overflow \
	-fno-sanitize-recover=all
REPLAYS := $(HARNESSES:%=$(BUILD)/spec/replay-%)
FUZZ_PROGRAMS := $(HARNESSES:%=$(BUILD)/spec/fuzz-%)
FUZZ_RUNS := $(FUZZERS:%=run-fuzzer/%)
.PHONY: test sanitize fuzz $(FUZZ_RUNS)

# Debian's busted is a Lua script that would start Lua 5.1. The one from LuaRocks is a shell script.
RUN_BUSTED = $(if $(shell head -n 1 $(BUSTED) | grep lua),$(LUA)) $(BUSTED)

# A spec that runs make starts afresh, without this make's job server.
test: all $(BUILD)/spec/host $(BUILD)/lib/probe.so $(REPLAYS)
	unset MAKEFLAGS MFLAGS MAKELEVEL; $(RUN_BUSTED) $(BUSTED_FLAGS) $(SPECS)

$(BUILD)/spec/host: $(BUILD)/obj/spec/support/host.o
	mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LUA_LIBS) $(PLATFORM_LIBS) -pthread

# Programs that reach parts of the core which Lua does not.
DRIVERS := $(addprefix $(BUILD)/spec/,numerics headers random-stream trellis filter_search)
support = $(1:%=$(BUILD)/obj/spec/support/%.o)
test: $(DRIVERS)
$(BUILD)/spec/numerics: $(call support,numerics)
$(BUILD)/spec/headers: $(call support,headers random_slice)
$(BUILD)/spec/random-stream: $(call support,random_stream random_units random_slice)
$(BUILD)/spec/trellis: $(call support,trellis exact_trellis)
$(BUILD)/spec/filter_search: $(call support,filter_search)
$(REPLAYS): $(BUILD)/spec/replay-%: $(BUILD)/obj/spec/fuzz/%.o $(call support,replay)
$(DRIVERS) $(REPLAYS): $(CORE_OBJECTS)
	mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBS)

$(BUILD)/lib/probe.so: $(BUILD)/obj/spec/support/probe.o
	mkdir -p $(@D)
	$(CC) $(MODULE_FLAGS) $(CFLAGS) $(LDFLAGS) -o $@ $^

# GCC 12's leak check can crash on the thread-local storage of a loaded module, unless it is told
# not to guess where that lies.
sanitize:
	DTTPLUS_PLAIN_LUA="$$(command -v $(LUA))" \
	PATH="$$PWD/spec/support/sanitized:$$PATH" \
	DTTPLUS_ASAN="$$($(CC) -print-file-name=libasan.so)" \
	DTTPLUS_PROBE=$(call quote,$(abspath $(BUILD))/sanitize/lib/probe.so) \
	ASAN_OPTIONS=detect_leaks=1:allocator_may_return_null=1:intercept_tls_get_addr=0 \
	UBSAN_OPTIONS=print_stacktrace=1 \
	$(MAKE) test BUILD=$(BUILD)/sanitize CFLAGS='$(SANITIZERS)' LUA=lua5.4 \
	  BUSTED_FLAGS=$(call quote,$(BUSTED_FLAGS) --exclude-tags=unsanitized)

fuzz:
	$(if $(filter-out $(HARNESSES),$(FUZZERS)),$(error FUZZERS must be among: $(HARNESSES)))
	$(MAKE) --keep-going $(FUZZ_RUNS) BUILD=$(BUILD)/fuzz CC=clang \
	  CFLAGS='$(SANITIZERS) -fsanitize=fuzzer-no-link'

# The SIMD loops are slow to instrument. Clang would take many minutes, so the fuzzers check only
# their results. GCC leaves their pointers to AddressSanitizer, and still checks their arithmetic.
ifneq ($(findstring fuzzer,$(CFLAGS)),)
$(BUILD)/obj/src/dsp/x86/%.o: private FLAGS_LAST := -fno-sanitize=all
else ifneq ($(findstring sanitize=address,$(CFLAGS)),)
$(BUILD)/obj/src/dsp/x86/%.o: private FLAGS_LAST := \
	-fno-sanitize=null,alignment,pointer-overflow,object-size
endif

$(FUZZ_PROGRAMS): $(BUILD)/spec/fuzz-%: $(BUILD)/obj/spec/fuzz/%.o $(CORE_OBJECTS)
	mkdir -p $(@D)
	$(CC) $(CFLAGS) -fsanitize=fuzzer $(LDFLAGS) -o $@ $^ $(LIBS)

$(FUZZ_RUNS): run-fuzzer/%: $(BUILD)/spec/fuzz-%
	mkdir -p $(BUILD)/corpus/$*
	echo "Fuzzing $* for $(FUZZ_SECONDS) s, with its log in $(BUILD)/$*.log"
	$< -max_total_time=$(FUZZ_SECONDS) -timeout=20 -artifact_prefix=$(BUILD)/$*- \
	  $(addprefix -dict=,$(wildcard spec/fuzz/$*.dict)) \
	  $(BUILD)/corpus/$* $(wildcard spec/fuzz/seeds/$*) >$(BUILD)/$*.log 2>&1 \
	  || { tail -n 100 $(BUILD)/$*.log; exit 1; }
	echo "$*: $$(tail -n 1 $(BUILD)/$*.log)"
