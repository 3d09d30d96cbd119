-- The rock, installed in three ways from a copy of this tree, and the make targets' scripts.
local dtt = require "dttplus"
local lfs = require "lfs"
local support = require "spec.support"

local quote, run_in = support.quote, support.run_in
local ROCK = ("dttplus-%s-1"):format(dtt.version)

describe("the rock #unsanitized", function()
  local clone, scene

  -- The three builds share one unoptimised compilation, through ccache.
  local function install(folder, command)
    local tree = support.folder()
    run_in(lfs.currentdir(), ([[export CCACHE_DIR="$(cd "$BUILD" && pwd)/ccache"
      unset BUILD CFLAGS LUA_PATH_5_4 LUA_CPATH_5_4
      cd %s && luarocks --lua-version 5.4 --tree %s %s CC="ccache cc" CFLAGS=-O0]])
      :format(quote(folder), quote(tree), command))
    return tree
  end

  local function assert_works(tree)
    run_in(clone, "diff -r lua/dttplus " .. quote(tree .. "/share/lua/5.4/dttplus"))
    local job = [[
      local dtt = require "dttplus"
      local picture = dtt.scene { width = 64, height = 64 }
      local options = { model = dtt.pretrained() }
      local stream, reconstruction = dtt.encode(picture, options)
      assert(dtt.decode(stream, options):samples() == reconstruction:samples())
      io.write(dtt.version, " ", tostring(dtt.extract(picture)))]]
    assert.equal(dtt.version .. " " .. tostring(dtt.extract(dtt.scene { width = 64, height = 64 })),
      run_in(tree, "LUA_PATH_5_4='share/lua/5.4/?.lua;share/lua/5.4/?/init.lua' "
        .. [[LUA_CPATH_5_4='lib/lua/5.4/?.so' "$LUA" -e ]] .. quote(job)))
    assert.equal(dtt.encode(scene), run_in(tree, "unset LUA_PATH_5_4 LUA_CPATH_5_4; "
      .. "bin/dttplus encode " .. quote(scene) .. " - 2>/dev/null"))
  end

  setup(function()
    clone = support.folder() .. "/dttplus"
    assert(lfs.mkdir(clone))
    scene = support.folder() .. "/scene.png"
    dtt.scene { width = 32, height = 32 }:save(scene)
    run_in(".", ("cp -R .gitignore Makefile %s.rockspec bin docs lua scripts spec src %s")
      :format(ROCK, quote(clone)))
    run_in(clone, [[unset $(git rev-parse --local-env-vars); git init -q && git add -A &&
      git -c user.name=spec -c user.email=spec@localhost -c commit.gpgsign=false commit -qm spec &&
      make rock BUILD=build INSTALL_PACKAGES=no]])
  end)

  it("installs from a checkout, whatever an earlier build left there", function()
    run_in(clone, [[for build in build .rock-build; do
      mkdir -p $build/obj/src/base && echo stale >$build/obj/src/base/error.o; done]])
    assert_works(install(clone, "make"))
  end)

  it("installs from a source rock", function()
    assert_works(install(clone .. "/build", "install " .. ROCK .. ".src.rock"))
  end)

  it("installs from a git URL", function()
    assert_works(install(clone .. "/build", "install " .. ROCK .. ".rockspec"))
  end)
end)

describe("make #unsanitized", function()
  local function stand_in(folder, name, script)
    support.write(folder .. "/" .. name, "#!/bin/sh\n" .. script .. "\n")
    run_in(folder, "chmod +x " .. name)
  end

  local function with_stand_ins(scripts, command)
    local folder = support.folder()
    for name, script in pairs(scripts) do stand_in(folder, name, script) end
    return support.run(("export PATH=%s:$PATH BUILD=%s; %s")
      :format(quote(folder), quote(folder), command))
  end

  local ECHO = [[printf '[%s]' "$@" >&2]]

  it("passes paths on as text", function()
    local train, test = [[it's "a" $HOME; `id` \ #]], "$(error expanded) *"
    assert.equal(("[examples/demo.lua][%s][%s]"):format(train, test), (with_stand_ins(
      { echo_lua = ECHO }, ("make -s -o all demo INSTALL_PACKAGES=no LUA=echo_lua %s %s")
        :format(quote("TRAIN=" .. train), quote("TEST=" .. test)))))
  end)

  it("runs the demo without folders where the photographs cannot be had", function()
    local output = with_stand_ins({ echo_lua = ECHO, ["apt-get"] = "exit 100" },
      "TRAIN= TEST= LUA=echo_lua scripts/with-photos demo.lua more")
    assert.matches("cannot be had.*\n%[demo.lua%]%[more%]$", output)
  end)

  it("says which packages it will install, and installs only those, through sudo", function()
    local output, succeeded = with_stand_ins({
      ["dpkg-query"] = 'case "$*" in *libzip-dev | *lua-busted) exit 1;; esac; echo installed',
      ["apt-get"] = "exit 1", id = "echo 1000", sudo = ECHO,
    }, "scripts/install-packages test")
    assert.is_true(succeeded)
    assert.matches("^Installing the missing system packages: libzip%-dev lua%-busted\n.*%[update%]"
      .. ".*%[%-%-no%-install%-recommends%]%[libzip%-dev%]%[lua%-busted%]$", output)
  end)

  it("compiles again when the flags change, and only then", function()
    local build = support.folder()
    local function compiles(flags)
      return run_in(".", ("make %s/obj/src/base/error.o BUILD=%s CFLAGS=%s")
        :format(build, build, flags)):find("CC src/base/error.c") ~= nil
    end
    assert.same({ true, false, true }, { compiles("-O0"), compiles("-O0"), compiles("-O1") })
  end)
end)
