-- Training by the method "pool".
local coding = require "spec.support.coding"
local dtt = require "dttplus"
local refuses = require("spec.support.blocks").refuses
local support = require "spec.support"

local function unit(vector)
  local square = 0
  for _, value in ipairs(vector) do square = square + value * value end
  for i, value in ipairs(vector) do vector[i] = value / math.sqrt(square) end
  return vector
end

local function pattern(width, height, value_at)
  local vector = {}
  for i = 0, width * height - 1 do vector[i + 1] = value_at(i % width, i // width) end
  return unit(vector)
end

-- Blocks of mode 7 that are one of the patterns each, at a random strength, with a little noise.
local function planted(width, height, patterns)
  math.randomseed(width * height)
  local blocks, modes = {}, {}
  for b = 1, 600 do
    local vector, strength = patterns[b % #patterns + 1], math.random(150, 300) * (-1) ^ (b // 2)
    blocks[b], modes[b] = {}, 7
    for y = 1, height do
      blocks[b][y] = {}
      for x = 1, width do
        blocks[b][y][x] = math.floor(strength * vector[(y - 1) * width + x]) + math.random(-6, 7)
      end
    end
  end
  return dtt.residuals { blocks = blocks, modes = modes }
end

-- The largest share of a pattern's energy that one coefficient of a candidate takes.
local function best_match(transforms, vector)
  local best = 0
  for _, transform in ipairs(transforms) do
    for _, row in ipairs(transform:matrix()) do
      local product = 0
      for i, value in ipairs(vector) do product = product + value * row[i] end
      best = math.max(best, product * product)
    end
  end
  return best
end

local function forms_of(model)
  local forms = {}
  for _, size in ipairs(model.sizes) do
    for _, mode in ipairs(model.modes[size]) do
      for _, transform in ipairs(model:transforms(size, mode)) do forms[transform.form] = true end
    end
  end
  return forms
end

describe("a pool finds the patterns that its blocks were made of", function()
  local function ridge(slope)
    return function(x, y) return math.max(1.5 - math.abs(y - 1.5 - slope * (x - 3.5)), 0) - 0.3 end
  end
  local ridges = { pattern(8, 4, ridge(0.5)), pattern(8, 4, ridge(-0.5)) }
  local bar = pattern(8, 4, function(x, y) return (x == 2 and 1 or -0.2) * (y - 0.7) end)

  for _, case in ipairs { { "dense", 36, ridges }, { "lifting", 8, ridges },
    { "separable", 0, { bar } } } do
    local form, multiplies, patterns = table.unpack(case)
    it("in the form " .. form, function()
      local model = dtt.train(planted(8, 4, patterns),
        { method = "pool", candidates = 2, rounds = 8, multiplies_per_sample = multiplies })
      assert.is_true(forms_of(model)[form])
      assert.is_true(model:cost().total.multiplies_per_sample.max <= multiplies)
      for _, vector in ipairs(patterns) do
        assert.is_true(best_match(dtt.mts("8x4"), vector) < 0.6)
        assert.near(1, best_match(model:transforms("8x4", 7), vector), 0.03)
        -- Mode 61 of the transposed shape is the mirror of mode 7.
        local transposed = pattern(4, 8, function(x, y) return vector[x * 8 + y + 1] end)
        assert.near(1, best_match(model:transforms("4x8", 61), transposed), 0.03)
      end
    end)
  end
end)

describe("a pool from a full preset", function()
  local SMALL = { "4x4", "8x4", "4x8", "8x8" }
  local set, other, model

  local function train(from, options)
    for name, value in pairs { candidates = 4, rounds = 4, sizes = SMALL } do
      if options[name] == nil then options[name] = value end
    end
    return dtt.train(from, options)
  end

  setup(function()
    local options = { preset = "fast", qps = { 27, 32 } }
    set = dtt.extract(dtt.scene { width = 256, height = 192, seed = 1 }, options)
    other = dtt.extract(dtt.scene { width = 256, height = 192, seed = 2 }, options)
    for i = #SMALL, 1, -1 do
      if not set:counts()[SMALL[i]] then table.remove(SMALL, i) end
    end
    model = train(set, {})
  end)

  it("is the default there, and gives every mode a list, and planar a longer one", function()
    assert.same({ "pool", "tree", false }, { model.method, model.index, model.replaces })
    assert.same({ 67, 4 }, { #model.modes["8x8"], #model:transforms(8, 66) })
    assert.is_true(#model:transforms(8, 0) > 4)
    local basic = dtt.extract(dtt.scene { width = 64, height = 64 }, { sizes = 8 })
    assert.equal("search", dtt.train(basic, { kernels = 4, rounds = 0 }).method)
  end)

  it("saves bits on another picture #unsanitized", function()
    local sets =
      { set, other, dtt.extract(coding.scenes(4, 8, 256), { preset = "fast", qps = { 27 } }) }
    local comparison = dtt.compare(dtt.scene { width = 256, height = 192, seed = 3 },
      dtt.train(sets, { candidates = 8, rounds = 4 }), { preset = "fast", qps = { 27, 32 } })
    assert.is_true(comparison.bd_rate < -0.5, comparison.bd_rate)
  end)

  it("codes pictures that decode, also after saving, and in place of MTS and LFNST", function()
    local picture = dtt.scene { width = 64, height = 64, seed = 3 }
    for _, each in ipairs { model, train(set, { replaces = true, multiplies_per_sample = 8 }) } do
      local stream, coded = dtt.encode(picture, { preset = "fast", model = each })
      local loaded = coding.reloaded(each)
      assert.equal(each.replaces, loaded.replaces)
      assert.is_true(dtt.decode(stream, { model = loaded }):samples() == coded:samples())
      assert.matches("candidate", dtt.inspect(stream, { model = loaded }):csv())
    end
  end)

  it("keeps within any budget of memory and multiplies", function()
    math.randomseed(5)
    for _ = 1, 12 do
      local options = { memory = math.random(14, 40), multiplies_per_sample = math.random(0, 3) ^ 3,
        candidates = math.random(3), rounds = 0, samples = 20 }
      options.sizes = table.move(set.sizes, 1, math.random(3, 8), 1, {})
      local cost = dtt.train(set, options):cost().total
      assert.is_true(cost.bytes <= 1024 * options.memory, cost.bytes)
      assert.is_true(cost.multiplies_per_sample.max <= options.multiplies_per_sample)
    end
  end)

  it("spends a tight budget on rotations, and most of it", function()
    local tight = train(set, { memory = 5, rounds = 0 })
    assert.is_true(forms_of(tight).lifting)
    assert.near(0.85, tight:cost().total.bytes / (5 * 1024), 0.15)
  end)

  it("is the same at every SIMD level and thread count, and from shards", function()
    local function small(shard)
      return train(set, { rounds = 2, samples = 12, memory = 9, shard = shard })
    end
    local whole = small().fingerprint
    support.each_setting(function(label) assert.equal(whole, small().fingerprint, label) end)
    local parts = { coding.reloaded(small { 2, 2 }), small { 1, 2 } }
    assert.equal(whole, dtt.merge(parts).fingerprint)
  end)

  it("goes on from a saved model, within its budgets, and remembers its pictures", function()
    local start = coding.reloaded(train(set, { memory = 6, replaces = true }))
    local further = dtt.train(other, { start = start, rounds = 2 })
    assert.is_true(further.replaces and further.fingerprint ~= start.fingerprint)
    assert.is_true(further:cost().total.bytes <= 6 * 1024)
    assert.matches("training and test share", (support.warnings(function()
      dtt.evaluate(set, further, { sizes = 8, samples = 4 })
    end)))
  end)

  it("refuses what it cannot honour", function()
    refuses("KiB or more", train, set, { memory = 1 })
    refuses('"kernels" does not apply', train, set, { kernels = 8 })
    refuses('"memory" does not apply', train, set, { method = "search", memory = 64 })
    refuses("several sets", train, { set, other }, { method = "search" })
    refuses('as method = "pool" made it', train, set, { start = dtt.pretrained("paper") })
    refuses('"start"', train, set, { start = model, method = "search" })
    refuses('must be that of "start"', train, set, { start = model, candidates = 5 })
    local flat = { { 1, 0, 0, 0 }, { 0, 0, 0, 0 }, { 0, 0, 0, 0 }, { 0, 0, 0, 0 } }
    refuses("label 67", dtt.train, dtt.residuals { { flat }, { 67 } }, { method = "pool" })
    refuses("nothing to learn", dtt.train, dtt.residuals { { flat }, { 0 } }, { method = "pool" })
  end)
end)
