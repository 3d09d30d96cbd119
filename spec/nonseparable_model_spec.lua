local coding = require "spec.support.coding"
local core = require "dttplus.core"
local dtt = require "dttplus"
local matrix = require "spec.support.matrix"
local nonseparable = require "spec.support.nonseparable"
local numpy = require "spec.support.numpy"
local refuses = require("spec.support.blocks").refuses
local support = require "spec.support"

local SIZES = { { 4, 4 }, { 8, 4 }, { 8, 8 }, { 16, 8 }, { 32, 16 } }

local function load_edited(saved, edit)
  local contents = core.decode_json(saved)
  edit(contents)
  return dtt.load(support.write(support.folder() .. "/m.json", core.encode_json(contents)))
end

describe("a model with non-separable candidates", function()
  local joined, replacing
  setup(function()
    joined = nonseparable.model(SIZES)
    replacing = nonseparable.model(SIZES, { replaces = true, index = "tree" })
  end)

  it("codes pictures that decode, beside MTS and LFNST or in their place", function()
    local picture, entries = dtt.scene { width = 128, height = 96 }, {}
    local set = dtt.extract(picture, { preset = "medium" })
    for _, size in ipairs { "8x4", "4x8", "8x8", "16x8", "8x16", "16x16", "32x16" } do
      local blocks = set:blocks { size = size }
      -- Each learns from other blocks: the encoder would never choose a copy with a longer index.
      local function klt(third, options)
        local chosen = { 1, #blocks }
        for i = third, #blocks, 3 do chosen[#chosen + 1] = i end
        options.separable = false
        return coding.quietly(dtt.klt, blocks:select(chosen), options)
      end
      entries[#entries + 1] = { transforms = { klt(1, { inputs = 16 }),
        klt(2, { inputs = 16 }):integer { form = "lifting", layers = 6 },
        klt(3, { outputs = 8 }):integer { form = "dense" } } }
    end
    local models = { dtt.model(entries), dtt.model(entries, { replaces = true, index = "tree" }) }
    for i, model in ipairs(models) do
      local stream, wanted = dtt.encode(picture, { model = model, preset = "medium", qp = 27 })
      assert.equal(2, stream:match("DTT%+(.)"):byte())
      support.each_level(function()
        assert.is_true(wanted:samples() == dtt.decode(stream, { model = model }):samples())
      end)
      local used = {}
      for _, block in ipairs(dtt.inspect(stream, { model = model }).blocks) do
        if not block.isp and model.modes[block.width .. "x" .. block.height] then
          used[block.transform] = true
        end
      end
      assert.is_true(used["candidate 1"] and used["candidate 2"] and used["candidate 3"])
      assert.equal(model.replaces, not used["lfnst 1"])
      assert.equal(model.replaces, not used["dst7/dst7"])
      refuses("wrong model", dtt.decode, stream, { model = models[3 - i] })
    end
  end)

  it("is evaluated without MTS where it replaces it", function()
    local set = dtt.extract(dtt.scene { width = 96, height = 64 }, { sizes = 4 })
    local same = { { transforms = dtt.mts(4)[1] } }
    local function loss(options)
      return coding.quietly(dtt.evaluate, set, dtt.model(same, options))["4x4"].pooled_bd_rate
    end
    assert.is_true(loss { replaces = true } > loss {} + 0.5)
  end)

  it("counts a table once, however many transposes and sizes share it", function()
    local rows = nonseparable.random_rows(16, 32, 1)
    local function candidate(size)
      return dtt.transform({ base = dtt.mts(size)[1], matrix = rows }):integer { form = "dense" }
    end
    local cost = dtt.model({ { modes = 0, transforms = candidate "8x4" },
      { modes = 0, transforms = candidate(16) } }):cost()
    assert.same({ 1, 1 }, { cost.total.matrices, cost["8x4"].matrices })
    for _, own in ipairs { cost.total, cost["8x4"] } do assert.near(16 * 32, own.bytes, 3) end
    assert.same({ min = 2, median = 9, max = 16 }, cost.total.multiplies_per_sample)
    assert.matches("\ntotal +3 +1 +51%d +2 to 16", tostring(cost))
    assert.equal(5, joined:cost()["8x8"].matrices)
    assert.equal(#SIZES, #core.decode_json(coding.saved(joined)).lists)
  end)

  it("opens as it was saved", function()
    for _, model in ipairs { joined, replacing, joined:integer { form = "lifting", layers = 2 } } do
      local loaded = coding.reloaded(model)
      assert.same({ model.fingerprint, model.replaces }, { loaded.fingerprint, loaded.replaces })
      assert.is_true(coding.saved(model) == coding.saved(loaded))
      assert.same(model:transforms("4x8", 50)[2]:matrix(), loaded:transforms("4x8", 50)[2]:matrix())
    end
  end)

  describe("in a file", function()
    local saved
    setup(function() saved = coding.saved(nonseparable.model { { 8, 4 } }) end)

    it("has a fingerprint that follows every part", function()
      local seen = { [load_edited(saved, function() end).fingerprint] = true }
      for _, edit in ipairs {
        function(file) file.replaces = true end,
        function(file) file.tables[1].bytes = "00" .. file.tables[1].bytes:sub(3) end,
        function(file) file.tables[3].shift = 13 end,
        function(file) file.tables[4].bytes = file.tables[4].bytes:sub(7) end,
        function(file) file.places[1] = file.places[1]:gsub("^(..)(..)", "%2%1") end,
        function(file) file.sizes[2].modes[1] = table.remove(file.sizes[2].modes) end,
      } do
        local fingerprint = load_edited(saved, edit).fingerprint
        assert.is_nil(seen[fingerprint])
        seen[fingerprint] = true
      end
    end)

    for words, edit in pairs {
      ["table 1: there are 255 bytes"] = function(file)
        file.tables[1].bytes = file.tables[1].bytes:sub(3)
      end,
      ["two hexadecimal digits"] = function(file) file.places[1] = "0g" end,
      ["could overflow 32 bits"] = function(file) file.tables[3].bytes = ("7fff"):rep(121) end,
      ["rotation 1 is out of range"] = function(file)
        file.tables[4].bytes = "00ff01" .. file.tables[4].bytes
      end,
      ["its tangent must be"] = function(file)
        file.tables[4].bytes = "000180" .. file.tables[4].bytes
      end,
      ["513 layers"] = function(file) file.tables[5].bytes = ("000101"):rep(513) .. "000102" end,
      ["the order is out of range"] = function(file) file.tables[5].bytes = "000000" end,
      ["candidate 2 of list 1"] = function(file) file.lists[1][2][4] = 99 end,
      ["a list of that size"] = function(file) file.sizes[1].modes[1].transposed = true end,
      ["needs format version 2"] = function(file) file.version = 1 end,
    } do
      it("is refused with: " .. words, function() refuses(words, load_edited, saved, edit) end)
    end
  end)
end)

describe("a model of release 1 with rectangles", function()
  local FINGERPRINT, stream = "b9130eb651b01f30", support.read("spec/fixtures/stream-version-1.266")
  local old
  setup(function()
    old = load_edited(support.read("spec/fixtures/model-version-1.json"), function(file)
      table.insert(file.kernels, { form = "standard", base = "dst7", size = 4 })
      table.insert(file.kernels, { form = "standard", base = "dct2", size = 16 })
      table.insert(file.sizes, { size = "4x16",
        modes = { { mode = 0, candidates = { { #file.kernels - 1, #file.kernels } } } } })
    end)
  end)

  it("keeps the fingerprint that ignored them, and its streams", function()
    assert.same({ FINGERPRINT, FINGERPRINT }, { old.fingerprint, coding.reloaded(old).fingerprint })
    assert.equal("table", type(dtt.decode(stream, { model = old })))
  end)

  it("is told from one without them by streams that can use them", function()
    local picture = dtt.scene { width = 32, height = 32 }
    local without = dtt.load("spec/fixtures/model-version-1.json")
    local basic = dtt.encode(picture, { model = old })
    assert.equal(1, basic:match("DTT%+(.)"):byte())
    dtt.decode(basic, { model = without })
    local full = dtt.encode(picture, { model = old, preset = "fast" })
    dtt.decode(full, { model = old })
    refuses("wrong model", dtt.decode, full, { model = without })
  end)
end)

numpy.describe(describe, pending)("NumPy", function()
  it("gives matrices in any real type and order", function()
    local folder = support.folder()
    numpy.run(folder, [[
n = np.arange(16)
q = np.sin(np.pi * np.outer(2 * n + 1, n + 1) / 33) * 2 / 33 ** 0.5
np.save("c.npy", q); np.save("f.npy", np.asfortranarray(q.astype(">f4")))
np.savez_compressed("z.npz", anything=q); np.save("i.npy", np.round(q * 256).astype("i2"))
np.save("cube.npy", q.reshape(16, 4, 4)); np.savez("two.npz", q, q)
q[2, 4] = np.nan; np.save("nan.npy", q)]])
    local wanted = matrix.dtt("dst7", 16)
    for _, name in ipairs { "c.npy", "f.npy", "z.npz", "i.npy" } do
      local path = folder .. "/" .. name
      assert.is_true(matrix.distance(wanted, dtt.kernel(path):matrix()) < 0.003)
      local basis = dtt.transform({ matrix = path }):matrix()
      assert.is_true(matrix.distance({ wanted[1], wanted[2] }, { basis[1], basis[5] }) < 0.003)
    end
    assert.equal(16, dtt.transform({ row = folder .. "/c.npy", column = wanted }).width)
    assert.matches("16 rows", dtt.plot(folder .. "/c.npy"))
    support.write(folder .. "/text.npy", "1 0\n0 1\n")
    for name, words in pairs { ["cube.npy"] = "a matrix has two axes", ["two.npz"] = "2 arrays",
      ["nan.npy"] = "row 3, column 5 is not a finite", ["text.npy"] = "not a NumPy file",
      ["none.npy"] = "none.npy" } do
      refuses(words, dtt.transform, { matrix = folder .. "/" .. name })
    end
  end)

  it("takes a model, and by the documented recipe gets the library's coefficients", function()
    local folder, model = support.folder(), nonseparable.model { { 8, 4 }, { 32, 16 } }
    model:export(folder .. "/model.npz")
    local script = { support.read("docs/export.md"):match("```python\n(.-)```") }
    math.randomseed(1)
    for size, mode in pairs { ["8x4"] = 3, ["4x8"] = 40, ["32x16"] = 0, ["16x32"] = 66 } do
      for i, each in ipairs(model:transforms(size, mode)) do
        local name = size .. "-" .. i
        local blocks = dtt.blocks {
          matrix.new(each.height, each.width, function() return math.random(-255, 255) end) }
        blocks:save(("%s/x%s.npy"):format(folder, name))
        each:forward(blocks):save(("%s/y%s.npy"):format(folder, name))
        script[#script + 1] = ("check(%q, %d, %d, %q)"):format(size, mode, i - 1, name)
      end
    end
    table.insert(script, 2, [[
def check(size, mode, i, name):
    x, y = (np.load(part + name + ".npy").ravel() for part in "xy")
    b, t = basis(size, mode, i), model["map_" + size][mode, i]
    assert abs(b @ x * 128 / x.size ** 0.5 - y).max() < 4, name
    if x.size <= 256 and i < 5:
        assert abs(model["basis_" + size][t] - b).max() < 1e-6, name
assert (model["map_8x4"][35:] == -1).all() and model["sizes"].tolist()[0] == [4, 8]
print("checked")]])
    assert.matches("checked", numpy.run(folder, table.concat(script, "\n")))
  end)
end)
