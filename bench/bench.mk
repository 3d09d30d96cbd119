# x265 is linked into the benchmark's own module, and into nothing else.
BENCH_MODULE := $(BUILD)/bench/kernels.so
BENCH_OBJECTS := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard bench/*.c))
X265_LIBS ?= $(if $(findstring x86_64,$(TARGET)),-l:libx265.a -lnuma -lstdc++)

.PHONY: bench
bench: all $(BENCH_MODULE)
	LUA_CPATH_5_4=$(call quote,$(abspath $(BUILD))/bench/?.so;$(LUA_CPATH_5_4)) \
	  $(LUA) bench/run.lua $(BUILD)/bench.csv $(PARTS)

# x265's assembly addresses its tables directly, which a shared object allows only if they are local.
$(BENCH_MODULE): $(BENCH_OBJECTS) $(OBJECTS)
	$(SAY) "  LD $@"
	mkdir -p $(@D)
	$(CC) $(MODULE_FLAGS) $(CFLAGS) $(LDFLAGS) -Wl,--exclude-libs,ALL -Wl,-z,noexecstack -o $@ $^ \
	  $(X265_LIBS) $(LIBS)
