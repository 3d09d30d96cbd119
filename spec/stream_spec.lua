local clips = require "spec.support.clips"
local coding = require "spec.support.coding"
local dtt = require "dttplus"
local refuses = require("spec.support.blocks").refuses
local support = require "spec.support"
local vvc = require "spec.support.vvc_stream"

local picture = dtt.scene { width = 100, height = 70 }

local function with_bit_flipped(stream, bit)
  local place = bit // 8 + 1
  return stream:sub(1, place - 1) .. string.char(stream:byte(place) ~ 0x80 >> bit % 8)
    .. stream:sub(place + 1)
end

describe("dtt.encode", function()
  it("has about the error of its quantiser's step on noise", function()
    math.randomseed(2)
    local noise = coding.picture(64, 64, 8, function() return math.random(0, 255) end)
    for _, qp in ipairs { 10, 22 } do
      -- A rounding offset of 1/3 leaves an error of step^2 / 9.
      local expected = 10 * math.log(255 ^ 2 * 9 / 2 ^ ((qp - 4) / 3), 10)
      assert.near(expected, dtt.psnr(noise, select(2, dtt.encode(noise, { qp = qp }))), 0.8)
    end
  end)

  -- Large enough for even a costly candidate to win somewhere.
  local large = dtt.scene { width = 260, height = 130 }
  local deep = dtt.scene { width = 190, height = 192, depth = 10 }
  for _, forms in ipairs { { "sparse" }, { "dense" }, { "lifting", "lifting", "tree" },
    { "lifting", "sparse" }, { "dense", "lifting", "tree" } } do
    it(("with %s kernels gives one stream at every level, which decodes"):format(
      table.concat(forms, ", ")), function()
      local model = coding.model(table.unpack(forms))
      for _, source in ipairs { large, deep } do
        local stream, reconstruction = dtt.encode(source, { qp = 17, model = model })
        local _, anchor = dtt.encode(source, { qp = 17 })
        assert.is_true(reconstruction:samples() ~= anchor:samples())
        support.each_setting(function(label)
          assert.is_true(dtt.encode(source, { qp = 17, model = model }) == stream, label)
          local decoded = dtt.decode(stream, { model = model })
          assert.is_true(decoded:samples() == reconstruction:samples(), label)
        end)
      end
    end)
  end

  it("keeps full-swing pictures close with learned kernels", function()
    local model = dtt.pretrained()
    for depth = 8, 10, 2 do
      local board = coding.picture(64, 64, depth, function(x, y)
        return (x // 16 + y // (1 + x // 8)) % 2 * ((1 << depth) - 1)
      end)
      for qp, least in pairs { [0] = 50, [63] = 5 } do
        local stream, reconstruction = dtt.encode(board, { qp = qp, model = model })
        assert.is_true(dtt.psnr(board, reconstruction) > least)
        assert.is_true(dtt.decode(stream, { model = model }):samples() == reconstruction:samples())
      end
    end
  end)

  it("warns of a model that cannot touch a picture", function()
    local model = dtt.model { { transforms = dtt.mts("8x4")[2] } }
    assert.matches("no candidates for square blocks",
      (support.warnings(function() dtt.encode(picture, { model = model }) end)))
    assert.equal("", (support.warnings(function()
      dtt.encode(dtt.scene { width = 8, height = 8 }, { model = model, tools = { mtt = true } })
    end)))
  end)
end)

describe("dtt.decode", function()
  local small = dtt.scene { width = 24, height = 16 }
  local model = coding.model("sparse")

  it("names a missing or a wrong model", function()
    local stream = dtt.encode(small, { model = model })
    refuses("missing model", dtt.decode, stream)
    refuses(model.fingerprint, dtt.decode, stream)
    refuses("wrong model", dtt.decode, stream, { model = coding.model("dense") })
    refuses("wrong model", dtt.decode, stream, { model = coding.model("sparse", nil, "tree") })
    refuses('dtt.pretrained("paper-1")', dtt.decode,
      (dtt.encode(small, { model = dtt.pretrained("paper-1") })))
  end)

  it("says nothing of the pretrained models while it looks for a missing one", function()
    local path = support.write(support.folder() .. "/s.266", (dtt.encode(small, { model = model })))
    local code = ('print((pcall(require("dttplus").decode, io.open(%q):read("a"))))'):format(path)
    assert.equal("false\n", (support.run('"$LUA" -e ' .. support.quote(code))))
  end)

  it("takes the results of dtt.encode as they come", function()
    local _, reconstruction = dtt.encode(small)
    assert.equal(reconstruction:samples(), dtt.decode(dtt.encode(small)):samples())
    refuses("options go in a table", dtt.decode, (dtt.encode(small)), model)
  end)

  it("reads a plain stream whatever model it is given", function()
    local stream, reconstruction = dtt.encode(small)
    assert.equal(reconstruction:samples(), dtt.decode(stream, { model = model }):samples())
  end)

  for name, options in pairs { plain = {}, learned = { model = model } } do
    local stream, reconstruction = dtt.encode(small, options)

    it(("never takes a cut %s stream for a whole one"):format(name), function()
      for length = 0, #stream - 1 do
        local warned, ok, result = support.warnings(function()
          return pcall(dtt.decode, stream:sub(1, length), options)
        end)
        if ok then -- cut just before the hash, which plain VVC may lack
          assert.equal("plain", name)
          assert.matches("no picture hash", warned)
          assert.equal(reconstruction:samples(), result:samples())
        else
          assert.matches(length < 4 and "not a VVC stream" or "cut short", result)
        end
      end
    end)

    it(("never gives a wrong picture for a flipped bit of a %s stream"):format(name), function()
      for bit = 0, 8 * #stream - 1 do
        local ok, result = coding.quietly(pcall, dtt.decode, with_bit_flipped(stream, bit), options)
        if ok then
          assert.equal(reconstruction:samples(), result:samples())
        else
          assert.not_matches("attempt to", result)
        end
      end
    end)
  end

  it("names what it does not support", function()
    local stream = dtt.encode(small)
    refuses("4:2:2", dtt.decode, with_bit_flipped(stream, 8 * 7 + 3))
    refuses("not a VVC stream", dtt.decode, "\137PNG\r\n")
    refuses("format version 3", dtt.decode,
      (dtt.encode(small, { model = model }):gsub("DTT%+\1", "DTT+\3")), { model = model })
    local named = {}
    for bit = 8 * 12, 8 * (stream:find("\0\0\0\1", 5, true) - 1) do
      local _, result = coding.quietly(pcall, dtt.decode, with_bit_flipped(stream, bit))
      named[#named + 1] = tostring(result)
    end
    assert.matches("palettes", table.concat(named), 1, true)
    -- VVenC made this of a ramp. What follows its first IBC block seems cut short.
    refuses("intra block copy (IBC)", dtt.decode, support.read("spec/fuzz/seeds/stream/ibc"))
  end)

  it("reads VVenC's stream", function()
    local path = support.shared("reference/kodak23-qp27.266")
    if not path then pending("VVenC's stream: needs ../shared") end
    local luma = support.folder() .. "/luma"
    support.write(luma, coding.quietly(dtt.decode, support.read(path)):samples())
    assert.matches("^d092411b1061a875519a12888b8539ed", (support.run("md5sum <" .. luma)))
  end)
end)

describe("a stream of several pictures", function()
  local model = coding.model("sparse")
  local parts, expected = {}, {}
  for i, options in ipairs { {}, { preset = "fast" }, { model = model } } do
    parts[i], expected[i] = dtt.encode(clips.scene(8 * i, 16, 8, i), options)
  end
  local stream = table.concat(parts)

  local function assert_is(number, decoded)
    assert.same({ 8 * number, number == 2, 3, expected[number]:samples("yuv") },
      { decoded.width, decoded.colour, decoded.frames, decoded:samples("yuv") })
  end

  it("gives the one that dtt.decode asks for, or the first", function()
    assert_is(1, dtt.decode(stream))
    for frame = 1, 3 do assert_is(frame, dtt.decode(stream, { frame = frame, model = model })) end
    refuses("there is no frame 4; the stream has 3 frames", dtt.decode, stream, { frame = 4 })
  end)

  it("gives them all in turn to dtt.decode_all, and then nil", function()
    local next_picture = dtt.decode_all(stream, { model = model })
    for frame = 1, 3 do assert_is(frame, next_picture()) end
    assert.same({}, { next_picture(), next_picture() })
  end)

  it("names the frame that cannot be decoded, and gives the others", function()
    local damaged = with_bit_flipped(parts[2], 8 * (#parts[2] - 4))
    local next_picture = dtt.decode_all(parts[1] .. damaged .. parts[3] .. parts[1])
    assert.equal(expected[1]:samples(), next_picture():samples())
    refuses("frame 2: the stream is damaged", next_picture)
    refuses("frame 3: missing model", next_picture)
    assert.equal(expected[1]:samples(), next_picture():samples())
  end)

  it("has every header checked before the first picture", function()
    refuses("cut short", dtt.decode_all, stream .. parts[1]:sub(1, 14))
  end)

  it("warns once that it has no hashes", function()
    local bare = parts[1]:match("(.*)\0\0\1\0\193")
    assert.equal("the stream has no picture hash, so damage could go unnoticed",
      support.warnings(function()
        for decoded in dtt.decode_all(bare:rep(3)) do assert.equal(8, decoded.width) end
      end):match("^[^\n]-(the stream.*)"))
  end)
end)

describe("a small stream that claims huge pictures #unsanitized", function()
  local size = vvc.ue(16384, 8192)
  local sets = vvc.sps { chroma = "01", ctu = "10 1", size = size, depth = vvc.ue(2),
    limits = vvc.ue(0, 0) .. "0", intra = "000 0 11",
    transforms = "1 0 110 0 0 1" .. vvc.ue(0, 0, 0, 0) }
    .. vvc.pps { size = size, deblocking = "0" }
  local huge = vvc.picture { data = ("\85"):rep(100) }

  -- Runs Lua code on `stream` in a new process, and returns its output and its peak in MiB.
  local function measure(stream, code)
    local path = support.write(support.folder() .. "/huge.266", stream)
    local output = support.run('"$LUA" -e ' .. support.quote(([[
      local dtt, stream = require "dttplus", io.open(%q, "rb"):read("a")
      %s
      local status = io.open("/proc/self/status")
      print(status and status:read("a"))]]):format(path, code)))
    local peak = output:match("VmHWM:%s*(%d+)")
    if not peak then pending("peak memory: needs /proc/self/status") end
    return output, peak // 1024
  end

  it("takes memory only for what it really holds", function()
    local output, peak = measure(sets .. huge:rep(3000), [[
      local next_picture = dtt.decode_all(stream)
      for _ = 1, 300 do io.write(select(2, pcall(next_picture)), "\n") end
      print(pcall(dtt.inspect, stream))]])
    assert.matches("frame 300: the stream is [%a ]*damaged", output)
    assert.is_true(peak < 64, peak .. " MiB")
  end)

  it("is not decoded against a source of another size", function()
    local output, peak = measure(sets .. huge,
      "print(pcall(dtt.extract, dtt.scene(), { streams = stream }))")
    assert.matches("it has 1 frame of 16384x8192, but", output)
    assert.is_true(peak < 64, peak .. " MiB")
  end)
end)
