local clips = require "spec.support.clips"
local coding = require "spec.support.coding"
local dtt = require "dttplus"
local markup = require "spec.support.markup"
local plain = require "dttplus.base.plain"
local refuses = require("spec.support.blocks").refuses
local support = require "spec.support"

local function colour_picture(width, height, samples)
  local path = clips.y4m(support.folder() .. "/clip.y4m", width, height, nil, { samples })
  return dtt.picture(path, { colour = true })
end

local function sum(list, value_of)
  local total = 0
  for _, item in ipairs(list) do total = total + value_of(item) end
  return total
end

-- The size of the first slice's NAL unit, without emulation prevention.
local function slice_bits(stream)
  local at = 1
  repeat
    at = stream:find("\0\0\1", at, true) + 3
    local kind = stream:byte(at + 1) >> 3
  until kind <= 11 or kind == 28
  local unit = stream:sub(at, (stream:find("\0\0\1", at, true) or 0) - 1)
  return 8 * #unit:gsub("%z%z\3", "\0\0"):gsub("%z+$", "")
end

-- The blocks cover each sample of the coded picture once, and the bits fill the slice.
local function check_whole(inspection, width, height, slice)
  local covered, bits = {}, inspection.bits
  for _, block in ipairs(inspection.blocks) do
    assert(block.x + block.width <= width and block.y + block.height <= height)
    for y = block.y, block.y + block.height - 1 do
      for at = y * width + block.x + 1, y * width + block.x + block.width do
        assert(not covered[at])
        covered[at] = true
      end
    end
  end
  assert.equal(width * height, sum(inspection.blocks, function(b) return b.width * b.height end))
  local luma = sum(inspection.blocks, function(block) return block.bits end)
  assert.near(bits.total, luma + bits.partition + bits.chroma_mode + bits.chroma_residual
    + bits.qp + bits.filters, 1e-6)
  -- The rest is the NAL unit's header, the slice's header and its end.
  assert.is_true(slice - bits.total > 24 and slice - bits.total < 96, slice - bits.total)
end

local function noise(count, amplitude)
  local bytes = {}
  for i = 1, count do bytes[i] = string.char(128 + math.random(-amplitude, amplitude)) end
  return table.concat(bytes)
end

describe("dtt.inspect", function()
  local model = coding.model("lifting", nil, "tree")
  local stream, reconstruction, inspection

  setup(function()
    stream, reconstruction = dtt.encode(colour_picture(60, 44, clips.frame(60, 44, 1)),
      { preset = "fast", qp = 22, model = model })
    inspection = dtt.inspect(stream, { model = model })
  end)

  it("covers the padded picture with blocks, and the slice with bits", function()
    check_whole(inspection, 64, 48, slice_bits(stream) - 8 * 13)
    assert.equal(reconstruction:samples("yuv"), inspection.picture:samples("yuv"))
    local plain_stream = support.read("spec/fixtures/plain.266")
    local old = dtt.inspect(plain_stream)
    check_whole(old, old.picture.width + 7 & -8, old.picture.height + 7 & -8,
      slice_bits(plain_stream))
  end)

  for _, name in ipairs { "conformance/CodingToolsSets_A_Tencent_2.bit",
    "conformance/CodingToolsSets_C_Tencent_2.bit", "reference/vvenc/cid22-003-slower-32.266" } do
    local path = support.shared(name)
    if path then
      it("does so for another encoder's " .. name, function()
        local bytes = support.read(path)
        local other = dtt.inspect(bytes)
        check_whole(other, other.picture.width, other.picture.height, slice_bits(bytes))
      end)
    else
      pending(name .. ": needs ../shared")
    end
  end

  it("names the transform whose basis function a picture is", function()
    -- The first block is predicted as mid-grey, so it is its own residual.
    local graph = dtt.graph { size = 8, alpha = 3, node = 4 }
    local own = dtt.model { { transforms = { coding.pair(dtt.graph { size = 8, alpha = 0.4 }),
      coding.pair(graph) } } }
    local function dst7(k, n) return math.sin(math.pi * (2 * k + 1) * (n + 1) / 17) / 2 end
    local function dct8(k, n) return dst7(k, 7 - n) end
    local function dct2(k, n) return math.cos(math.pi * k * (2 * n + 1) / 16) / 2 end
    local function learned(k, n) return graph:basis()[k + 1][n + 1] end
    for name, pair in pairs { ["dct2/dct2"] = { dct2, dct2 }, ["dst7/dct8"] = { dst7, dct8 },
      ["dct8/dst7"] = { dct8, dst7 }, ["candidate 2"] = { learned, learned },
      none = { dct2, function() return 0 end } } do
      local picture = coding.picture(8, 8, 8, function(x, y)
        return 128 + math.floor(250 * pair[1](1, x) * pair[2](2, y) + 0.5)
      end)
      local blocks = dtt.inspect(dtt.encode(picture, { model = own }), { model = own }).blocks
      assert.same({ 1, name, 27 }, { #blocks, blocks[1].transform, blocks[1].qp })
    end
  end)

  it("names the direction of stripes", function()
    for mode, along in pairs { [18] = "y", [50] = "x" } do
      local picture = coding.picture(64, 64, 8, function(x, y)
        return (along == "x" and x or y) * 83 % 200
      end)
      local blocks = dtt.inspect(dtt.encode(picture)).blocks
      assert.equal(mode, blocks[#blocks].mode)
    end
  end)

  it("finds the bits where the noise is", function()
    math.randomseed(1)
    local spot = coding.picture(64, 64, 8, function(x, y)
      return x >= 48 and y >= 56 and math.random(0, 255) or 128
    end)
    local luma = dtt.inspect(dtt.encode(spot, { qp = 10 }))
    local inside = sum(luma.blocks, function(block)
      return block.x + block.width > 48 and block.y + block.height > 56 and block.residual_bits or 0
    end)
    -- Uniform bytes, quantised in steps of 2, hold 7 bits each.
    assert.is_true(inside > 128 * 6.5 and inside < 128 * 10 and luma.bits.total - inside < 150)

    for _, dual_tree in ipairs { true, false } do
      local bits = dtt.inspect(dtt.encode(colour_picture(16, 16, noise(256, 0) .. noise(128, 127)),
        { preset = "fast", qp = 10, tools = { dual_tree = dual_tree } })).bits
      assert.is_true(bits.chroma_residual > 128 * 6.5 and bits.total - bits.chroma_residual < 150)
    end
  end)

  it("finds no trace of the tools that are off", function()
    local off = { mts = false, lfnst = false, transform_skip = false, mip = false, mrl = false,
      isp = false, sao = false, alf = false }
    local bare = dtt.inspect(dtt.encode(dtt.scene { width = 48, height = 48 },
      { preset = "fast", tools = off }))
    for _, block in ipairs(bare.blocks) do
      assert.is_true(block.transform == "none" or block.transform == "dct2/dct2")
      assert.is_nil(block.mip or block.isp or block.ref_line)
    end
    assert.same({ 0, 0, 0, 0 },
      { bare.bits.index, bare.bits.filters, bare.bits.chroma_residual, bare.bits.qp })
  end)

  it("sums its blocks by transform, shape and mode, and prints them", function()
    local blocks = inspection.blocks
    for field, name_of in pairs {
      transforms = function(block) return block.transform end,
      shapes = function(block) return block.width .. "x" .. block.height end,
      modes = function(block) return block.mip and "mip" or block.mode end,
    } do
      assert.equal(#blocks, sum(inspection[field], function(use) return use.blocks end))
      for _, use in ipairs(inspection[field]) do
        assert.near(use.bits, sum(blocks, function(block)
          return name_of(block) == use.name and block.bits or 0
        end), 1e-6)
      end
    end
    local first = inspection.shapes[1]
    assert.matches(("\n%s +%d +%.1f +%.0f "):format(first.name, first.blocks,
      100 * first.samples / (64 * 48), first.bits), tostring(inspection))
  end)

  it("takes any frame, and asks for the model", function()
    local second = dtt.encode(dtt.scene { width = 16, height = 16 }, { qp = 40 })
    local both = dtt.encode(dtt.scene { width = 16, height = 16 }, { qp = 20 }) .. second
    assert.same(dtt.inspect(second).blocks, dtt.inspect(both, { frame = 2 }).blocks)
    refuses("no frame 3", dtt.inspect, both, { frame = 3 })
    refuses("missing model", dtt.inspect, stream)
    refuses("cut short or damaged", dtt.inspect, stream:sub(1, #stream // 2), { model = model })
  end)

  it("saves CSV, and YUView's statistics within the picture", function()
    local path, blocks = support.folder() .. "/blocks.", inspection.blocks
    inspection:save(path .. "csv")
    local rows = markup.parse(path .. "csv")
    assert.equal(#blocks + 1, #rows)
    for c, name in ipairs(rows[1]) do
      local wanted = blocks[#blocks][name] or ""
      if type(wanted) == "string" then
        assert.equal(wanted, rows[#rows][c])
      else
        assert.near(wanted, tonumber(rows[#rows][c]), 1e-6)
      end
    end

    inspection:save(path .. "vtmbmsstats")
    local ranges, area = {}, 0
    for line in io.lines(path .. "vtmbmsstats") do
      local declared, top = line:match("^# Block Statistic Type: (%w+); Integer; %[0, (%d+)%]$")
      if declared then ranges[declared] = tonumber(top) end
      if not line:find("^#") then
        local x, y, width, height, name, value =
          line:match("^BlockStat: POC 0 @%( *(%d+), *(%d+)%) %[ *(%d+)x *(%d+)%] (%w+)=(%d+)$")
        assert(x + width <= 60 and y + height <= 44 and tonumber(value) <= ranges[name], line)
        area = area + (name == "Transform" and width * height or 0)
      end
    end
    assert.equal(60 * 44, area)
    assert.matches("# Sequence size: [60x 44]\n", support.read(path .. "vtmbmsstats"), 1, true)
    refuses("must end in .csv", inspection.save, inspection, path .. "json")
  end)

  it("is drawn over its own picture, with a tint for each kind of transform", function()
    local folder = support.folder()
    dtt.plot(inspection, folder .. "/plot.svg")
    local root = markup.parse(folder .. "/plot.svg")
    markup.check_self_contained(root)
    support.write(folder .. "/image", markup.all(root, "image")[1].href:match("base64,(.*)"))
    support.run(("cd %s && base64 -d <image >image.png"):format(support.quote(folder)))
    assert.equal(reconstruction:samples():gsub("..", function(sample)
      return string.char(("<I2"):unpack(sample) >> 2)
    end), dtt.picture(folder .. "/image.png"):samples())

    local tint_at, tint_of = {}, {}
    for _, path in ipairs(markup.all(root, "blocks")) do
      for corner in path.d:gmatch("M(%d+ %d+)") do tint_at[corner] = path.fill end
    end
    for _, block in ipairs(inspection.blocks) do
      local kind = block.transform:gsub(" .*", ""):gsub(".*[78].*", "mts")
      if block.x < 60 and block.y < 44 then
        tint_of[kind] = tint_of[kind] or tint_at[block.x .. " " .. block.y]
        assert.equal(tint_of[kind], assert(tint_at[block.x .. " " .. block.y]))
      end
    end
    assert.equal(#plain.sorted_keys(tint_of), #markup.all(root, "blocks"))
    assert.equal(#plain.sorted_keys(tint_of), #markup.all(root, "key"))
  end)
end)
