FILES ?= . $(wildcard $(foreach folder,src/* src/*/* spec spec/* bench,$(folder)/*.[ch]))
C_FILES := $(filter %.c %.h,$(FILES))
LUA_FILES := $(filter-out $(C_FILES),$(FILES))
LINT_FLAGS = $(FLAGS) -Ispec -I. $(call simd_flags,$*)

# A file with a branch for AArch64 is checked for that target too.
UNITS := $(filter %.c,$(C_FILES))
TIDY := $(addprefix tidy/,$(filter-out src/dsp/arm/%,$(UNITS)))
TIDY_ARM := $(addprefix tidy-arm/,$(sort $(filter src/dsp/arm/%,$(UNITS)) \
	$(shell grep -l __aarch64__ $(UNITS) /dev/null)))
TYPECHECK := $(addprefix typecheck/,$(UNITS))
.PHONY: lint luacheck format-check typecheck $(TIDY) $(TIDY_ARM) $(TYPECHECK)

lint: luacheck format-check $(TIDY) $(TIDY_ARM)

luacheck:
	$(if $(LUA_FILES),luacheck --quiet --no-color $(LUA_FILES))

format-check:
	$(if $(C_FILES),clang-format --dry-run -Werror $(C_FILES))

# Without carets, clang does not count aloud the warnings that it hid in system headers. The
# analyser spends its whole budget of paths on most loops, so it gets its default only on request.
TIDY_FLAGS = $(LINT_FLAGS) -fno-caret-diagnostics \
	$(if $(DTTPLUS_FULL),,-Xclang -analyzer-config -Xclang max-nodes=25000)

$(TIDY): tidy/%:
	clang-tidy --quiet $* -- $(TIDY_FLAGS)

$(TIDY_ARM): tidy-arm/%:
	clang-tidy --quiet $* -- $(TIDY_FLAGS) --target=aarch64-linux-gnu

typecheck: $(TYPECHECK)

$(TYPECHECK): typecheck/%: | libraries
	$(CC) $(LINT_FLAGS) -Werror -fsyntax-only $*
