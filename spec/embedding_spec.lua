-- The library as a guest in another program, and within limits on memory.
local support = require "spec.support"

local function host(...)
  local words = { '"$BUILD"/spec/host' }
  for _, word in ipairs { ... } do words[#words + 1] = support.quote(word) end
  local output, succeeded = support.run(table.concat(words, " "))
  assert(succeeded, output)
  return output
end

local LOAD = 'dtt = require "dttplus"; dtt.configure { threads = 3 }'
local WORK = [[
  local picture = dtt.scene { width = 128, height = 128 }
  local set = dtt.extract(picture, { sizes = 8, qps = { 27, 37 } })
  print(dtt.encode(picture) .. tostring(set) == expected)
]]
local EXPECT = WORK:gsub("print%((.*) == expected%)", "expected = %1")

describe("two Lua states in one process", function()
  it("have their own settings", function()
    assert.equal("3\ttrue\n", host("a", LOAD,
      "b", 'require("dttplus").configure { threads = 1, simd = "none", warnings = false }',
      "a", "local now = dtt.configure(); print(now.threads, now.warnings)"))
  end)

  it("work at the same time, on two threads", function()
    local output = host("both", LOAD, "both", EXPECT, "both", WORK)
    assert.equal("truetrue", (output:gsub("\n", "")))
  end)

  it("go on when the other closes", function()
    assert.equal("true\n", host("a", LOAD, "b", LOAD, "both", EXPECT, "close", "a", "b", WORK))
  end)

  it("can load the library again after the last one closed", function()
    assert.equal("true\n", host("a", LOAD, "a", EXPECT, "close", "a", "b", LOAD, "b", EXPECT,
      "b", WORK))
  end)

  it("leave the module loaded, for its thread-local storage", function()
    local maps = io.open("/proc/self/maps")
    if not maps then return pending("the module stays loaded: needs /proc") end
    maps:close()
    assert.matches("dttplus/core%.so", host("a", LOAD, "close", "a",
      "b", 'local maps <close> = io.open("/proc/self/maps"); print(maps:read("a"))'))
  end)
end)

describe("threads", function()
  local function run_after(setup, code)
    local output, succeeded = support.run(setup .. ' "$LUA" -e ' .. support.quote(code))
    assert(succeeded, output)
    return output
  end

  it("work in a forked child, and in its parent afterwards", function()
    assert.equal("true\ntrue\n", host("a", LOAD, "a", EXPECT, "fork", WORK, "a", WORK))
  end)

  it("leave their work to the others when they cannot start", function()
    assert.equal("true\ntrue\nthreads were refused\n", host("a", LOAD, "a", EXPECT,
      "threads", "1", "a", WORK, "threads", "0", "a", WORK))
  end)

  it("number OMP_NUM_THREADS at first, if that is a count", function()
    local show = 'io.write(require("dttplus").configure().threads)'
    local cores = run_after("OMP_NUM_THREADS=", show)
    for setting, expected in pairs { ["7"] = "7", ["5,2"] = "5", ["99999999999"] = "1024",
      ["0"] = cores, ["-3"] = cores, many = cores } do
      assert.equal(expected, run_after("OMP_NUM_THREADS=" .. setting, show))
    end
  end)

  it("give one thread's results within limits on memory and stack #unsanitized", function()
    local workflow = [[
      local dtt = require "dttplus"
      dtt.configure { threads = tonumber(os.getenv("THREADS")), warnings = false }
      local picture = dtt.scene { width = 128, height = 128 }
      local set = dtt.extract(picture, { qps = { 27, 37 }, samples = 4 })
      local model = dtt.train(set, { samples = 4, rounds = 1, kernels = 4, candidates = 2 })
      local paper = dtt.train(set, { method = "rdot" }):cluster(2):integer()
      print(dtt.evaluate(set, paper):csv(), dtt.compare(picture, model).bd_rate)
      print(dtt.decode(dtt.encode(picture)), #dtt.graph({ size = 256, alpha = 1 }):basis())]]
    -- With one thread, all the work is on the stack whose size docs/install.md gives.
    local expected = run_after("ulimit -s 512 && THREADS=1", workflow)
    for _, limit in ipairs { "-v 500000", "-d 100000" } do
      assert.equal(expected,
        run_after("ulimit " .. limit .. " && OMP_STACKSIZE=16K THREADS=1024", workflow))
    end
  end)
end)

describe("a model that is far too deep or too long #unsanitized", function()
  local function list(item, count) return "[" .. item:rep(count, ",") .. "]" end
  for cause, field in pairs {
    ["limit of 64 levels"] = '"kernels":' .. ("["):rep(2000) .. ("]"):rep(2000),
    ["2400000 kernels; the limit is 16384"] = '"kernels":' .. list("{}", 2400000),
    ["262144 may be lists or objects"] = '"sizes":' .. list('{"size":8,"modes":[]}', 300000),
    ["limit of 2097152 members"] = '"kernels":[{"order":' .. list("0", 3000000) .. "}]",
    ["empty, or nearly so"] = '"kernels":' .. list('{"matrix":' .. list("[ ]", 999) .. "}", 999),
  } do
    it("is refused within 100 MB and a small stack: " .. cause, function()
      local path = support.write(support.folder() .. "/model.json",
        '{"format":"dttplus-model","version":1,' .. field .. "}")
      local code = ('print(pcall(require("dttplus").load, %q))'):format(path)
      assert.matches("^false\t.*" .. cause,
        (support.run('ulimit -v 100000 && ulimit -s 160 && "$LUA" -e ' .. support.quote(code))))
    end)
  end
end)

-- AddressSanitizer needs terabytes of address space.
describe("with 400 MB of address space #unsanitized", function()
  local function limited(code)
    local output, succeeded = support.run("ulimit -v 400000 && "
      .. '"$LUA" -e ' .. support.quote('dtt = require "dttplus"; dtt.configure { threads = 1 }; '
      .. code))
    assert(succeeded, output)
    return output
  end

  local function with_picture(code)
    local path = support.write(support.folder() .. "/flat.pgm",
      "P5 4096 2048 255\n" .. ("x"):rep(4096 * 2048))
    return limited(("local path = %q; %s"):format(path, code))
  end

  it("a loop makes and drops a gigabyte of pictures", function()
    assert.equal("4096\n", with_picture [[
      for _ = 1, 64 do width = dtt.picture(path).width end
      print(width)]])
  end)

  it("a loop makes and drops a gigabyte of blocks", function()
    assert.equal("8192\n", limited [[
      local row, block, indices = {}, {}, {}
      for i = 1, 32 do row[i], block[i] = i, row end
      for i = 1, 8192 do indices[i] = 1 end
      local one = dtt.blocks { block }
      for _ = 1, 64 do count = #one:select(indices) end
      print(count)]])
  end)

  it("a loop that keeps them gets an error, and the state goes on", function()
    local output = with_picture [[
      local kept = {}
      print(pcall(function() for i = 1, 64 do kept[i] = dtt.picture(path) end end))
      kept = nil
      print(dtt.picture(path).width)]]
    assert.matches("^false\t.*not enough memory.*\n4096\n$", output)
  end)
end)
