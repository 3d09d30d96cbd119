rockspec_format = "3.0"
package = "dttplus"
version = "0.1.0-1"

-- A placeholder. `luarocks make` ignores it, and `make rock` writes a copy that names your clone.
source = { url = "git+file:///path/to/dttplus" }

description = {
  summary = "Learned integer transforms for video codecs",
  detailed = [[
Learns graph-based transforms (DTT+) from prediction residuals, turns them into cheap integer
kernels, and measures their BD-rate with VVC's intra tools. The build needs GNU make, pkg-config,
libpng, libjpeg, libtiff, Jansson and libzip.]],
  license = "MIT",
}

supported_platforms = { "unix" }
dependencies = { "lua >= 5.4, < 5.5" }

build = {
  type = "make",
  build_target = "rock-build",
  build_variables = { CFLAGS = "$(CFLAGS)", LUA_INCDIR = "$(LUA_INCDIR)" },
  install_target = "rock-install",
  install_variables = { LIBDIR = "$(LIBDIR)", LUADIR = "$(LUADIR)" },
  install = { bin = { dttplus = "bin/dttplus" } },
  copy_directories = { "docs" },
}
