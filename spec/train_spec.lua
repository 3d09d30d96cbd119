local coding = require "spec.support.coding"
local dtt = require "dttplus"
local refuses = require("spec.support.blocks").refuses
local support = require "spec.support"

local DCT2 = { [4] = 6, [8] = 22, [16] = 86, [32] = 342 }

-- A set of Gaussian blocks from {mode, count, row graph, column graph} for each mode.
local function set_of(seed, ...)
  local blocks, modes = {}, {}
  for i, part in ipairs { ... } do
    for _, block in ipairs(coding.field(part[2], part[3], part[4], seed + i)) do
      blocks[#blocks + 1], modes[#modes + 1] = block, part[1]
    end
  end
  return dtt.residuals { blocks = blocks, modes = modes }
end

local function graph(size, weight, node)
  return dtt.graph { size = size, alpha = weight * 0.002, beta = 0.002, node = node }
end

local function quick(options)
  options.kernels, options.rounds = options.kernels or 6, options.rounds or 2
  return options
end

local scenes = dtt.extract(coding.scenes(1, 2, 96), { sizes = { 4, 8 }, samples = 12 })

describe("dtt.train by RDOT", function()
  local inner, flat = graph(8, 3, 4), graph(8, 0.1)
  local set = set_of(1, { 18, 600, inner, flat }, { 19, 3, inner, flat })

  it("finds the graphs that made the blocks", function()
    local learned = dtt.train(set, { method = "rdot" }):transforms(8, 18)[1]
    assert.equal(4, learned.row.graph.node)
    assert.near(3, learned.row.graph.weight, 1.2)
    assert.is_true(learned.column.graph.weight < 0.4)
  end)

  it("borrows from neighbours and the transposed twin, and says so", function()
    local model = dtt.train(set, { method = "rdot" })
    assert.is_nil(model.borrowed["8x8"][18])
    assert.same({ 18 }, model.borrowed["8x8"][19])
    assert.same({ 18 }, model.borrowed["8x8"][50])
    assert.same({ 600, 3, 0 }, { table.unpack(model.blocks["8x8"], 18, 20) })
    assert.equal(4, model:transforms(8, 50)[1].column.graph.node)
    assert.same({ 18, 19 }, dtt.train(set, { method = "rdot", borrow = false }).modes["8x8"])
  end)

  it("learns each cluster again from its own blocks", function()
    local mixed = set_of(2, { 100, 300, inner, flat }, { 101, 300, inner, flat },
      { 102, 300, flat, inner })
    local model = dtt.train(mixed, { method = "rdot" }):cluster(2, { set = mixed })
    assert.same({ 101 }, model.borrowed["8x8"][100])
    assert.is_true(rawequal(model:transforms(8, 100)[1], model:transforms(8, 101)[1]))
    assert.equal(4, model:transforms(8, 102)[1].column.graph.node)
  end)
end)

describe("clustering a trained model", function()
  local inner, flat = graph(8, 3, 4), graph(8, 0.1)
  local set = set_of(2, { 100, 90, inner, flat }, { 101, 90, flat, inner },
    { 102, 90, inner, flat })

  it("groups a sep-KLT by shape where its labels have no angle", function()
    local model = dtt.train(set, { method = "klt" }):cluster(2)
    assert.is_true(rawequal(model:transforms(8, 100)[1], model:transforms(8, 102)[1]))
    assert.is_false(rawequal(model:transforms(8, 100)[1], model:transforms(8, 101)[1]))
  end)

  it("keeps the form of a model put together from integer kernels", function()
    local pair = coding.pair(flat:integer { form = "lifting" })
    local by_hand = dtt.model { { 8, { 100, 101 }, pair } }
    assert.equal("lifting", by_hand:cluster(1, { set = set }):transforms(8, 100)[1].row.form)
  end)

  it("warns of a set of another depth", function()
    local deep = dtt.residuals({ coding.field(20, inner, flat, 1), 100 }, { depth = 10 })
    assert.matches("trained at 8 bits, and the set has 10", (support.warnings(function()
      dtt.train(set, { method = "rdot" }):cluster(1, { set = deep })
    end)))
  end)
end)

describe("model:cluster with a set", function()
  it("leaves a group its centre, with no warning, where its blocks teach nothing", function()
    local transform = coding.pair(graph(8, 0.7))
    local model = dtt.model { { modes = 5, transforms = transform } }
    local warned, clustered = support.warnings(function()
      return model:cluster(1, { set = set_of(1, { 5, 1, graph(8, 1), graph(8, 1) }) })
    end)
    assert.equal("", warned)
    assert.equal(model.fingerprint, clustered.fingerprint)
  end)
end)

describe("dtt.train by search", function()
  for _, shape in ipairs { { 8, 8 }, { 16, 4 }, { 32, 32 } } do
    local width, height = table.unpack(shape)
    it(("gains on unseen %dx%d blocks, within the budget"):format(width, height), function()
      local part = { 200, 12800 // (width * height) + 20,
        graph(width, 3, width // 2), graph(height, 3) }
      if width == 32 then
        part[3], part[4] = dtt.graph { size = 32, alpha = 0.2, beta = 0.05, node = 12 },
          dtt.graph { size = 32, alpha = 0.2, beta = 0.05 }
      end
      local model = dtt.train(set_of(1, part), quick { kernels = 12 })
      local size = width .. "x" .. height
      assert.equal(4, #model:transforms(size, 200))
      for _, each in ipairs(model:transforms(size, 200)) do
        assert.equal("lifting", each.row.form)
        assert.is_true(each.row:cost().multiplies <= DCT2[width])
        assert.is_true(each.column:cost().multiplies <= DCT2[height])
      end
      assert.is_true(dtt.evaluate(set_of(50, part), model)[size].bd_rate < -0.5)
    end)
  end

  it("gains from tuning the rotations on the data", function()
    local part = { 200, 400, graph(8, 30, 6), graph(8, 30, 6) }
    local train, test, gains = set_of(1, part), set_of(50, part), {}
    for rounds = 0, 12, 12 do
      local model = dtt.train(train, { candidates = 1, kernels = 4, rounds = rounds })
      gains[rounds] = dtt.evaluate(test, model)["8x8"].bd_rate
    end
    assert.is_true(gains[12] < gains[0] - 0.5)
  end)

  it("gives twins each other's transposes, and keeps to a smaller budget", function()
    local model = dtt.train(scenes, quick { sizes = 8, multiplies = 0.5, candidates = 2 })
    assert.is_true(model:cost()["8x8"].multiplies.max <= 11)
    assert.is_true(rawequal(model:transforms(8, 18)[2].row, model:transforms(8, 50)[2].column))
    assert.equal(2, #model:cluster(2, { set = scenes }):transforms(8, 66))
  end)
end)

describe("dtt.train", function()
  for _, method in ipairs { "rdot", "klt", "search" } do
    local function options(more)
      more.method = method
      return method == "search" and quick(more) or more
    end

    it(("by %s gives one model at any setting, and from shards"):format(method), function()
      local whole = coding.saved(dtt.train(scenes, options {}))
      support.each_setting(function(label)
        assert.is_true(whole == coding.saved(dtt.train(scenes, options {})), label)
      end)
      local parts = {}
      for i = 1, 3 do
        parts[i % 3 + 1] = support.folder() .. "/part.json"
        dtt.train(scenes, options { shard = { i, 3 } }):save(parts[i % 3 + 1])
      end
      assert.is_true(whole == coding.saved(dtt.merge(parts)))
      refuses("shard 3 of 3 is missing", dtt.merge, { parts[2], parts[3] })
      refuses("shard 1 of 3 is given twice", dtt.merge, { parts[2], parts[2], parts[3] })
      parts[1] = dtt.train(scenes, options { shard = { 3, 3 }, seed = 2 })
      refuses('"seed"', dtt.merge, parts)
    end)

    it(("by %s copes with blocks that teach nothing"):format(method), function()
      local zeros = { 0, 0, 0, 0 }
      local block = { zeros, zeros, zeros, zeros }
      for _, blocks in ipairs { { block }, { block, block } } do
        local set = dtt.residuals { blocks }
        if method == "search" then -- which then keeps the kernels that it starts from
          assert.is_true(dtt.train(set, options {}):transforms(4, 0)[1].row:quality().norm < 0.02)
        else
          refuses("nothing to learn", coding.quietly, dtt.train, set, options {})
        end
      end
    end)
  end

  it('takes cost = "rd" for the search, which always uses it', function()
    assert.equal(dtt.train(scenes, quick { sizes = 4 }).fingerprint,
      dtt.train(scenes, quick { sizes = 4, cost = "rd" }).fingerprint)
  end)

  it("refuses an option that the method would ignore, and a size that the set lacks", function()
    refuses('"tolerance" does not apply', dtt.train, scenes, { tolerance = 0.5 })
    refuses("no blocks of 16x16", dtt.train, scenes, { sizes = 16 })
  end)
end)
