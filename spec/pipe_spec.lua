local dtt = require "dttplus"
local support = require "spec.support"

local folder = support.folder()
local scene = dtt.scene { width = 64, height = 48 }
local FRAME = "FRAME\n" .. scene:samples()
support.write(folder .. "/clip", "YUV4MPEG2 W64 H48 Cmono\n" .. FRAME:rep(3))
support.write(folder .. "/frame", FRAME)

-- Runs a shell command in the folder, where LUA stands for an interpreter that runs `code`.
local function run(command, code)
  local lua = '"$LUA" -e ' .. support.quote('dtt = require "dttplus" ' .. code)
  return (support.run(("cd %s && export TMPDIR=$PWD && %s"):format(folder,
    (command:gsub("LUA", function() return lua end)))))
end

describe("standard input", function()
  it("gives what the file gives, to one call after another", function()
    local code = [[
      local model, options = dtt.pretrained("paper"), { every = 2, qps = { 27, 37 } }
      print(dtt.extract(%q, options), dtt.compare(%q, model, options).bd_rate)]]
    local expected = run("LUA", code:format("clip", "clip"))
    assert.matches("blocks", expected)
    assert.equal(expected, run("cat clip | LUA", code:format("-", "-")))
    assert.equal(expected, run("LUA < clip", code:format("-", "-")))
    assert.equal("", run("ls -A | grep dttplus", ""))
  end)

  it("serves every kind of reader", function()
    scene:save(folder .. "/a.png")
    scene:save(folder .. "/a.yuv")
    dtt.pretrained("paper"):save(folder .. "/model.json")
    dtt.extract(scene):save(folder .. "/set.npz")
    support.write(folder .. "/dump.txt", ("1 -2 "):rep(8) .. "\n")
    for name, code in pairs {
      ["a.png"] = "io.write(dtt.picture(%q):samples())",
      ["a.yuv"] = "io.write(dtt.picture(%q, { width = 64, height = 48 }):samples())",
      ["model.json"] = "print(dtt.load(%q))", ["set.npz"] = "print(dtt.load(%q))",
      ["dump.txt"] = "print(dtt.residuals(%q, { size = 4 }))",
    } do
      assert.equal(run("LUA && echo read", code:format(name)),
        run("cat " .. name .. " | LUA; echo read", code:format("-")), name)
    end
  end)

  it("is read only as far as the frames that are wanted", function()
    local endless = "(cat clip; while cat frame; do :; done) 2>/dev/null | LUA"
    local code = "print(dtt.extract(%q, { frames = %s }))"
    assert.equal(run("LUA", code:format("clip", 2)), run(endless, code:format("-", 2)))
    assert.matches("blocks", run(endless, code:format("-", "{ 1, 150 }")))
    assert.matches("not a picture", run("yes 2>/dev/null | LUA", 'dtt.picture("-")'))
  end)

  it("says what is wrong", function()
    local code = 'dtt.picture("-")'
    assert.matches("-: .* it is empty", run(": | LUA", code))
    assert.matches("-: the file is cut short: frame 2", run("head -c 4000 clip | LUA", code))
    assert.matches("must be a pipe or a file", run("LUA < /dev/null", code))
    assert.matches("cannot keep a copy in absent", run(": | TMPDIR=absent LUA", code))
    assert.matches("cannot keep a copy",
      run("trap '' XFSZ; ulimit -f 4; cat clip 2>/dev/null | LUA", code))
  end)
end)

describe("a named pipe", function()
  it("is read anew by each call, however late its writer", function()
    assert.equal("ab", run("mkfifo named && LUA", [[
      for _, sample in ipairs { "a", "b" } do
        local writer <close> = io.popen("sleep 0.2; printf 'P5 1 1 255 " .. sample .. "' > named")
        io.write(dtt.picture("named"):samples())
      end]]))
  end)

  it("can be given up with Ctrl-C", function()
    assert.matches("interrupted!", run("mkfifo silent && LUA", [[
      local _ = io.popen("sleep 0.3; kill -INT $PPID")
      dtt.picture("silent")]]))
  end)
end)
