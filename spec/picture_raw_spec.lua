local reading = require "spec.support.reading"
local support = require "spec.support"

local open, refused = reading.open, reading.refused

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
    refused("not 10-bit little-endian", ("\2\99"):rep(6), "a_2x2_yuv420p10le.yuv")
    refused("may be a rate", "abcdef", "a_2x2_bitrate_400.yuv")
  end)

  it("knows standard sizes, which give way to a size in full", function()
    for name, size in pairs {
      ["news.qcif"] = "176x144", ["NEWS.CIF"] = "352x288", ["a_720p50.yuv"] = "1280x720",
      ["a_1080i.yuv"] = "1920x1080", ["a_2160p_64x48.yuv"] = "64x48", ["a_4x2.cif"] = "4x2",
      ["park720p.yuv"] = "1280x720", ["a_hd720.yuv"] = "1280x720",
    } do
      local width, height = size:match("(.*)x(.*)")
      local picture = open(("\0"):rep(width * height * 3 // 2), name)
      assert.same({ size, 1 }, { picture.width .. "x" .. picture.height, picture.frames }, name)
    end
  end)

  it("takes no quantity for a chroma format", function()
    for _, words in ipairs { "400_kbps", "400-Kbit", "444_frames", "422 fps", "4000", "400k" } do
      assert.equal(2, open(("a"):rep(12), "a_2x2_" .. words .. ".yuv").frames, words)
    end
    for _, words in ipairs { "400_kbps_444", "444_fps_50", "400_frames_444", "8bit444" } do
      assert.equal(1, open(("a"):rep(12), "a_2x2_" .. words .. ".yuv").frames, words)
    end
  end)

  it("finds Cb and Cr where the pixel format puts them, and saves them there", function()
    for name, chroma in pairs {
      i420 = "ABab", yv12 = "abAB", nv12 = "AaBb", nv21 = "aAbB", nv16 = "AaBbAaBb",
      yv16 = "ababABAB", nv24 = ("AaAaBbBb"):rep(2), nv42 = ("aAaAbBbB"):rep(2),
    } do
      local picture = open("stuvwxyz" .. chroma, "a_4x2_" .. name .. ".yuv", { colour = true })
      assert.equal("stuvwxyzABab", picture:samples("yuv"), name)
      local path = ("%s/out_%s.yuv"):format(reading.folder, name)
      picture:save(path)
      assert.equal("stuvwxyz" .. chroma, support.read(path))
    end
    local p010 = reading.words("<", 1023 << 6, 2 << 6, 3 << 6)
    assert.same({ 1023, 2, 3 },
      reading.values(open(p010, "a_1x1_10bit_p010le.yuv", { colour = true }), "yuv"))
  end)

  it("refuses the pixel formats that it does not read", function()
    for name in ([[yuyv422 uyvy422 yvyu422 uyyvyy411 rgb24 bgr24 argb rgba abgr bgra 0rgb bgr0 rgb8
      bgr4_byte rgb48le rgb565be bgr444le rgba64le rgbaf16le x2rgb10le x2bgr10be gbrp gbrp10le
      gbrap16be gbrpf32le bayer_rggb8 xyz12le pal8 monow monob ya8 ya16le grayf32le gray32le
      yuv410p yuv440p yuvj440p yuv440p10le yuva420p yuva444p10le ayuv64le vuya vuyx uyva vyu444
      y210le y212le y216be xv30le xv36le xv48le v30xle v210 yuv444p10msble yuv420_10_packed
      gray16be gray10be yuv420p12be p010be nv20be 16bit_be 10bit_big_endian]]):gmatch("%S+") do
      refused("the name says", ("\0"):rep(720), "a_2x2_" .. name .. ".yuv")
    end
    local picture, notes = reading.noted("abcdef", "rgb_cube_2x2.yuv", { chroma = 420 })
    assert.equal("abcd", picture:samples())
    assert.matches("says rgb; reading it as planar YUV", notes)
    assert.equal(1, open(("\0"):rep(12), "to_be_adobe_2x2_10bit.yuv").frames)
  end)
end)
