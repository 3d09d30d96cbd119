local coding = require "spec.support.coding"
local dtt = require "dttplus"
local plain = require("spec.support.blocks").plain
local refuses = require("spec.support.blocks").refuses
local support = require "spec.support"

local function residuals(width, height, count)
  return dtt.blocks(coding.field(count, dtt.graph { size = width, alpha = 0.004, beta = 0.005 },
    dtt.graph { size = height, alpha = 0.002, beta = 0.005 }, 1))
end

local function with_candidates(size, width, height)
  local list = dtt.mts(size)
  for _, form in ipairs { "sparse", "lifting", "dense" } do
    list[#list + 1] = coding.pair(dtt.graph { size = width, alpha = 0.6 }:integer { form = form },
      dtt.graph { size = height, alpha = 0.3 }:integer { form = form })
  end
  return list
end

local function squared_error(a, b)
  local sum = 0
  for i, block in ipairs(a) do
    local other = b[i]
    for y, row in ipairs(block) do
      for x, value in ipairs(row) do sum = sum + (value - other[y][x]) ^ 2 end
    end
  end
  return sum
end

describe("dtt.code", function()
  for _, shape in ipairs { { 4, 4 }, { 8, 8 }, { 16, 4 }, { 8, 32 }, { 32, 16 }, { 32, 32 } } do
    local width, height = table.unpack(shape)
    local size = width .. "x" .. height

    it(("reports the rate and PSNR of a %s stream that decodes"):format(size), function()
      local blocks, transforms = residuals(width, height, 30), with_candidates(size, width, height)
      for qp, index in pairs { [0] = "unary", [27] = "tree", [37] = "unary", [63] = "tree" } do
        local coded = dtt.code(blocks, transforms, { qp = qp, index = index })
        assert.equal(8 * #coded.stream, coded.rate)
        local error = squared_error(blocks, dtt.decode_blocks(coded.stream, transforms))
        local psnr = 10 * math.log(255 ^ 2 * 30 * width * height / error, 10)
        assert.is_true(psnr == coded.psnr or math.abs(psnr - coded.psnr) < 1e-9)
        support.each_setting(function(label)
          local again = dtt.code(blocks, transforms, { qp = qp, index = index })
          assert.equal(coded.stream, again.stream, label)
        end)
      end
    end)

    it(("quantises %s blocks with VVC's step and a dead zone"):format(size), function()
      -- At QP 28 the step is 16, and coefficients are scaled by 128 / sqrt(area). For an area that
      -- is no power of 4, the standard takes 90 / 64 for the square root of 2.
      local log_area = math.floor(math.log(width * height, 2) + 0.5)
      local step = 16 * 128 / 2 ^ ((log_area + 1) // 2) * (log_area % 2 == 1 and 90 / 64 or 1)
      local blocks = residuals(width, height, 4)
      local transform = with_candidates(size, width, height)[7]
      local expected = plain(transform:forward(blocks))
      for _, block in ipairs(expected) do
        for _, row in ipairs(block) do
          for x, value in ipairs(row) do
            local level = math.floor(math.abs(value) / step + 171 / 512)
            row[x] = math.tointeger(level * step * (value < 0 and -1 or 1))
          end
        end
      end
      local stream = dtt.code(blocks, transform, { qp = 28 }).stream
      assert.same(plain(transform:inverse(dtt.blocks(expected))),
        plain(dtt.decode_blocks(stream, transform)))
    end)
  end

  it("gives no free index where VVC sends none", function()
    local transforms = dtt.mts(8)
    local dc_only = { { 2000, 0, 0, 0, 0, 0, 0, 0 } }
    for y = 2, 8 do dc_only[y] = { 0, 0, 0, 0, 0, 0, 0, 0 } end
    local block = transforms[2]:inverse(dtt.blocks { dc_only })
    assert.are_not.equal(2, dtt.code(block, transforms, { qp = 22 }).choices[1])
    dc_only[1][2] = 2000
    block = transforms[2]:inverse(dtt.blocks { dc_only })
    assert.equal(2, dtt.code(block, transforms, { qp = 22 }).choices[1])
  end)

  it("refuses blocks that are no residuals, or of another size", function()
    local row = { 0, 0, 256, 0 }
    refuses("row 1, column 3 is 256", dtt.code, dtt.blocks { { row, row, row, row } }, dtt.mts(4))
    refuses("transform 1 is 8x8", dtt.code, residuals(4, 4, 1), dtt.mts(8))
    refuses("no blocks", dtt.code, residuals(4, 4, 1):select {}, dtt.mts(4))
  end)
end)

describe("dtt.decode_blocks", function()
  it("refuses other transforms, and every cut and flipped byte", function()
    local transforms = dtt.mts(8)
    local stream = dtt.code(residuals(8, 8, 5), transforms).stream
    refuses("other transforms", dtt.decode_blocks, stream, with_candidates(8, 8, 8))
    refuses("other transforms", dtt.decode_blocks, stream, dtt.mts(4))
    refuses("format version 2", dtt.decode_blocks, "\xd2" .. stream:sub(2), transforms)
    for i = 1, #stream do
      refuses("stream", dtt.decode_blocks, stream:sub(1, i - 1), transforms)
      local flipped = stream:sub(1, i - 1) .. string.char(stream:byte(i) ~ 4) .. stream:sub(i + 1)
      refuses("stream", dtt.decode_blocks, flipped, transforms)
    end
  end)
end)

describe("dtt.assign", function()
  local blocks, transforms = residuals(8, 8, 300), with_candidates(8, 8, 8)

  it("takes the least l1 norm", function()
    local expected, least, total = {}, {}, 0
    for index, transform in ipairs(transforms) do
      for b, block in ipairs(transform:forward(blocks)) do
        local norm = 0
        for _, row in ipairs(block) do
          for _, value in ipairs(row) do norm = norm + math.abs(value) / 16 end
        end
        if norm < (least[b] or math.huge) then least[b], expected[b] = norm, index end
      end
    end
    for _, norm in ipairs(least) do total = total + norm end
    local choices, cost = dtt.assign(blocks, transforms)
    assert.same(expected, choices)
    assert.near(total, cost, 1e-6)
  end)

  it("estimates the RD cost of the real stream to half a percent", function()
    for _, qp in ipairs { 4, 22, 32 } do
      local coded = dtt.code(blocks, transforms, { qp = qp })
      local choices, cost = dtt.assign(blocks, transforms, { cost = "rd", qp = qp })
      local error = 255 ^ 2 * 64 * #blocks / 10 ^ (coded.psnr / 10)
      assert.same(coded.choices, choices)
      assert.near(1, cost / (error + 0.57 * 2 ^ ((qp - 12) / 3) * coded.rate), 0.005)
    end
  end)
end)
