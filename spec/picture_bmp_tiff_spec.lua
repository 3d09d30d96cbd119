local files = require "spec.support.picture_files"
local reading = require "spec.support.reading"

local refused, words = reading.refused, reading.words

-- PGM and PPM, which have specs of their own, say what the pixels should give.
local function same(pnm, bytes)
  local expected = reading.open(pnm, nil, { colour = true })
  local picture = reading.open(bytes, nil, { colour = true })
  assert.same({ expected.width, expected.depth, expected:samples("yuv") },
    { picture.width, picture.depth, picture:samples("yuv") })
end

describe("BMP", function()
  local GREYS = "aaa\0bbb\0ccc\0"

  it("has padded rows of BGR, from the bottom or from the top", function()
    same("P6 1 2 255\nzyxcba", files.bmp { width = 1, height = 2, bits = 24, data = "abc\0xyz\0" })
    same("P6 1 2 255\ncbazyx", files.bmp { width = 1, height = -2, bits = 32, data = "abc!xyz!" })
  end)

  it("scales the channels that its masks give", function()
    same("P3 2 1 255 255 0 8  0 132 0",
      files.bmp { width = 2, height = 1, bits = 16, data = words("<", 0x7c01, 16 << 5) })
    same("P3 2 1 255 255 0 8  0 130 0", files.bmp { width = 2, height = 1, bits = 16,
      compression = 3, table = ("<I4I4I4"):pack(0xf800, 0x7e0, 0x1f),
      data = words("<", 0xf801, 32 << 5) })
    same("P3 1 1 1023 1 500 1000", files.bmp { width = 1, height = 1, bits = 32, compression = 3,
      table = ("<I4I4I4"):pack(1023 << 20, 1023 << 10, 1023),
      data = ("<I4"):pack(1 << 20 | 500 << 10 | 1000) })
  end)

  it("looks up a palette, which may be grey", function()
    for bits, data in pairs { [1] = "\xa0\0\0\0", [4] = "\x10\x10\0\0", [8] = "\1\0\1\0" } do
      same("P5 3 1 255\nbab",
        files.bmp { width = 3, height = 1, bits = bits, table = GREYS, data = data })
    end
    same("P6 1 1 255\ncba",
      files.bmp { width = 1, height = 1, bits = 8, table = "abc\0", data = "\0\0\0\0" })
    same("P6 1 1 255\ncba", ("<c2I4I4I4I4I2I2I2I2"):pack("BM", 0, 0, 32, 12, 1, 1, 1, 1)
      .. "xyzabc\x80\0\0\0")
  end)

  local function runs(bits, data)
    return files.bmp { width = 5, height = 3, bits = bits, compression = bits == 8 and 1 or 2,
      table = GREYS, data = data }
  end

  it("decodes runs, literals and jumps", function()
    same("P5 5 3 255\naacaa" .. "aaaaa" .. "bbcbc",
      runs(8, "\2\1" .. "\0\3\2\1\2\0" .. "\0\0" .. "\0\2\2\1" .. "\1\2" .. "\0\1"))
    same("P5 5 3 255\naaaaa" .. "cbabc" .. "bcbcb",
      runs(4, "\5\x12" .. "\0\0" .. "\0\5\x21\x01\x20\0" .. "\0\1"))
  end)

  it("says what is wrong", function()
    reading.refused_wherever_cut(runs(8, "\5\1\0\0\0\1"), "cut.bmp")
    reading.refused_wherever_cut(files.bmp { width = 1, height = 1, bits = 24, data = "abc\0" },
      "a")
    refused("passes the end of a row", runs(8, "\9\1\0\1"))
    refused("outside the palette", runs(8, "\1\3\0\1"))
    refused("compression 4",
      files.bmp { width = 1, height = 1, bits = 0, compression = 4, data = "" })
    refused("the limits are", files.bmp { width = -1, height = 1, bits = 24, data = "" })
    refused("cut short", files.bmp { width = 16384, height = 8192, bits = 24, data = "" })
    refused("no known signature", "BMX bicycles are for racing and for stunts")
  end)
end)

describe("TIFF", function()
  local function page(tags)
    for name, value in pairs { width = 3, height = 1, bits = 8, photometric = 1 } do
      tags[name] = tags[name] or value
    end
    return tags
  end

  local function tiff(tags)
    return files.tiff("<", page(tags))
  end

  it("gives grey of any depth, in either byte order", function()
    same("P5 3 1 255\nabc", tiff { parts = { "abc" } })
    same("P2 3 1 1 0 1 0", tiff { bits = 1, photometric = 0, parts = { "\xa0" } })
    same("P2 3 1 4095 291 1110 1929", tiff { bits = 12, parts = { "\x12\x34\x56\x78\x90" } })
    for _, order in ipairs { "<", ">" } do
      same("P2 3 1 65535 100 30000 65535",
        files.tiff(order, page { bits = 16, parts = { words(order, 100, 30000, 65535) } }))
    end
  end)

  it("gives colour that is interleaved, in planes, or from a palette", function()
    local ppm = "P6 3 1 255\nAm0Bn1Co2"
    same(ppm, tiff { photometric = 2, channels = 4, parts = { "Am0\1Bn1\2Co2\3" } })
    same(ppm, tiff { photometric = 2, channels = 3, planar = 2, parts = { "ABC", "mno", "012" } })
    for _, scale in ipairs { 1, 256, 257 } do
      local map = { ("ABC\0mno\0" .. "012\0"):byte(1, -1) }
      for i, value in ipairs(map) do map[i] = value * scale end
      same(ppm, tiff { photometric = 3, bits = 2, colour_map = map, parts = { "\x18" } })
    end
  end)

  it("keeps stored YCbCr", function()
    same("YUV4MPEG2 W3 H2 C420\nFRAME\nabcdefUuVv", tiff { height = 2, photometric = 6,
      channels = 3,
      subsampling = { 2, 2 }, parts = { "abdeUVc.f.uv" } })
  end)

  it("puts strips and tiles in their places, and unpacks them", function()
    same("P5 3 3 255\nabcdefzzz", tiff { height = 3, rows = 2, compression = 32773,
      parts = { "\2abc\2def", "\xfez" } })
    same("P5 17 1 255\n" .. ("a"):rep(16) .. "b", tiff { width = 17, tile_width = 16,
      tile_height = 16, parts = { ("a"):rep(256), ("b"):rep(256) } })
  end)

  it("tells of further pages, but not of previews", function()
    local first = page { parts = { "abc" } }
    assert.matches("only the first", select(2, reading.noted(files.tiff("<", first, first))))
    same("P5 3 1 255\nabc", files.tiff("<", first, page { subfile = 1, parts = { "xyz" } }))
  end)

  it("says what is wrong", function()
    reading.refused_wherever_cut(tiff { parts = { "abc" } }, "cut.tif", 4)
    refused("floating-point", tiff { bits = 32, sample_format = 3, parts = { ("a"):rep(12) } })
    refused("CMYK", tiff { photometric = 5, channels = 4, parts = { ("a"):rep(12) } })
    refused("preview", tiff { subfile = 1, parts = { "abc" } })
    refused("damaged", tiff { compression = 32773, parts = { "\0a" } })
    refused("damaged", tiff { compression = 8, parts = { "not deflate" } })
    refused("cut short", tiff { width = 16384, height = 8192, parts = { "abc" } })
  end)
end)
