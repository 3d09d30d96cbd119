-- The dttplus command, run as a user would run it, against the library's own calls.
local api = require "dttplus.interface.api"
local clips = require "spec.support.clips"
local dtt = require "dttplus"
local lfs = require "lfs"
local support = require "spec.support"

local quote, ROOT = support.quote, lfs.currentdir()
local folder, programs = support.folder(), support.folder()
support.write(programs .. "/dttplus", ('#!/bin/sh\nexec "$LUA" ${PRELUDE:+-e "$PRELUDE"} %s "$@"\n')
  :format(quote(ROOT .. "/bin/dttplus")))
support.run("chmod +x " .. quote(programs .. "/dttplus"))

-- Runs a shell command in the folder, and returns its stdout, its stderr and its exit code.
local function run(command)
  local code = support.run(("cd %s && export PATH=%s:$PATH TMPDIR=$PWD; (%s) >out 2>err; echo $?")
    :format(quote(folder), quote(programs), command))
  return support.read(folder .. "/out"), support.read(folder .. "/err"), tonumber(code)
end

local function succeeds(command)
  local out, err, code = run(command)
  assert(code == 0, err)
  return out
end

local function at(name) return folder .. "/" .. name end
local function read(name) return support.read(at(name)) end

local function saved(name, object, method)
  local path = support.folder() .. "/" .. name
  object[method or "save"](object, path)
  return support.read(path)
end

local function quietly(call) return (select(2, support.warnings(call))) end

dtt.scene { width = 64, height = 64, seed = 1 }:save(at "a.png")
dtt.scene { width = 48, height = 32, seed = 2 }:save(at "b.png")
clips.y4m(at "clip.y4m", 32, 16, "50:1", { 1, 2, 3 })
support.write(at "two.266", dtt.encode(at "a.png") .. dtt.encode(at "b.png"))
support.write(at "paper.266", (dtt.encode(at "b.png", { model = dtt.pretrained("paper") })))
dtt.pretrained("paper"):save(at "paper.json")

describe("the command", function()
  it("runs its example, and gives what the library gives", function()
    local printed = succeeds(quote(ROOT .. "/examples/command.sh") .. " a.png b.png")
    local set = dtt.extract(at "a.png", { sizes = { 8, 16 } })
    local model = quietly(function() return dtt.train(set, { candidates = 2, rounds = 0 }) end)
    local stream, picture = dtt.encode(at "b.png", { qp = 32, model = model })
    local inspection = dtt.inspect(stream, { model = model })
    for _, object in ipairs { set, model, inspection } do
      assert.matches(tostring(object), printed, 1, true)
    end
    assert.equal(saved("model.json", model), read "model.json")
    assert.equal(dtt.compare(at "b.png", model):csv():match("\n[^,]*,[^,]*"),
      read("results.csv"):match("\n[^,]*,[^,]*"))
    assert.equal(stream, read "test.266")
    assert.equal(dtt.plot(inspection), read "blocks.svg")
    assert.equal(saved("test.y4m", picture), read "test.y4m")
    assert.equal(saved("kernels.h", model, "export"), read "kernels.h")
    assert.equal(saved("plain.y4m", select(2, dtt.encode(at "b.png", { preset = "fast" }))),
      read "plain.y4m")
  end)

  it("codes the frames of a video, and writes them in each format", function()
    local streams, pictures = {}, {}
    for i, frame in ipairs { 1, 3 } do
      streams[i], pictures[i] = dtt.encode(dtt.picture(at "clip.y4m", { frame = frame,
        colour = true }), { qp = 37, preset = "fast", tools = { alf = false, mip = true } })
    end
    local line = "dttplus encode %s --every=2 --qp 37 --preset fast --tools alf=false,mip=true"
    assert.matches(("^2 frames, %d bytes"):format(#streams[1] + #streams[2]),
      succeeds(line:format("clip.y4m clip.266")))
    assert.equal(table.concat(streams), read "clip.266")
    assert.equal(read "clip.266", succeeds("cat clip.y4m | " .. line:format("- -")))

    succeeds("for out in 1.y4m 1.yuv 1_400.yuv '1.pgm --frame 2'; do "
      .. "dttplus decode clip.266 $out || exit; done")
    for frame, picture in ipairs(pictures) do
      assert.equal(picture:samples("yuv"),
        dtt.picture(at "1.y4m", { frame = frame, colour = true }):samples("yuv"))
    end
    assert.equal(pictures[1]:samples("yuv") .. pictures[2]:samples("yuv"), read "1.yuv")
    assert.equal(pictures[1]:samples() .. pictures[2]:samples(), read "1_400.yuv")
    assert.equal(saved("1.pgm", pictures[2]), read "1.pgm")
    assert.equal(read "1.yuv", succeeds("dttplus decode - - --format yuv <clip.266"))
  end)

  it("passes sets and models through pipes, and leaves no temporary file", function()
    local header = succeeds("dttplus extract a.png - --sizes 8 --qps 22 --qps 37 | "
      .. "dttplus train - - --method klt --no-borrow | dttplus export - -")
    local model = quietly(function()
      return dtt.train(dtt.extract(at "a.png", { sizes = 8, qps = { 22, 37 } }),
        { method = "klt", borrow = false })
    end)
    assert.equal(saved("model.h", model, "export"), header)
    assert.equal("", (run("ls -A | grep dttplus")))
  end)

  it("takes any anchor, and pretrained models by name", function()
    succeeds("dttplus compare b.png --model paper --anchor-model compact-1 --qps 27,37 "
      .. "--anchor-tools mts=false --output - >result.json --format json")
    local expected = dtt.compare(at "b.png", dtt.pretrained("paper"), { qps = { 27, 37 },
      anchor = { model = dtt.pretrained("compact"), tools = { mts = false } } })
    local found = dtt.load(at "result.json")
    assert.same({ expected.bd_rate, expected.anchor.name }, { found.bd_rate, found.anchor.name })
  end)

  it("has in its help every option that the library declares", function()
    local overview = succeeds("dttplus --help")
    for _, name in ipairs { "demo", "study", "encode", "decode", "extract", "train", "compare",
      "inspect", "export" } do
      assert.matches("\n  " .. name .. " ", overview)
      local page = succeeds("dttplus " .. name .. " --help")
      local entry = api.entry_of[api.functions[name] or ""]
      assert.matches("^Usage: dttplus " .. name, page)
      for _, option in ipairs(entry and entry.options or {}) do
        assert.matches("--" .. option[1]:gsub("_", "-"), page:gsub("%[no%-%]", ""), 1, true)
      end
    end
    assert.equal("dttplus " .. dtt.version .. "\n", succeeds("dttplus --version"))
  end)

  it("offers an option as soon as the library declares it", function()
    local prelude = "export PRELUDE=" .. quote [[
      local dtt, types = require "dttplus", require "dttplus.interface.types"
      local options = require "dttplus.interface.api".entry_of[dtt.extract].options
      table.insert(options, { "new_ones", types.set(types.number(0, 1), "shares"), "New." })]]
    assert.matches("%-%-new%-ones +New", succeeds(prelude .. "; dttplus extract -h"))
    succeeds(prelude .. "; dttplus extract b.png new.npz --qps 37 --new-ones 0.5,1")
  end)

  it("names the cause of a failure, with 2 for a wrong line and 1 for the rest", function()
    for _, case in ipairs {
      { "", 2, "Usage: dttplus COMMAND" },
      { "encdoe", 2, 'did you mean "encode"' },
      { "encode a.png", 2, "it takes IN OUT, but got 1 operand" },
      { "encode a.png x.266 --qp", 2, "--qp needs a value" },
      { "encode a.png x.266 --qp 64", 2, "--qp must be an integer from 0 to 63, not 64" },
      { "encode a.png x.266 --qp 1 --qp 2", 2, "--qp is given more than once" },
      { "encode a.png x.266 --prest fast", 2, 'did you mean "--preset"' },
      { "encode a.png x.266 --tools lfsnt=false", 2, 'did you mean "lfnst"' },
      { "extract a.png x.npz --qps 22,x", 2, "item 2 of --qps must be an integer" },
      { "study quick=true", 2, "an option is written --quick" },
      { "decode two.266 x.yuv --format y4m", 2, "the name says yuv, but --format says y4m" },
      { "encode a.png x.266 --model papre", 1, 'did you mean "paper"' },
      { "encode none.png x.266", 1, "none.png: cannot open" },
      { "extract none.png none/x.npz", 1, "none/x.npz: cannot write" },
      { "train paper.json x.json", 1, "this is a model, not a residual set" },
      { "decode a.png x.y4m", 1, "not a VVC stream" },
      { "decode paper.266 x.y4m", 1, "which is --model paper-1" },
      { "decode two.266 x.png", 1, "choose it with --frame" },
      { "export paper - >&-", 1, "cannot write" },
    } do
      local out, err, code = run("dttplus " .. case[1])
      assert.same({ "", case[2] }, { out, code }, case[1])
      assert.matches(case[3], err, 1, true)
      assert.is_nil(err:find("%.lua:%d"), err)
    end
  end)

  it("never costs an input, or an old output", function()
    local picture, model = read "b.png", read "paper.json"
    support.write(at "old.y4m", "old")
    for line, cause in pairs {
      ["extract a.png b.png"] = "must end in .npz", ["encode a.png b.png"] = "is a stream",
      ["compare a.png --model paper.json --output ./paper.json"] = "both an input and the output",
      ["decode two.266 old.y4m"] = "the pictures change from 64x64 at 8 bits to 48x32",
    } do
      assert.matches(cause, select(2, run("dttplus " .. line)), 1, true)
    end
    assert.same({ picture, model, "old" }, { read "b.png", read "paper.json", read "old.y4m" })
    assert.equal("", (run("ls -A | grep dttplus")))
  end)

  local it_with_converter = select(2, support.run("command -v rsvg-convert")) and it or pending
  it_with_converter("draws an inspection as PNG and PDF", function()
    succeeds("dttplus inspect two.266 --output drawn.png --output drawn.pdf")
    assert.same({ "\137PNG", "%PDF" }, { read("drawn.png"):sub(1, 4), read("drawn.pdf"):sub(1, 4) })
  end)

  it("ends with 130 after Ctrl-C", function()
    local _, err, code = run("mkfifo silent && PRELUDE=" .. quote [[
      local probe = require "dttplus.core".probe_picture
      require "dttplus.core".probe_picture = function(...)
        KILLER = io.popen("kill -INT $PPID")
        return probe(...)
      end]] .. " dttplus encode silent x.266")
    assert.same({ "dttplus encode: interrupted\n", 130 }, { err, code })
  end)

  it("ends the demo with a pretrained model's gain against a full preset #unsanitized", function()
    local name, preset, gain = succeeds("dttplus demo b.png a.png")
      :match('\nThe model "([%w-]+)" has [^\n]* "(%a+)" of (%S+) %%%.\n$')
    assert.not_equal("basic", preset)
    assert.near(dtt.compare(at "a.png", dtt.pretrained(name), { preset = preset }).bd_rate,
      tonumber(gain), 0.005)
  end)
end)

describe("another version of Lua", function()
  local _, is_present = support.run("command -v lua5.1")
  local it_if_present = is_present and it or pending
  it_if_present("is told to use 5.4", function()
    for _, script in ipairs { "bin/dttplus", "examples/study.lua", "examples/demo.lua" } do
      local output, succeeded =
        support.run("LUA_PATH='lua/?.lua;lua/?/init.lua' lua5.1 " .. script)
      assert.is_false(succeeded)
      assert.matches("needs Lua 5.4, but this is Lua 5.1; run it with lua5.4", output, 1, true)
    end
  end)
end)
