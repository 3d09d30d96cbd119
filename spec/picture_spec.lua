local core = require "dttplus.core"
local dtt = require "dttplus"
local support = require "spec.support"

local folder = support.folder()

local function pgm(text)
  return dtt.picture(support.write(folder .. "/given.pgm", "P2 " .. text))
end

describe("a saved picture", function()
  it("comes back whole in every format, at every value of both depths", function()
    for _, depth in ipairs { 8, 10 } do
      local ramp = {}
      for i = 1, 33 * 33 do ramp[i] = i % (1 << depth) end
      local picture = pgm(("33 33 %d %s"):format((1 << depth) - 1, table.concat(ramp, " ")))
      for _, ending in ipairs { ".png", ".PGM", ".y4m", ".yuv", "_400.yuv", "_444.yuv" } do
        local path = ("%s/out_33x33_%dbit%s"):format(folder, depth, ending)
        picture:save(path)
        local back = dtt.picture(path)
        assert.same({ 33, 33, depth, 1 }, { back.width, back.height, back.depth, back.frames })
        assert.equal(picture:samples(), back:samples(), path)
      end
    end
  end)

  it("has the bytes that its format prescribes", function()
    for name, bytes in pairs {
      ["a.pgm"] = "P5\n2 1\n1023\n\0\1\3\255",
      ["a.y4m"] = "YUV4MPEG2 W2 H1 F25:1 Ip A1:1 Cmono10\nFRAME\n\1\0\255\3",
      ["a.yuv"] = "\1\0\255\3\0\2\0\2",
      ["a_400.yuv"] = "\1\0\255\3",
    } do
      pgm("2 1 1023 1 1023"):save(folder .. "/" .. name)
      assert.equal(bytes, support.read(folder .. "/" .. name))
    end
  end)

  it("needs a name that tells the truth", function()
    local picture = pgm("1 1 255 0")
    assert.error_matches(function() picture:save(folder .. "/a.jpg") end, "must end in %.png")
    assert.error_matches(function() picture:save(folder .. "/a_10bit.yuv") end, "a depth of 10")
    assert.error_matches(function() picture:save(folder .. "/no/a.png") end, "cannot write")
  end)
end)

describe("dtt.psnr", function()
  it("follows the definition", function()
    assert.near(10 * math.log(255 ^ 2 / 12.5, 10), dtt.psnr(pgm "2 1 255 0 9", pgm "2 1 255 3 5"),
      1e-12)
    assert.near(0, dtt.psnr(pgm "1 1 1023 0", pgm "1 1 1023 1023"), 1e-12)
    assert.equal(math.huge, dtt.psnr(pgm "1 1 255 7", pgm "1 1 255 7"))
  end)

  it("refuses pictures that differ in size", function()
    assert.error_matches(function() dtt.psnr(pgm "2 1 255 0 0", pgm "1 2 255 0 0") end,
      "2x1, 8 bits and the other 1x2")
  end)

  it("shifts 8 bits up to meet 10, and has JVET's peak", function()
    local source, coded = pgm "1 1 255 100", pgm "1 1 1023 402"
    assert.near(20 * math.log(1023 / 2, 10), dtt.psnr(source, coded), 1e-12)
    assert.near(20 * math.log(1020 / 2, 10), dtt.psnr(coded, source, { peak = "jvet" }), 1e-12)
    assert.near(20 * math.log(255, 10), dtt.psnr(source, pgm "1 1 255 99", { peak = "jvet" }), 1e-9)
  end)
end)

describe("dtt.scene", function()
  local function samples(options)
    return dtt.scene(options):samples()
  end

  it("depends on the seed, and on no setting or platform", function()
    support.each_setting(function(label)
      assert.equal("b997110e6c10607e8af346346fd8a47f",
        core.md5(samples { width = 150, height = 70 }), label)
    end)
    assert.not_equal(samples { width = 9, height = 9 }, samples { width = 9, height = 9, seed = 2 })
  end)

  it("is a corner of any larger scene", function()
    local large = samples { width = 200, height = 100 }
    local corner = large:gsub("(" .. ("."):rep(67) .. ")" .. ("."):rep(133), "%1"):sub(1, 67 * 65)
    assert.equal(corner, samples { width = 67, height = 65 })
  end)

  it("is the same scene at 10 bits, more finely", function()
    local coarse, fine = samples { width = 64 }, samples { width = 64, depth = 10 }
    local low_bits = {}
    for i = 1, #coarse do
      local value = ("<I2"):unpack(fine, 2 * i - 1)
      assert(math.abs(value - 4 * coarse:byte(i)) <= 3)
      low_bits[value % 4 + 1] = true
    end
    assert.same({ true, true, true, true }, low_bits)
  end)

  it("has strong edges at all angles, and calm parts too", function()
    local bytes, edges, calm = samples { width = 384, height = 256 }, {}, 0
    for i = 385, #bytes - 384 do
      local dx = bytes:byte(i + 1) - bytes:byte(i - 1)
      local dy = bytes:byte(i + 384) - bytes:byte(i - 384)
      local angle = math.floor(math.atan(dy, dx) / math.pi * 16) % 16
      if dx * dx + dy * dy > 30 * 30 then edges[angle] = (edges[angle] or 0) + 1 end
      if dx * dx + dy * dy < 4 * 4 then calm = calm + 1 end
    end
    for angle = 0, 15 do assert.is_true(edges[angle] > 100) end
    assert.is_true(calm > #bytes / 5)
  end)

  it("keeps to the limits", function()
    assert.error_matches(function() dtt.scene { width = 16384, height = 8193 } end, "2%^27")
  end)
end)
