local dtt = require "dttplus"
local files = require "spec.support.picture_files"
local support = require "spec.support"

local folder = support.folder()

local function open(bytes, name, options)
  return dtt.picture(support.write(folder .. "/" .. (name or "picture"), bytes), options)
end

local function values(picture)
  local bytes, list = picture:samples(), {}
  local format = picture.depth == 8 and "B" or "<I2"
  for at = 1, #bytes, format:packsize() do list[#list + 1] = format:unpack(bytes, at) end
  return list
end

local function refused(cause, bytes, name, options)
  local ok, message = pcall(open, bytes, name, options)
  assert.is_false(ok, cause)
  assert.matches(folder .. "/" .. (name or "picture") .. ": ", message, 1, true)
  assert.matches(cause, message, 1, true)
end

local function refused_wherever_cut(bytes, name)
  open(bytes, name)
  for length = 0, #bytes - 1 do refused("", bytes:sub(1, length), name) end
end

local function words(order, ...)
  return (order .. ("I2"):rep(select("#", ...))):pack(...)
end

-- Of pure red, green and blue at 8 bits.
local PRIMARIES, PRIMARY_LUMA = "\255\0\0\0\255\0\0\0\255", { 54, 182, 18 }

describe("PNG", function()
  local grey = files.png { width = 2, height = 2, rows = { "\1\2", "\3\4" } }

  it("is known by its content", function()
    for _, name in ipairs { "a.jpg", "a.yuv", "a_2x2.yuv", "a" } do
      assert.same({ 1, 2, 3, 4 }, values(open(grey, name)))
    end
  end)

  it("weighs colours, and ignores alpha and gamma", function()
    assert.same(PRIMARY_LUMA, values(open(files.png { width = 3, height = 1, colour = 6,
      rows = { (PRIMARIES:gsub("...", "%0\9")) }, chunks = files.chunk("gAMA", "\0\0\x10\0") })))
  end)

  it("scales shallow samples to 255 and deep ones to 1023", function()
    local shallow = files.png { width = 4, height = 1, bits = 2, rows = { "\x1b" } }
    assert.same({ 0, 85, 170, 255 }, values(open(shallow)))
    local row = words(">", 32, 33, 65535)
    local deep = files.png { width = 3, height = 1, bits = 16, rows = { row } }
    assert.same({ 0, 1, 1023 }, values(open(deep)))
  end)

  it("looks up a palette, and refuses a pixel outside it", function()
    local png = { width = 3, height = 1, colour = 3, rows = { "\0\1\2" } }
    png.chunks = files.chunk("PLTE", PRIMARIES)
    assert.same(PRIMARY_LUMA, values(open(files.png(png))))
    png.rows = { "\0\1\3" }
    refused("outside the palette", files.png(png))
  end)

  it("puts interlaced pixels in their places", function()
    local passes = { "\1", "\3", "\7\9", "\2", "\8", "\4\5\6" }
    assert.same({ 1, 2, 3, 4, 5, 6, 7, 8, 9 },
      values(open(files.png { width = 3, height = 3, interlace = 1, rows = passes })))
  end)

  it("is refused when cut or damaged anywhere", function()
    refused_wherever_cut(grey, "cut.png")
    for at = 1, #grey do
      refused("", grey:sub(1, at - 1) .. string.char(grey:byte(at) ~ 4) .. grey:sub(at + 1))
    end
    refused("damaged", files.png { width = 1, height = 1, rows = { "\1" }, checksum = 7 })
    refused("damaged", files.png { width = 1, height = 2, rows = { "\1" } })
  end)
end)

describe("JPEG", function()
  it("gives the stored Y plane, whatever the chroma", function()
    local row = { 40, 40, 40, 40, 40, 40, 40, 40, 201 }
    assert.same(row, values(open(files.jpeg(9, 1, "\1", { { 40 }, { 201 } }))))
    assert.same(row, values(open(files.jpeg(9, 1, "\1\2\3", { { 40, 0, 255 }, { 201, 255, 9 } }))))
  end)

  it("weighs stored RGB, and refuses CMYK", function()
    assert.same({ 182 }, values(open(files.jpeg(1, 1, "RGB", { { 0, 255, 0 } }))))
    refused("grey, YCbCr or RGB", files.jpeg(1, 1, "CMYK", { { 1, 2, 3, 4 } }))
  end)

  it("is refused where libjpeg would only warn", function()
    refused_wherever_cut(files.jpeg(9, 1, "\1", { { 40 }, { 201 } }), "cut.jpg")
    refused("premature end", files.jpeg(32, 8, "\1", { { 40 } }))
  end)
end)

describe("PGM and PPM", function()
  it("read the same as text and as binary", function()
    assert.same(PRIMARY_LUMA, values(open("P6 3 1 255\n" .. PRIMARIES)))
    assert.same(PRIMARY_LUMA, values(open("P3 3 1 255 255 0 0  0 255 0  0 0 255")))
    assert.same({ 0, 307, 1023 }, values(open("P5 3 1 1000\n" .. words(">", 0, 300, 1000))))
    assert.same({ 0, 307, 1023 }, values(open("P2 3 1 1000 0 300 1000\n")))
    assert.same({ 0, 128, 255 }, values(open("P5 3 1 2\n\0\1\2")))
  end)

  it("take comments, a byte-order mark and Windows line ends", function()
    assert.same({ 7, 8 }, values(open("\xef\xbb\xbfP2# a\r\n2#b\r\n1\r\n255\r\n7 8\r\n# c")))
    assert.same({ 7, 8 }, values(open("P5\r\n2 1\r\n255\r\n\7\8")))
  end)

  it("keep first samples that look like spaces or comments", function()
    assert.same({ 10, 35 }, values(open("P5 2 1 255\n\n#")))
    assert.same({ 10, 35 }, values(open("P5 2 1 255\r\n#")))
  end)

  it("give the first of several pictures", function()
    assert.same({ 1 }, values(open("P5 1 1 255\n\1P5 1 1 255\n\2")))
  end)

  it("say what is wrong", function()
    refused_wherever_cut("P6 3 1 255\n" .. PRIMARIES, "cut.ppm")
    refused("row 1, column 2 is 16", "P2 2 1 15 3 16")
    refused("row 2, column 1 is 1024", "P5 1 2 1023\n" .. words(">", 0, 1024))
    refused("UTF-16", "\xff\xfeP\0002\0")
    refused("1 to 65535", "P2 1 1 0 0")
    refused("a sample is not a whole number", "P2 2 1 255 1.5 2")
    refused("a sample is not a whole number", "P2 2 1 255 -1 2")
    refused("the width is not a whole number", "P2 99999999999999999999 1 255 1")
    refused("holds more than the 2x1 pixels", "P2 2 1 255 1 2 3")
  end)
end)

describe("Y4M", function()
  local function clip(tags, chroma_bytes, second_line)
    local chroma = ("\128"):rep(chroma_bytes)
    return ("YUV4MPEG2 W5 H1 F25:1%s\nFRAME\nabcde%s%s\nfghij%sFRAME\nklmno%s")
      :format(tags, chroma, second_line or "FRAME", chroma, chroma)
  end

  it("finds frames past every kind of chroma", function()
    for tags, bytes in pairs { [""] = 6, [" Cmono"] = 0, [" C411"] = 4, [" C420paldv"] = 6,
      [" C422"] = 6, [" C444"] = 10, [" C444alpha"] = 15, [" XYSCSS=444"] = 10 } do
      local picture = open(clip(tags, bytes), nil, { frame = 3 })
      assert.same({ 3, "klmno" }, { picture.frames, picture:samples() }, tags)
    end
  end)

  it("finds frames whose lines differ in length", function()
    local bytes = clip(" X" .. ("x"):rep(5000), 6, "FRAME Xpts=1000")
    for frame, samples in ipairs { "abcde", "fghij", "klmno" } do
      assert.equal(samples, open(bytes, nil, { frame = frame }):samples())
    end
  end)

  it("brings other depths to 10 bits, rounding and then clipping", function()
    local function mono(depth, ...)
      return values(open(("YUV4MPEG2 W3 H1 Cmono%d\nFRAME\n"):format(depth) .. words("<", ...)))
    end
    assert.same({ 0, 1, 1023 }, mono(12, 1, 2, 4095))
    assert.same({ 0, 1, 1023 }, mono(16, 31, 32, 65535))
    assert.same({ 0, 2, 1022 }, mono(9, 0, 1, 511))
  end)

  it("says what is wrong", function()
    refused_wherever_cut("YUV4MPEG2 W2 H2\nFRAME Ip\nabcdef", "cut.y4m")
    refused("frame 3 has 10 of its 11 bytes", clip("", 6):sub(1, -2))
    refused("frame 2 does not start with a FRAME line", clip(" C444", 6))
    refused("there is no frame 4; the file has 3 frames", clip("", 6), nil, { frame = 4 })
    refused('colour space is "420p7"', clip(" C420p7", 6))
    refused("needs a width and a height", "YUV4MPEG2 W-5 H1\nFRAME\n")
    refused("above 1023", "YUV4MPEG2 W1 H1 Cmono10\nFRAME\n\0\4")
  end)
end)

describe("raw YUV", function()
  it("takes its geometry from the usual names", function()
    local zeros = ("\0"):rep(96)
    for name, expected in pairs {
      ["Clip_4x2_50.yuv"] = { 8, 8 }, ["clip_4x2_50fps_10bit_420.yuv"] = { 10, 4 },
      ["CLIP-4X2-10-BIT-P444.YUV"] = { 10, 2 }, ["a_4x2_yuv422p12le.yuv"] = { 10, 3 },
      ["a_4x2_gray.yuv"] = { 8, 12 }, ["a_4x2_400fps_10b.yuv"] = { 10, 4 },
    } do
      local picture = open(zeros, name)
      assert.same({ 4, 2 }, { picture.width, picture.height }, name)
      assert.same(expected, { picture.depth, picture.frames }, name)
    end
    assert.equal(144, open(("\0"):rep(38016), "foreman_qcif.yuv").height)
  end)

  it("prefers options to the name, and with them needs no extension", function()
    for _, chroma in ipairs { 400, "400", "4:0:0" } do
      local options = { width = 3, height = 1, chroma = chroma, frame = 2 }
      assert.equal("def", open("abcdef", "a_2x2_420.yuv", options):samples())
      assert.equal("def", open("abcdef", "a.raw", options):samples())
    end
  end)

  it("may start with a signature by chance", function()
    assert.equal("\xff\xd8\xffa", open("\xff\xd8\xffabc", "a_2x2.yuv"):samples())
    assert.equal("P5 1", open("P5 1bc", "a_2x2.yuv"):samples())
  end)

  it("is refused where its geometry is missing, doubtful or wrong", function()
    refused("give the options width and height", "abcdef", "a.yuv")
    refused("7 bytes does not fit frames of 2x2", "abcdefg", "a_2x2.yuv")
    refused("0 bytes does not fit", "", "a_2x2.yuv")
    refused("both 400 and 420", "abcdef", "a_2x2_400_420.yuv")
    refused("must be planar", "abcdef", "a_2x2_uyvy.yuv")
    refused("not 10-bit little-endian", ("\2\99"):rep(6), "a_2x2_yuv420p10be.yuv")
    refused("look like 10 bits", ("\99\2"):rep(96), "a_8x8.yuv")
    assert.equal(2, open(("\99\2"):rep(96), "a_8x8.yuv", { depth = 8 }).frames)
  end)
end)

describe("a header", function()
  local function headers(width, height)
    return {
      files.png { width = width, height = height, rows = { "\0" } },
      files.jpeg(width, height, "\1", { { 0 } }),
      ("P5 %d %d 255\n\0"):format(width, height),
      ("P2 %d %d 255 0"):format(width, height),
      ("YUV4MPEG2 W%d H%d\nFRAME\n\0"):format(width, height),
    }
  end

  it("is refused past the limits", function()
    for _, size in ipairs { { 16385, 1 }, { 1, 16385 }, { 16384, 8193 } } do
      for _, bytes in ipairs(headers(table.unpack(size))) do refused("the limits are", bytes) end
    end
    refused("1 to 16384", "a", "a_16385x1.yuv")
    refused("2^20 frames", ("a"):rep((1 << 20) + 1), "a_1x1_400.yuv")
  end)

  it("that promises more than the file holds is refused before the allocation", function()
    collectgarbage("stop")
    finally(function() collectgarbage("restart") end)
    local kilobytes = collectgarbage("count")
    for _, bytes in ipairs(headers(16384, 8192)) do refused("cut short", bytes) end
    assert.is_true(collectgarbage("count") - kilobytes < 10000)
  end)
end)
