local dtt = require "dttplus"
local files = require "spec.support.picture_files"
local reading = require "spec.support.reading"

local open, refused, values = reading.open, reading.refused, reading.values

local scene = dtt.scene { width = 64, height = 48, depth = 10 }

-- The scene's 10-bit samples, each through `change(value, x, y)`.
local function stored(format, change)
  local samples = values(scene)
  for i, value in ipairs(samples) do
    samples[i] = format:pack(change(value, (i - 1) % 64, (i - 1) // 64))
  end
  return table.concat(samples)
end

describe("raw video of two bytes a sample", function()
  it("is not read as bytes, whatever its depth or its name", function()
    for _, scale in ipairs { 1, 4, 16, 64, 61 } do
      local frame = stored("<I2", function(value) return value * scale end)
      refused("the name gives no depth", frame, "a_64x48_400.yuv")
      refused("the name says 8 bits", frame, "a_64x48_8bit_400.yuv")
      assert.equal(2, open(frame, "a_64x48_400.yuv", { depth = 8 }).frames)
    end
    refused("two bytes each", ("\64\0"):rep(96), "flat_8x8.yuv")
  end)

  it("is noticed when it is dark or mid-grey, in either byte order", function()
    for _, format in ipairs { "<I2", ">I2" } do
      for _, change in ipairs {
        function(value) return value >> 5 end, function() return 64 end,
        function() return 512 end, function() return 2048 end,
      } do
        refused("two bytes each", stored(format, change), "a_64x48_400.yuv")
      end
    end
  end)

  it("is noticed after black frames, and between black bars", function()
    local black, frame = ("\0\0"):rep(64 * 48), scene:samples()
    refused("two bytes each", black:rep(100) .. frame:rep(4), "a_64x48_400.yuv")
    refused("two bytes each", (black .. frame:sub(1, 2048) .. black):rep(256), "a_64x112_400.yuv")
  end)

  it("is not seen in 8-bit pictures that are dark, flat, ruled or dithered", function()
    for _, change in ipairs {
      function(value) return value >> 2 end, function(value) return value >> 7 end,
      function() return 0 end, function() return 2 end, function() return 128 end,
      function(_, x) return x % 2 * 255 end, function(_, x) return x % 2 end,
      function(value, x) return x == 20 and 255 or value >> 8 end,
      function(value, x, y) return value > (x % 2 * 2 + y % 2) * 256 and 255 or 0 end,
    } do
      assert.equal(1, open(stored("B", change), "a_64x48_400.yuv").frames)
    end
  end)
end)

describe("a 16-bit file", function()
  local function containers(change)
    local big, rows = stored(">I2", change), {}
    for y = 1, 48 do rows[y] = big:sub(128 * y - 127, 128 * y) end
    return {
      files.png { width = 64, height = 48, bits = 16, rows = rows },
      files.png { width = 64, height = 48, bits = 16, rows = rows,
        chunks = files.chunk("sBIT", "\10") },
      files.tiff(">", { width = 64, height = 48, bits = 16, photometric = 1, parts = { big } }),
      "P5 64 48 65535\n" .. big,
      "YUV4MPEG2 W64 H48 Cmono16\nFRAME\n" .. stored("<I2", change),
    }
  end

  it("with unscaled values gives a warning, and reads rightly with the option depth", function()
    for depth, change in pairs {
      [8] = function(value) return value >> 2 end, [10] = function(value) return value end,
    } do
      for _, bytes in ipairs(containers(change)) do
        assert.matches("depth = " .. depth, select(2, reading.noted(bytes)))
        assert.equal(stored(depth == 8 and "B" or "<I2", change),
          open(bytes, nil, { depth = depth }):samples())
      end
    end
    for _, bytes in ipairs(containers(function(value) return value * 4 end)) do
      assert.matches("depth = 12", select(2, reading.noted(bytes)))
      refused("sample", bytes, nil, { depth = 10 })
    end
  end)

  it("that is bright, dark or flat gives none, and ignores that option", function()
    for _, change in ipairs {
      function(value) return value * 61 end, function(value) return (value >> 7) * 257 end,
      function(value) return value >> 4 << 6 end, function(value) return value >> 2 << 4 end,
      function() return 0 end, function() return 700 end,
    } do
      for _, bytes in ipairs(containers(change)) do
        assert.equal(open(bytes):samples(), open(bytes, nil, { depth = 10 }):samples())
      end
    end
  end)
end)
