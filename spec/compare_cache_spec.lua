-- What `dtt.compare` reuses, and what it must not.
local clips = require "spec.support.clips"
local coding = require "spec.support.coding"
local core = require "dttplus.core"
local dtt = require "dttplus"
local lfs = require "lfs"
local refuses = require("spec.support.blocks").refuses
local support = require "spec.support"

local QPS = { 25, 35 }
local model, other = coding.model("lifting"), coding.model("dense")

local function points_in(folder)
  local paths = {}
  for name in lfs.dir(folder) do
    paths[#paths + 1] = name:find("%.point$") and folder .. "/" .. name or nil
  end
  table.sort(paths)
  return paths
end

-- Runs a comparison, and returns how many streams the core was asked to code, and its result.
local function counted(paths, tested, options)
  local measure, count = core.measure_points, 0
  core.measure_points = function(sources, points)
    count = count + #points
    return measure(sources, points)
  end
  options = options or {}
  options.qps = options.qps or QPS
  local ran, result = pcall(dtt.compare, paths, tested, options)
  core.measure_points = measure
  assert(ran, result)
  return count, result
end

-- Pictures that no other spec has left in this state's memory.
local seed = 7000
local function fresh(count)
  seed = seed + count
  return coding.scenes(seed - count, count, 48)
end

local function with_threads(threads, run)
  local before = dtt.configure().threads
  local function restore() dtt.configure { threads = before } end
  local _ <close> = setmetatable({}, { __close = restore })
  dtt.configure { threads = threads }
  run()
end

describe("an anchor in memory", function()
  it("is coded once for several models, and the printout says so", function()
    local scenes = fresh(2)
    local count, first = counted(scenes, model)
    assert.same({ 8, { anchor = 0, test = 0 } }, { count, first.reused })
    local again, second = counted(scenes, other)
    assert.same({ 4, { anchor = 4, test = 0 } }, { again, second.reused })
    assert.same(first.pictures[2].anchor, second.pictures[2].anchor)
    assert.matches("4 of 8 points were coded, and timed, by an earlier call", tostring(second))
    assert.equal(4, (counted(scenes, other)))
  end)

  it("is coded again when anything that decides it has changed", function()
    local path = support.folder() .. "/clip.y4m"
    local frame = clips.frame(16, 16, 7000)
    local function reused(samples, width, anchor)
      clips.y4m(path, width, 256 // width, "25:1", { samples })
      local options = { preset = "fast", anchor = anchor, qps = QPS }
      return coding.quietly(dtt.compare, path, model, options).reused.anchor
    end
    assert.equal(0, reused(frame, 16))
    assert.equal(2, reused(frame, 16))
    assert.equal(0, reused(frame:sub(1, -2) .. string.char(frame:byte(-1) ~ 1), 16))
    assert.equal(0, reused(frame, 32))
    assert.equal(0, reused(frame, 16, { tools = { mip = false } }))
    assert.equal(0, reused(frame, 16, { preset = "medium" }))
    assert.equal(0, reused(frame, 16, { model = other }))
    local build_id = core.build_id
    finally(function() core.build_id = build_id end)
    core.build_id = function() return "another build" end
    assert.equal(0, reused(frame, 16))
  end)

  it("tells apart two old models whose fingerprints ignore their rectangles", function()
    local old = {}
    for i, alpha in ipairs { 0.4, 1.6 } do
      local pair = coding.pair(dtt.graph { size = 8, alpha = alpha }, dtt.graph { size = 4 })
      old[i] = coding.load_edited(dtt.model { { transforms = pair } }, function(file)
        for _, mode in ipairs(file.sizes[1].modes) do
          mode.candidates, mode.list, mode.transposed = file.lists[mode.list], nil, nil
        end
        file.version, file.lists, file.tables, file.places, file.replaces = 1, nil, nil, nil, nil
      end)
    end
    assert.equal(old[1].fingerprint, old[2].fingerprint)
    assert.equal(4, (counted(fresh(1), old[1], { preset = "fast", anchor = { model = old[2] } })))
  end)

  it("is timed again at another thread count", function()
    local scenes = fresh(1)
    with_threads(1, function() counted(scenes, model) end)
    with_threads(2, function() assert.equal(4, (counted(scenes, other))) end)
  end)
end)

describe("a cache folder", function()
  it("lets a killed comparison go on where it stopped", function()
    local folder = support.folder()
    local path = clips.y4m(folder .. "/a.y4m", 48, 48, "25:1", { 7001, 7002 })
    -- The kill comes while this picture is being coded.
    local large, cache = folder .. "/large.pgm", folder .. "/new/cache"
    dtt.scene { width = 1024, height = 1024 }:save(large)
    local script = support.write(folder .. "/run.lua", ([[
      local dtt = require "dttplus"
      dtt.configure { threads = 1 }
      dtt.compare({ %q, %q }, false, { anchor = { tools = { mts = false } }, cache = %q })]])
      :format(path, large, cache))
    support.run(([[
      "$LUA" %s & child=$!
      for try in $(seq 3000); do
        [ "$(ls %s 2>/dev/null | grep -c point)" -ge 16 ] && break
        sleep 0.02
      done
      kill -9 $child; wait $child]]):format(support.quote(script), support.quote(cache)))
    assert.is_true(#points_in(cache) >= 16 and #points_in(cache) < 24)

    local options = { anchor = { tools = { mts = false } }, qps = { 22, 27, 32, 37 } }
    local _, whole = counted(path, false, options)
    options.cache = cache
    with_threads(3, function()
      local count, resumed = counted(path, false, options)
      assert.same({ 0, { anchor = 8, test = 8 } }, { count, resumed.reused })
      assert.same(whole.sequences[1].test, resumed.sequences[1].test)
      assert.equal(whole.bd_rate, resumed.bd_rate)
    end)
  end)

  it("codes again only the pair of a point that is cut short or changed", function()
    local scenes, cache = fresh(2), support.folder()
    local _, first = counted(scenes, model, { cache = cache })
    local paths = points_in(cache)
    assert.equal(8, #paths)
    -- At another thread count nothing comes from memory, and a pair is timed again as a whole.
    local edits = { function(bytes) return bytes:sub(1, 40) end, function() return "" end,
      function(bytes) return bytes:sub(1, 22) .. "?" .. bytes:sub(24) end }
    for i, edit in ipairs(edits) do
      local whole = support.read(paths[i])
      support.write(paths[i], edit(whole))
      with_threads(100 + i, function()
        local warned, count, again = support.warnings(function()
          return counted(scenes, model, { cache = cache })
        end)
        assert.matches("1 damaged file", warned)
        assert.same({ 2, first.bd_rate }, { count, again.bd_rate })
      end)
      support.write(paths[i], whole)
      for _, path in ipairs(points_in(cache)) do
        if path:sub(-14) ~= paths[1]:sub(-14) then os.remove(path) end
      end
    end
  end)

  it("gets an anchor that came from memory too", function()
    local scenes, cache = fresh(1), support.folder()
    counted(scenes, model)
    assert.equal(2, (counted(scenes, other, { cache = cache })))
    with_threads(99, function() assert.equal(0, (counted(scenes, other, { cache = cache }))) end)
  end)

  it("must be a folder", function()
    local file = support.write(support.folder() .. "/file", "")
    refuses("must name a folder", dtt.compare, fresh(1), model, { cache = file })
    refuses("cannot make the folder", dtt.compare, fresh(1), model, { cache = file .. "/below" })
  end)
end)
