local coding = require "spec.support.coding"
local core = require "dttplus.core"
local dtt = require "dttplus"
local refuses = require("spec.support.blocks").refuses
local support = require "spec.support"

local function graph(weight, node)
  return dtt.graph { size = 8, alpha = weight, node = node }
end

-- A model with a mode for each {row graph, column graph}, counting from 2.
local function model_of(...)
  local entries = {}
  for i, graphs in ipairs { ... } do
    entries[i] = { size = 8, modes = i + 1, transforms = coding.pair(graphs[1], graphs[2]) }
  end
  return dtt.model(entries)
end

local function load_edited(model, edit)
  local contents = core.decode_json(coding.saved(model))
  edit(contents)
  return dtt.load(support.write(support.folder() .. "/m.json", core.encode_json(contents)))
end

describe("dtt.model", function()
  it("gives each mode its candidates, and none to the others", function()
    local first, second = coding.pair(graph(0.3)), coding.pair(graph(2))
    local model = dtt.model { { 8, { 1, 200 }, { first, second } } }
    assert.is_true(rawequal(second, model:transforms(8, 200)[2]))
    assert.same({}, model:transforms(8, 2))
    assert.same({}, model:transforms(16, 1))
    assert.same({ 1, 200 }, model.modes["8x8"])
    assert.has_error(function() model.index = "tree" end)
  end)

  it("refuses a mode twice, and a transform of another size", function()
    local entry = { size = 8, modes = 3, transforms = coding.pair(graph(1)) }
    refuses("mode 3 of 8x8 is in two entries", dtt.model, { entry, entry })
    refuses('"size" is given by name and by position', dtt.model,
      { { 16, size = 8, transforms = dtt.mts(8) } })
    refuses("is 4x4, but the entry is 8x8", dtt.model, { { size = 8, transforms = dtt.mts(4) } })
  end)
end)

describe("model:cost", function()
  it("counts one sep-KLT as 2 n^2 bytes", function()
    local model = dtt.model { { transforms = coding.pair(graph(0.3), graph(0.6)) } }
    assert.equal(2 * 8 * 8 * 8, model:cost()["8x8"].bits)
  end)

  it("counts shared kernels once, and the tables that share them", function()
    local a, b, c = graph(0.3), graph(0.6), graph(1.5)
    local model = model_of({ a, b }, { b, a }, { a, c }, { a, b }):integer()
    local costs = { a:integer():cost(), b:integer():cost(), c:integer():cost() }
    -- Two lists of two 2-bit kernel numbers; four modes, each with a list and a flip.
    local cost = model:cost()["8x8"]
    assert.equal(costs[1].bits + costs[2].bits + costs[3].bits + 2 * 2 * 2 + 4 * 2, cost.bits)
    local uses = {}
    for i, k in ipairs { 1, 2, 2, 1, 1, 3, 1, 2 } do uses[i] = costs[k].multiplies end
    table.sort(uses)
    assert.same({ min = uses[1], median = (uses[4] + uses[5]) / 2, max = uses[8] }, cost.multiplies)
  end)
end)

describe("model:integer", function()
  it("makes what graph:integer makes, and warns once of skewed kernels", function()
    local model = model_of({ graph(0.4), graph(3) }, { graph(4), graph(3) })
    local warned, sparse = support.warnings(function() return model:integer() end)
    assert.matches("^3 of 4 kernels are far from orthogonal[^\n]*$", warned)
    assert.matches("2 of 3 kernels are far", (support.warnings(function()
      load_edited(sparse, function() end)
    end)))
    assert.same(graph(0.4):integer():matrix(), sparse:transforms(8, 2)[1].row:matrix())
    assert.equal("lifting", sparse:integer { form = "lifting" }:transforms(8, 3)[1].column.form)
    assert.equal("dense", model:transforms(8, 2)[1].row.form)
  end)
end)

describe("model:cluster", function()
  it("keeps a self-loop at the far end apart from one at the first node", function()
    local flat = graph(0.1)
    local model = model_of({ graph(1.0), flat }, { graph(1.1, 8), flat }, { graph(1.4), flat },
      { graph(1.5, 8), flat }):cluster(2)
    for mode, expected in pairs { [2] = { 1.2, 1 }, [4] = { 1.2, 1 }, [3] = { 1.3, 8 } } do
      local centre = model:transforms(8, mode)[1].row.graph
      assert.near(expected[1], centre.weight, 1e-12)
      assert.equal(expected[2], centre.node)
    end
  end)

  it("keeps the integer form, and takes more groups than modes", function()
    local model = model_of({ graph(0.2), graph(0.3) }, { graph(0.4), graph(0.3) })
      :integer { form = "lifting", multiplies = 9 }
    local centre = model:cluster(1):transforms(8, 3)[1].row
    assert.equal("lifting", centre.form)
    assert.is_true(centre:cost().multiplies <= 9)
    assert.equal(model.fingerprint, model:cluster(100).fingerprint)
  end)

  it("groups by angle, with planar and DC apart", function()
    local entries = {}
    for mode = 0, 66 do entries[mode + 1] = { 8, mode, coding.pair(graph(0.1 + mode % 7 / 4)) } end
    local model, starts = dtt.model(entries):cluster(6, { by = "angle" }), {}
    for mode = 1, 66 do
      if not rawequal(model:transforms(8, mode)[1], model:transforms(8, mode - 1)[1]) then
        starts[#starts + 1] = mode
      end
    end
    assert.same({ 2, 15, 28, 41, 54 }, starts)
  end)

  it("gives a group without graphs one member's transforms", function()
    local best = dtt.pretrained()
    local clustered, own, lists = best:cluster(3), {}, {}
    for mode = 0, 66 do own[best:transforms(8, mode)[1]] = true end
    for mode = 0, 66 do
      local first = clustered:transforms(8, mode)[1]
      assert.is_true(own[first])
      lists[first], lists[#lists + 1] = true, not lists[first] and first or nil
    end
    assert.equal(3, #lists)
    assert.is_true(clustered:cost()["8x8"].bits < best:cost()["8x8"].bits)
  end)
end)

describe("a model file", function()
  local mixed = coding.model("sparse", "lifting", "tree")

  it("opens as it was saved", function()
    for _, model in ipairs { mixed, coding.model("dense"), dtt.pretrained("paper") } do
      local saved = coding.saved(model)
      local loaded = dtt.load(support.write(support.folder() .. "/any name", saved))
      assert.equal(model.fingerprint, loaded.fingerprint)
      assert.is_true(saved == coding.saved(loaded))
    end
  end)

  it("never derives its tables again", function()
    local loaded = load_edited(mixed, function(file) file.kernels[1].graph.alpha = 3 end)
    assert.equal(3, loaded:transforms(4, 0)[1].row.graph.alpha)
    assert.equal(mixed.fingerprint, loaded.fingerprint)
  end)

  for words, edit in pairs {
    ["format version 3, which is newer"] = function(file) file.version = 3 end,
    ["not a dttplus file"] = function(file) file.format = nil end,
    ["kernel 1: "] = function(file) file.kernels[1].diagonal[1] = 256 end,
    ["rotation 1 is out of range"] = function(file) file.kernels[2].rotations[1][3] = 200 end,
    ["candidate 1 of mode 0 of 4x4"] = function(file)
      file.sizes[1].modes[1].candidates[1][1] = 3
    end,
    ["mode 0 of 4x4 comes twice"] = function(file) file.sizes[1].modes[2].mode = 0 end,
    ['field "sizes" is missing'] = function(file) file.sizes = nil end,
  } do
    it("is refused with: " .. words, function() refuses(words, load_edited, mixed, edit) end)
  end

  it("is refused with a null in place of any field", function()
    local saved, path = coding.saved(dtt.pretrained("paper")), support.folder() .. "/model.json"
    for _, name in ipairs { "alpha", "beta", "node", "base", "tune", "blocks", "index" } do
      local edited = saved:gsub('("' .. name .. '":)[^,}]*', "%1null", 1)
      refuses(('field "%s" is null'):format(name), dtt.load, support.write(path, edited))
    end
  end)

  it("is refused for too many kernels, however their key is spelt", function()
    for _, key in ipairs { "kernels", "kern\\u0065ls" } do
      refuses("16385 kernels", dtt.load, support.write(support.folder() .. "/model.json",
        ('{"format":"dttplus-model","version":1,"index":"tree","sizes":[],"%s":[%s]}')
          :format(key, ("{}"):rep(16385, ","))))
    end
  end)

  it("is refused when it is cut, empty or Lua", function()
    local path = support.folder() .. "/model.json"
    refuses(path, dtt.load, support.write(path, coding.saved(mixed):sub(1, 500)))
    refuses("empty", dtt.load, support.write(path, ""))
    refuses("starts neither with", dtt.load, support.write(path, "// mine\n{}"))
    refuses("not a saved model", dtt.load, support.write(path, "os.exit(3)"))
  end)
end)

describe("dtt.pretrained", function()
  local DCT2 = { ["4x4"] = 6, ["8x8"] = 22, ["16x16"] = 86, ["32x32"] = 342 }

  it("keeps within the DCT-2's multiplies, and compact within two sep-KLTs", function()
    for _, name in ipairs { "best", "compact" } do
      for size, cost in pairs(dtt.pretrained(name):cost()) do
        assert.is_true(cost.multiplies.max <= DCT2[size])
        local side = tonumber(size:match("%d+"))
        assert.is_true(name == "best" or cost.bits <= 2 * 2 * side * side * 8, size)
      end
    end
  end)

  it("keeps the models for the full presets within their budgets", function()
    for name, limits in pairs { vvc = { 512, 36 }, ["vvc-compact"] = { 64, 8 } } do
      local model = dtt.pretrained(name)
      local cost = model:cost().total
      assert.equal(16, #model.sizes)
      assert.is_true(cost.bytes <= 1024 * limits[1], name)
      assert.is_true(cost.multiplies_per_sample.max <= limits[2], name)
    end
  end)

  it("saves bits against all of VVC's tools, with no warning #unsanitized", function()
    local scenes = coding.scenes(1, 2, 160)
    for _, name in ipairs { "vvc", "vvc-compact" } do
      local warnings, comparison = support.warnings(function()
        return dtt.compare(scenes, dtt.pretrained(name), { preset = "medium", qps = { 22, 27 } })
      end)
      assert.equal("", warnings)
      assert.is_true(comparison.bd_rate < -0.5, name .. " " .. comparison.bd_rate)
    end
  end)

  it("has the paper's recipe in six clusters", function()
    local paper = dtt.pretrained("paper")
    assert.equal("rdot", paper.method)
    assert.equal("sparse", paper:transforms(16, 18)[1].row.form)
    assert.is_true(paper:cost()["16x16"].kernels <= 12)
  end)

  it("ranks best, compact and paper on a picture that none has seen", function()
    local scene, gains = dtt.scene { width = 384, height = 256 }, {}
    for i, name in ipairs { "best", "compact", "paper" } do
      gains[i] = dtt.compare(scene, dtt.pretrained(name)).bd_rate
    end
    assert.is_true(gains[1] < gains[2] and gains[2] < gains[3], table.concat(gains, " "))
  end)
end)
