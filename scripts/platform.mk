# What differs between systems. Each variable can be set on make's command line.
TARGET := $(shell $(CC) -dumpmachine 2>/dev/null)

ifneq ($(findstring darwin,$(TARGET)),)
# Homebrew keeps a Lua that is not its newest off the default paths.
BREW := $(shell brew --prefix 2>/dev/null)
BREW_PATH := $(BREW)/opt/lua@5.4/lib/pkgconfig:$(BREW)/opt/jpeg-turbo/lib/pkgconfig
PKG_CONFIG := env PKG_CONFIG_PATH="$$PKG_CONFIG_PATH:$(BREW_PATH)" $(PKG_CONFIG)
PLATFORM_FLAGS := -D_DARWIN_C_SOURCE
MODULE_FLAGS := -bundle -undefined dynamic_lookup
else
PLATFORM_LIBS := $(if $(findstring linux,$(TARGET)),-ldl)
MODULE_FLAGS := -shared
endif

THREAD_FLAGS := $(if $(filter no,$(OPENMP)),-DDTT_ONE_THREAD)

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

# Debian's libtiff names the folder of this CPU's C headers, which would mislead a cross-compiler.
LIBRARY_FLAGS := $(filter-out -I/usr/include/%-linux-gnu, \
	$(shell $(PKG_CONFIG) --cflags $(LIBRARIES) 2>/dev/null))
LIBRARY_LIBS := $(shell $(PKG_CONFIG) --libs $(LIBRARIES) 2>/dev/null)
