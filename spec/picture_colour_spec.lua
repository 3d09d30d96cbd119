local api = require "dttplus.interface.api"
local corpus = require "dttplus.picture.corpus"
local dtt = require "dttplus"
local files = require "spec.support.picture_files"
local reading = require "spec.support.reading"
local sources = require "dttplus.picture.sources"
local support = require "spec.support"

local folder, values = reading.folder, reading.values

local function open(bytes)
  return reading.open(bytes, nil, { colour = true })
end

local function y4m(width, height, colour_space, frame)
  return ("YUV4MPEG2 W%d H%d C%s\nFRAME\n%s"):format(width, height, colour_space, frame)
end

local function noise(count, format, peak)
  local samples = {}
  for i = 1, count do samples[i] = format:pack(math.random(0, peak)) end
  return table.concat(samples)
end

before_each(function() math.randomseed(1) end)

describe("a colour picture", function()
  it("keeps 4:2:0 untouched, and only when asked", function()
    local picture = open(y4m(3, 3, "420", "abcdefghiJKLMnopq"))
    assert.same({ true, "abcdefghi", "JKLM", "nopq", "abcdefghiJKLMnopq" }, { picture.colour,
      picture:samples(), picture:samples("u"), picture:samples("v"), picture:samples("yuv") })
    local grey = dtt.picture(folder .. "/picture")
    assert.same({ false, "abcdefghi" }, { grey.colour, grey:samples("yuv") })
    assert.error_matches(function() grey:samples("u") end, 'no plane "u"')
  end)

  it("does not come from a grey file", function()
    for _, bytes in ipairs {
      y4m(1, 1, "mono", "a"), "P5 1 1 255\na", files.jpeg(1, 1, "\1", { { 9 } }),
      files.png { width = 1, height = 1, colour = 4, rows = { "ab" } },
      files.png { width = 1, height = 1, colour = 3, rows = { "\0" },
        chunks = files.chunk("PLTE", "aaabbb") },
    } do
      assert.is_false(open(bytes).colour)
    end
  end)

  it("takes the mean of other samplings over 2x2 pixels", function()
    for colour_space, case in pairs {
      ["444"] = { "\1\2\9\3\4\20\50\61\7", { 3, 15, 56, 7 } },
      ["422"] = { "\1\9\4\20\50\7", { 3, 15, 50, 7 } },
      ["411"] = { "\1\4\50", { 3, 3, 50, 50 } },
    } do
      local picture = open(y4m(3, 3, colour_space, "abcdefghi" .. case[1] .. ("z"):rep(#case[1])))
      assert.same(case[2], values(picture, "u"), colour_space)
      assert.equal("zzzz", picture:samples("v"))
    end
  end)

  it("follows BT.709 from RGB, with the luma of the grey picture", function()
    for maximum, peak in pairs { [255] = 255, [65535] = 1023 } do
      local format = maximum == 255 and "B" or ">I2"
      local rgb = noise(3 * 5 * 3, format, maximum)
      local picture = open(("P6 5 3 %d\n"):format(maximum) .. rgb)
      assert.equal(dtt.picture(folder .. "/picture"):samples(), picture:samples())
      local cb, cr = values(picture, "u"), values(picture, "v")
      for i = 0, 5 do
        local blue, red = 0, 0
        for corner = 0, 3 do
          local x, y = math.min(i % 3 * 2 + corner % 2, 4), math.min(i // 3 * 2 + corner // 2, 2)
          local r, g, b = format:rep(3):unpack(rgb, 1 + (5 * y + x) * 3 * format:packsize())
          local luma = 0.2126 * r + 0.7152 * g + 0.0722 * b
          blue, red = blue + (b - luma) / 1.8556 / 4, red + (r - luma) / 1.5748 / 4
        end
        assert.near((peak + 1) / 2 + blue * peak / maximum, cb[i + 1], 0.5)
        assert.near((peak + 1) / 2 + red * peak / maximum, cr[i + 1], 0.5)
      end
    end
    assert.same({ 18, 255, 116 }, values(open("P6 1 1 255\n\0\0\255"), "yuv"))
  end)

  it("is the same from an interlaced PNG with a palette", function()
    local palette = noise(27, "B", 255)
    local png = files.png { width = 3, height = 3, colour = 3, interlace = 1,
      rows = { "\0", "\2", "\6\8", "\1", "\7", "\3\4\5" }, chunks = files.chunk("PLTE", palette) }
    assert.equal(open("P6 3 3 255\n" .. palette):samples("yuv"), open(png):samples("yuv"))
  end)

  it("has the stored chroma of a JPEG", function()
    assert.same({ 40, 7, 250 }, values(open(files.jpeg(1, 1, "\1\2\3", { { 40, 7, 250 } })), "yuv"))
  end)

  it("comes back whole from video, and with its luma from stills", function()
    for depth, colour_space in pairs { [8] = "420", [10] = "420p10" } do
      local frame = noise(33 * 31 + 2 * 17 * 16, depth == 8 and "B" or "<I2", (1 << depth) - 1)
      local picture = open(y4m(33, 31, colour_space, frame))
      local function saved(ending)
        local path = ("%s/out_33x31_%dbit%s"):format(folder, depth, ending)
        picture:save(path)
        return dtt.picture(path, { colour = true })
      end
      for _, ending in ipairs { ".y4m", ".yuv", "_422.yuv", "_444.yuv" } do
        assert.equal(frame, saved(ending):samples("yuv"), ending)
      end
      for ending, colour in pairs { [".png"] = true, [".ppm"] = true, [".pgm"] = false } do
        local back = saved(ending)
        assert.same({ colour, picture:samples() }, { back.colour, back:samples() })
      end
      assert.error_matches(function() saved("_411.yuv") end, "cannot hold")
    end
  end)

  it("is saved as the RGB that it came from", function()
    open("P6 1 1 255\n\200\100\50"):save(folder .. "/out.ppm")
    for i, expected in ipairs { 200, 100, 50 } do
      assert.near(expected, support.read(folder .. "/out.ppm"):byte(i - 4), 1)
    end
  end)

  it("has a PSNR for each plane, over the source where its sides were rounded up", function()
    local source = open(y4m(3, 1, "420", "\10\20\30" .. "\1\2" .. "\3\4"))
    local coded = open(y4m(4, 2, "420", "\10\20\33\99\99\99\99\99" .. "\1\6" .. "\3\4"))
    assert.near(10 * math.log(255 ^ 2 / 3, 10), dtt.psnr(source, coded), 1e-12)
    assert.near(10 * math.log(255 ^ 2 / 8, 10), dtt.psnr(source, coded, { plane = "u" }), 1e-12)
    assert.equal(math.huge, dtt.psnr(source, coded, { plane = "v" }))
    assert.error_matches(function() dtt.psnr(source, open("P5 4 2 255\nabcdefgh")) end, "same size")
    assert.error_matches(function() dtt.psnr(source, open("P5 3 1 255\nabc"), { plane = "u" }) end,
      'no plane "u"')
  end)

  it("is read from a corpus only when asked, and then changes its identity", function()
    local picture = open(y4m(1, 1, "420", "abc"))
    local grey = support.write(folder .. "/grey", "P5 1 1 255\na")
    local paths = api.check(sources.type, { folder .. "/picture", picture, grey }, "paths")
    local luma, colour = corpus.open(paths, {}, ""), corpus.open(paths, {}, "", true)
    for i, expected in ipairs { true, true, false } do
      assert.same({ false, expected }, { luma.own[i].colour, colour.own[i].colour })
    end
    assert.equal("abc", sources.load(colour.own[1]).object:samples("yuv"))
    assert.not_equal(luma.identity, colour.identity)
  end)
end)
