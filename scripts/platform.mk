# What differs between systems. Each variable can be set on make's command line.
TARGET := $(shell $(CC) -dumpmachine 2>/dev/null)

ifneq ($(findstring darwin,$(TARGET)),)
# Homebrew keeps libomp, and a Lua that is not its newest, off the default paths.
BREW := $(shell brew --prefix 2>/dev/null)
BREW_PATH := $(BREW)/opt/lua@5.4/lib/pkgconfig:$(BREW)/opt/jpeg-turbo/lib/pkgconfig
PKG_CONFIG := env PKG_CONFIG_PATH="$$PKG_CONFIG_PATH:$(BREW_PATH)" $(PKG_CONFIG)
PLATFORM_FLAGS := -D_DARWIN_C_SOURCE
MODULE_FLAGS := -bundle -undefined dynamic_lookup
LAPACK_LIBS ?= -framework Accelerate
OPENMP_FLAGS := -Xpreprocessor -fopenmp -I$(BREW)/opt/libomp/include
OPENMP_LIBS := -L$(BREW)/opt/libomp/lib -lomp
else
PLATFORM_LIBS := $(if $(findstring linux,$(TARGET)),-ldl)
MODULE_FLAGS := -shared
LAPACK_LIBS ?= -llapack
OPENMP_FLAGS := -fopenmp
OPENMP_LIBS := -fopenmp
endif

ifndef OPENMP
OPENMP := $(shell echo 'int main(void) { return omp_get_max_threads() < 1; }' | $(CC) \
	$(OPENMP_FLAGS) -include omp.h -x c - -o /dev/null $(OPENMP_LIBS) 2>/dev/null && echo yes)
ifeq ($(OPENMP)$(if $(TARGET),,none),)
$(info $(CC) has no OpenMP, so dttplus will use one thread.)
endif
endif
ifneq ($(OPENMP),yes)
OPENMP_FLAGS :=
OPENMP_LIBS :=
endif

# Plain `lua` comes last, since it is often 5.1.
ifndef LUA
LUA := $(firstword $(shell for lua in lua5.4 lua54 lua-5.4 $(BREW:%=%/opt/lua@5.4/bin/lua) lua; do \
	$$lua -v 2>/dev/null | grep -q '^Lua 5\.4' && echo $$lua; done) lua5.4)
endif
LUA_PACKAGE := $(firstword $(shell for name in lua5.4 lua-5.4 lua54 lua; do \
	$(PKG_CONFIG) --exists "$$name >= 5.4" "$$name < 5.5" 2>/dev/null && echo $$name; done))
LUA_FOUND := $(LUA_INCDIR)$(LUA_PACKAGE)
LUA_FLAGS := $(if $(LUA_INCDIR),-I$(call quote,$(LUA_INCDIR)), \
	$(shell $(PKG_CONFIG) --cflags $(LUA_PACKAGE) 2>/dev/null))
LUA_LIBS := $(shell $(PKG_CONFIG) --libs $(LUA_PACKAGE) 2>/dev/null)

LIBRARY_FLAGS := $(shell $(PKG_CONFIG) --cflags $(LIBRARIES) 2>/dev/null)
LIBRARY_LIBS := $(shell $(PKG_CONFIG) --libs $(LIBRARIES) 2>/dev/null)
