local files = require "spec.support.picture_files"
local reading = require "spec.support.reading"
local support = require "spec.support"

local noted, open, refused, values = reading.noted, reading.open, reading.refused, reading.values
local refused_wherever_cut, words = reading.refused_wherever_cut, reading.words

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

  it("takes the significant bits of 16 from sBIT", function()
    local function read(bits, colour, ...)
      local picture = open(files.png { width = colour == 0 and 3 or 1, height = 1, bits = 16,
        colour = colour, rows = { words(">", ...) }, chunks = files.chunk("sBIT", bits) })
      return { picture.depth, values(picture) }
    end
    assert.same({ 10, { 1, 600, 1023 } }, read("\10", 0, 1 << 6, 600 << 6, 1023 << 6))
    assert.same({ 10, { 0, 512, 1023 } }, read("\12", 0, 1 << 4, 2048 << 4, 4095 << 4))
    assert.same({ 8, { 1, 200, 255 } }, read("\8", 0, 1 << 8, 200 << 8, 255 << 8))
    assert.same({ 10, { 1023 } }, read("\10\10\10", 2, 1023 << 6, 1023 << 6, 1023 << 6))
  end)

  it("says that it reads only the first picture of several", function()
    local function animated(frames)
      return files.png { width = 1, height = 1, rows = { "a" },
        chunks = files.chunk("acTL", (">I4I4"):pack(frames, 0)) }
    end
    assert.matches("animated PNG", select(2, noted(animated(3))))
    assert.matches("only the first", select(2, noted(grey .. grey)))
    assert.equal("a", open(animated(1)):samples())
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

  local whole = files.jpeg(9, 1, "\1", { { 40 }, { 201 } })

  it("is refused where libjpeg would make up samples", function()
    refused_wherever_cut(whole, "cut.jpg", 2)
    refused("premature end", files.jpeg(32, 8, "\1", { { 40 } }))
  end)

  it("is read with a warning where its samples are all there", function()
    for warning, bytes in pairs {
      ["Premature end"] = whole:sub(1, -3),
      ["Invalid SOS parameters"] = whole:gsub("\0%?\0", "\0\0\0"),
      ["extraneous bytes"] = whole:gsub("\xff\xda", "pad%0"),
      ["JFIF revision"] = "\xff\xd8\xff\xe0\0\16JFIF\0\9\9\0\0\1\0\1\0\0" .. whole:sub(3),
      ["only the first"] = whole .. whole,
    } do
      local picture, notes = noted(bytes)
      assert.equal(open(whole):samples(), picture:samples())
      assert.matches(warning, notes)
    end
  end)

  it("is refused when cut between the scans of a progressive file", function()
    local bytes = support.read("spec/fuzz/seeds/jpeg/progressive-colour.jpg")
    refused_wherever_cut(bytes, "cut.jpg", 2)
    assert.equal(open(bytes):samples(), noted(bytes:sub(1, -3)):samples())
  end)

  it("is not blamed for a lack of memory", function()
    local huge = support.read("spec/fuzz/seeds/jpeg/progressive-colour.jpg")
      :gsub("(\xff\xc2...)....", "%1\4\0\4\0") .. ("\0"):rep(4096)
    local path = support.write(reading.folder .. "/huge.jpg", huge)
    local code = ("require('dttplus').picture(%q)"):format(path)
    assert.matches("not enough memory to decode the JPEG",
      (support.run('JPEGMEM=100 "$LUA" -e ' .. support.quote(code))))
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
    local picture, notes = noted("P5 1 1 255\n\1P5 1 1 255\n\2")
    assert.same({ 1 }, values(picture))
    assert.matches("only the first", notes)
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

  it("passes over a few blank lines at the end, and nothing else", function()
    for _, ending in ipairs { "\n", "\r\n\r\n", " \t\n\n" } do
      local picture = open(clip("", 6) .. ending, nil, { frame = 3 })
      assert.same({ 3, "klmno" }, { picture.frames, picture:samples() })
    end
    for _, ending in ipairs { "\nx\n", "\n\0", "FRAME\n", (" "):rep(65) } do
      refused("frame 4", clip("", 6) .. ending)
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
    refused("written or copied as text", "YUV4MPEG2 W1 H1 Cmono\r\nFRAME\r\na")
    refused("written or copied as text", "YUV4MPEG2 W1 H1 Cmono Ip\r\nFRAME\r\na")
    refused("needs a width and a height", "YUV4MPEG2 W-5 H1\nFRAME\n")
    refused("above 1023", "YUV4MPEG2 W1 H1 Cmono10\nFRAME\n\0\4")
  end)
end)

describe("another well-known format", function()
  it("is named, with a command that converts it", function()
    for advice, start in pairs {
      ["WebP, which is not read as a picture; convert it: ffmpeg -i '"] = "RIFF\0\0\0\0WEBPVP8 ",
      ["it'\\''s.png' OUT.png"] = "GIF89a", avifdec = "\0\0\0\28ftypavif",
      ["MP4 or QuickTime"] = "\0\0\0\32ftypisom", imwrite = "MATLAB 5.0 MAT-file, Platform",
    } do
      refused(advice, start, "it's.png")
      refused(advice, start, "it's.png", { width = 64, height = 48 })
    end
    refused("MP4", "\0\0\0\32ftypisom", "clip_64x48.yuv")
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
