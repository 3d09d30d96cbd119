-- What a user meets in the REPL: results that print, hints, and files that match their names.
local api = require "dttplus.interface.api"
local calls = require "spec.support.calls"
local dtt = require "dttplus"
local json = require "dkjson"
local support = require "spec.support"

local graph = dtt.graph { size = 8, alpha = 0.5 }
local model = dtt.model { { transforms = dtt.transform { row = graph, column = graph } } }
local set = dtt.extract(dtt.scene { width = 64, height = 48 }, { sizes = 8 })
local result = select(2, support.warnings(function() return dtt.evaluate(set, model) end))

local function holds(value, words)
  assert.matches(words, tostring(value), 1, true)
end

describe("a result that is a plain table", function()
  it("prints its contents, as does all that it holds", function()
    local function check(value, path)
      if type(value) ~= "table" then return end
      assert(not tostring(value):find("table: 0x"), path)
      local count = 0
      for key, item in pairs(value) do
        count = count + 1
        if type(key) == "string" or count <= 2 then check(item, path .. "." .. key) end
      end
    end
    local scene = dtt.scene { width = 32, height = 32 }
    for name, value in pairs { counts = set:counts(), chosen = select(2, set:counts()), set = set,
      cost = graph:integer():cost(), quality = graph:integer():quality(), sizes = model:cost(),
      total = model:cost().total, transforms = model:transforms(8, 0), model = model,
      result = result, size = result["8x8"], settings = dtt.configure(), basis = graph:basis(),
      mts = dtt.mts(4), fit = dtt.fit(set:blocks()), block = set:blocks()[1], dtt = dtt,
      comparison = dtt.compare(scene, model), inspection = dtt.inspect(dtt.encode(scene)) } do
      check(value, name)
    end
  end)

  it("shows the values, and the sign of a loss", function()
    local row = { 1, 2, 3, 4 }
    local block = { row, row, row, row }
    holds(dtt.residuals { { block, block, block }, { 18, 7, 18 } }:counts(), "4x4: {7 = 1, 18 = 2}")
    holds(dtt.kernel("dct2", 8):cost(), "{multiplies = 22, adds = 28, shifts = 8, bits = 0}")
    holds(model:transforms(8, 0), "[1] transform of 8x8")
    local figures = result["8x8"]
    figures.bd_rate = 0.25
    holds(figures, "bd_rate: +0.250\n")
    assert.matches("\n +%[1%] +22 +" .. figures.anchor[1].rate .. " ", tostring(figures))
  end)

  it("is still a table to change, count, compare and encode", function()
    local cost = dtt.kernel("dct2", 4):cost()
    assert.same({ multiplies = 6, adds = 8, shifts = 4, bits = 0 }, json.decode(json.encode(cost)))
    cost.own = cost
    assert.same({ cost, nil }, { rawget(cost, "own"), cost.absent })
    holds(cost, "{...}")
    local list = dtt.mts(4)
    table.insert(list, list[1])
    assert.equal(6, #list)
    assert.is_nil(next(model:transforms(4, 0)))
  end)
end)

describe("a slip", function()
  it("in a function's name gets a hint, while other names are just absent", function()
    local _, message = pcall(function() dtt.trian(set) end)
    assert.matches('readable_spec.lua:%d+: .*mean "train"', message)
    for _, key in ipairs { "export", "save", "study", 1 } do assert.is_nil(dtt[key]) end
    for name in pairs(api.functions) do assert.is_function(dtt[name]) end
  end)

  it("that cuts an option short gets the whole name", function()
    assert.error_matches(function() dtt.transform { row = graph, col = graph } end, 'mean "column"')
  end)

  it("that gives a stream's path is explained, even if there is no such file", function()
    assert.error_matches(function() dtt.decode("absent.266") end, "as its bytes, not as a path")
  end)
end)

describe("a block study's printout", function()
  it("counts the modes of its mean, and explains its columns", function()
    local in_mean, all = 0, 0
    for _, mode in pairs(result["8x8"].modes) do
      in_mean, all = in_mean + (mode.bd_rate and 1 or 0), all + 1
    end
    assert.is_true(in_mean < all)
    holds(result, (" %d of %d "):format(in_mean, all))
    holds(result, "\nlearned: the share of blocks")
  end)
end)

describe("a file whose name says another format", function()
  local function plot(_, path) dtt.plot(graph, path) end

  it("is written with a warning that names its own", function()
    local folder = support.folder()
    for _, case in ipairs {
      { model, model.save, "a.npz", "JSON" }, { set, set.save, "a.mat", "npz" },
      { result, result.save, "a.tex", "JSON" }, { model, model.export, "a.py", "C header" },
      { graph, plot, "a.JPG", "SVG" } } do
      local object, save, name, format = table.unpack(case)
      local warning = support.warnings(function() save(object, folder .. "/" .. name) end)
      assert.matches(name .. ": .*" .. format, warning)
      assert.is_true(#support.read(folder .. "/" .. name) > 0)
    end
    for _, name in ipairs { "a.json", "a.JSON", "a", "a.json.tmp", "run.2" } do
      assert.equal("", (support.warnings(function() model:save(folder .. "/" .. name) end)))
    end
  end)

  it("is an SVG with a warning, for a plot without rsvg-convert", function()
    local folder = support.folder()
    local output = support.run(([["$LUA" -e 'require("probe").setenv("PATH", %q)
      require("dttplus").plot({ { 1, 2 } }, %q)']]):format(folder, folder .. "/a.png"))
    holds(output, "a.png: this is saved as SVG, since the program rsvg-convert")
    assert.equal(dtt.plot { { 1, 2 } }, support.read(folder .. "/a.png"))
  end)

  local check = select(2, support.run("command -v rsvg-convert")) and it or pending
  check("is a PNG of the size asked for, or a PDF, for a plot with rsvg-convert", function()
    calls.inside(support.folder(), function()
      dtt.plot(result, "it's $(a).png", { width = 640, height = 200 })
      local picture = dtt.picture("it's $(a).png")
      assert.same({ 640, 200 }, { picture.width, picture.height })
      dtt.plot(graph, "a.pdf")
      assert.matches("^%%PDF.*%%%%EOF", support.read("a.pdf"))
    end)
  end)
end)
