ROCKSPEC := $(wildcard dttplus-*.rockspec)
ROCK_BUILD := .rock-build
.PHONY: rock rock-build rock-install

# A rockspec that points at this repository, and a source rock of its last commit.
rock:
	mkdir -p $(BUILD)
	$(LUA) scripts/local-rockspec.lua $(call quote,$(CURDIR)) <$(ROCKSPEC) >$(BUILD)/$(ROCKSPEC)
	cd $(BUILD) && luarocks --lua-version 5.4 pack $(ROCKSPEC)

# LuaRocks calls these two. The build starts from nothing, in a folder of its own. Its default of
# -O2 becomes -O3, which vectorises the loops that have no SIMD version.
rock-build:
	rm -rf $(ROCK_BUILD)
	MAKEFLAGS= MAKELEVEL= $(MAKE) BUILD=$(ROCK_BUILD) CFLAGS=$(call quote,$(CFLAGS:-O2=-O3))

rock-install:
	mkdir -p "$$LIBDIR/dttplus" "$$LUADIR"
	cp $(ROCK_BUILD)/lib/dttplus/core.so "$$LIBDIR/dttplus/"
	cp -R lua/dttplus "$$LUADIR/"
	rm -rf $(ROCK_BUILD)
