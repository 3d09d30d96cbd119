-- What a release stored must open in every later one. Never regenerate these files or values.
local class = require "dttplus.interface.class"
local dtt = require "dttplus"
local support = require "spec.support"
local types = require "dttplus.interface.types"

local FIXTURES = "spec/fixtures/"

local function decoded_md5(name, model, frame)
  local picture = dtt.decode(support.read(FIXTURES .. name), { model = model, frame = frame })
  local path = support.write(support.folder() .. "/samples", picture:samples("yuv"))
  return support.run("md5sum <" .. support.quote(path)):sub(1, 32)
end

describe("format version 1", function()
  local model = dtt.load(FIXTURES .. "model-version-1.json")

  it("of a model opens with every kernel form", function()
    assert.equal("b9130eb651b01f30", model.fingerprint)
    local first, second = table.unpack(model:transforms(8, 18))
    assert.same({ "sparse", "lifting", "dense", "standard" },
      { first.row.form, first.column.form, second.row.form, second.column.form })
    assert.equal(2, first.column.graph.weight)
  end)

  it("of a picture stream decodes, plain and with a model", function()
    assert.equal("8ab3eb9888b139cf0d78981ca0363e98", decoded_md5("plain.266"))
    assert.equal("061ad3719898ecc41aacad0c37afe7a3", decoded_md5("stream-version-1.266", model))
  end)

  it("of a block stream decodes", function()
    local transforms, sum = table.move(model:transforms(8, 0), 1, 2, 6, dtt.mts(8)), 0
    local blocks = dtt.decode_blocks(support.read(FIXTURES .. "blocks-version-1.bin"), transforms)
    for _, block in ipairs(blocks) do
      for _, row in ipairs(block) do
        for _, value in ipairs(row) do sum = (sum * 31 + value) % 1000003 end
      end
    end
    assert.same({ 171, 807188 }, { #blocks, sum })
  end)

  it("of a result and of a comparison opens", function()
    assert.near(-0.013271723, dtt.load(FIXTURES .. "result-version-1.json")["8x8"].bd_rate, 1e-9)
    assert.near(1.304486579, dtt.load(FIXTURES .. "comparison-version-1.json").bd_rate, 1e-9)
  end)
end)

describe("format version 2", function()
  it("of a model opens with every non-separable form", function()
    local model, forms, sum = dtt.load(FIXTURES .. "model-version-2.json"), {}, 0
    assert.same({ "de7bdc6ec08667bc", true }, { model.fingerprint, model.replaces })
    local ramp = {}
    for y = 1, 8 do ramp[y] = { 9 * y, 5 * y + 40, -y * y, 7 } end
    for i, each in ipairs(model:transforms("4x8", 66)) do
      forms[i] = each.form
      for _, row in ipairs(each:forward(dtt.blocks { ramp })[1]) do
        for _, value in ipairs(row) do sum = (sum * 31 + value) % 1000003 end
      end
    end
    assert.same({ "dense", "dense", "dense", "lifting", "lifting", "separable" }, forms)
    assert.equal(234731, sum)
  end)

  it("of a comparison opens", function()
    local comparison = dtt.load(FIXTURES .. "comparison-version-2.json")
    assert.equal("fast without mts", comparison.anchor.name)
    assert.near(-0.877977715, comparison.bd_rate, 1e-9)
    assert.near(-1.032339220, comparison.bd_rate_v, 1e-9)
    assert.near(-0.835657975, comparison.classes[2].bd_rate, 1e-9)
    assert.near(63.0, comparison.sequences[1].test[1].kbps, 1e-9)
  end)
end)

describe("format version 2", function()
  it("of a picture stream decodes, with either index code, and without MTS", function()
    assert.equal("b28a38d1edfd69a4580426d448a0a2e2",
      decoded_md5("stream-version-2.266", dtt.pretrained("best-1"), 1))
    assert.equal("6e8c7155f58fdd4d0d055d23a4c9a641",
      decoded_md5("stream-version-2.266", dtt.load(FIXTURES .. "model-version-1.json"), 2))
  end)

  it("of a picture stream decodes with rectangles that replace MTS and LFNST", function()
    local entries = {}
    for i, size in ipairs { "8x4", "4x8", "16x8", "4x4" } do
      entries[i] = { transforms = { table.unpack(dtt.mts(size), 2, 4) } }
    end
    local model = dtt.model(entries, { index = "unary", replaces = true })
    assert.equal("165ebdc503c8d3df", model.fingerprint)
    assert.equal("2426c527e8f801c0fc46cc2983a80658", decoded_md5("stream-version-2.266", model, 3))
  end)

  -- The values are those that NumPy reads.
  it("of a set opens with its codec, its QPs and flags, and sides of 1, 2 and 64", function()
    local set = dtt.load(FIXTURES .. "set-version-2.npz")
    assert.same({ 10, "slow", true, false, { "1x16", "2x8", "8x2", "16x1", "64x64" } },
      { set.depth, set.preset, set.tools.isp, set.tools.alf, set.sizes })
    assert.same({ ["1x16"] = {}, ["2x8"] = { [15] = 1 }, ["8x2"] = { [50] = 1 }, ["16x1"] = {},
      ["64x64"] = { [0] = 1 } }, (set:counts()))
    for size, expected in pairs { ["2x8"] = { -738, 22, 20 }, ["8x2"] = { 865, 22, 20 },
      ["64x64"] = { -112, 22, 16 } } do
      local group = select(2, class.of(set)).groups[types.block_size.accept(size)]
      assert.same(expected,
        { set:blocks({ size = size })[1][1][2], set:qps({ size = size })[1], group.flags:byte() })
    end
  end)
end)

describe("a permanent name", function()
  it("keeps its model", function()
    for name, fingerprint in pairs { ["best-1"] = "9e9b12fadd3a1b22",
      ["compact-1"] = "609df119701d266f", ["paper-1"] = "a5006a994544c5f0",
      ["vvc-1"] = "f993f4004ef2fee7", ["vvc-compact-1"] = "064ebebe4870c66c" } do
      assert.equal(fingerprint, dtt.pretrained(name).fingerprint)
    end
  end)

  it("keeps its streams decoding", function()
    assert.equal("850c2fc191a94855258cc41e52154a05",
      decoded_md5("best-1.266", dtt.pretrained("best-1")))
    assert.equal("dc29c0ea9f00adf8abd40ba9321a5b2c",
      decoded_md5("vvc-1.266", dtt.pretrained("vvc-1")))
    assert.equal("28563c609c06bcf1ba74d4614a941aca",
      decoded_md5("vvc-compact-1.266", dtt.pretrained("vvc-compact-1")))
  end)
end)
