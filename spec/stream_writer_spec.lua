-- Writing everything outside slice data, and the picture hashes.
local headers = require "spec.support.headers"
local support = require "spec.support"
local vvc = require "spec.support.vvc_stream"

local ue = vvc.ue

local function write(width, height, qp, bytes, bins)
  local stream, ok = headers.run("write", width, height, qp, bytes, bins)
  assert(ok, stream)
  return stream
end

describe("the stream writer", function()
  it("writes random slices that read back the same", function()
    assert.same({ "", true }, { headers.run("round-trip", 500) })
  end)

  it("spends no more on headers than release 1", function()
    for _, name in ipairs { "plain", "best-1" } do
      local old = support.read("spec/fixtures/" .. name .. ".266")
      local width, height, qp, version, size =
        headers.list(old):match("(%d+)x(%d+) .- qp=(%d+) version=(%d) size=(%d+)")
      local model_header = version == "0" and 0 or 13
      assert.is_true(#write(width, height, qp, size, 0) <= #old - model_header)
    end
  end)

  it("adds just enough zero words for the bins", function()
    for _, bins in ipairs { 1000, 1300, 5000, 50000 } do
      local unit = write(64, 64, 30, 20, bins):match("\0\0\1(\0\65.-)\0\0\1\0\193")
      local function allowed(bytes) return 32 / 3 * bytes + 64 * 64 * 8 / 32 end
      local padding = unit:match("\128([\0\3]*)$")
      assert.equal(("\0\0\3"):rep(#padding // 3), padding)
      assert.is_true(bins <= allowed(#unit))
      assert.is_true(padding == "" or bins > allowed(#unit - 3))
    end
  end)

  it("refuses a slice that H.266 cannot express", function()
    assert.matches("QP is out of range", (headers.run("write", 8, 8, 64, 1, 0)))
  end)

  it("signals the level of the whole stream", function()
    -- Main 10 Still Picture is profile 65. At this size no level below 3 holds over 34560 bytes.
    assert.equal("\130\16", write(192, 192, 30, 34400, 0):sub(9, 10))
    assert.equal("\130\48", write(192, 192, 30, 34560, 0):sub(9, 10))
  end)

  it("chooses the lowest level and tier of tables A.1 and A.2", function()
    for _, case in ipairs {
      { "1.0 main", 192, 192, 100 }, { "2.0 main", 200, 192, 100 }, -- MaxLumaPs
      { "1.0 main", 536, 8, 100 }, { "2.0 main", 8, 544, 100 }, -- the square root of 8 times it
      { "2.1 main", 640, 384, 100 }, { "3.0 main", 512, 512, 4000 }, { "3.1 main", 1280, 720, 100 },
      { "4.0 main", 1920, 1080, 100 }, { "5.0 main", 3840, 2160, 100 },
      { "6.0 main", 7680, 4320, 100 }, { "6.3 main", 12288, 6480, 100 },
      { "15.5 high", 16384, 8192, 100 },
      -- MinCr allows 1.875 / 2 bytes for each sample, or for 1 / 300 of MaxLumaSr if that is more.
      { "1.0 main", 8, 8, 1728 }, { "2.0 main", 8, 8, 1729 },
      { "3.0 main", 512, 512, 245760 }, { "5.0 main", 512, 512, 245761 },
      { "4.0 main", 1920, 1080, 972000 }, { "5.2 high", 1920, 1080, 972001 },
      { "5.0 main", 3840, 2160, 2592000 }, { "5.0 high", 3840, 2160, 2592001 },
      { "15.5 high", 3840, 2160, 8000000 },
    } do
      assert.equal(case[1], (headers.run("level", table.unpack(case, 2))), table.concat(case, " "))
    end
  end)
end)

describe("picture hashes", function()
  -- The bytes of the frame that the program fills, each with its place.
  local function each_byte(width, height, depth, component, visit)
    for y = 0, height - 1 do
      for x = 0, width - 1 do
        local sample = (x * x + 37 * y + 101 * component) % (1 << depth)
        for shift = 0, depth - 1, 8 do visit(sample >> shift & 255, x, y) end
      end
    end
  end

  local kinds = {
    [0] = function(width, height, depth, component)
      local bytes, path = {}, support.folder() .. "/plane"
      each_byte(width, height, depth, component, function(byte)
        bytes[#bytes + 1] = string.char(byte)
      end)
      local digits = support.run("md5sum <" .. support.write(path, table.concat(bytes))):sub(1, 32)
      return (digits:gsub("..", function(pair) return string.char(tonumber(pair, 16)) end))
    end,
    function(width, height, depth, component)
      local crc = 0xffff
      local function add(byte)
        for bit = 7, 0, -1 do crc = (crc << 1 | byte >> bit & 1) & 0xffff ~ (crc >> 15) * 0x1021 end
      end
      each_byte(width, height, depth, component, add)
      add(0)
      add(0)
      return (">I2"):pack(crc)
    end,
    function(width, height, depth, component)
      local sum = 0
      each_byte(width, height, depth, component, function(byte, x, y)
        sum = sum + (byte ~ x & 255 ~ y & 255 ~ x >> 8 ~ y >> 8)
      end)
      return (">I4"):pack(sum)
    end,
  }

  local function check(width, height, depth, message)
    local size = ue(width, height)
    local stream = vvc.sps { chroma = "01", size = size, depth = ue(depth - 8),
      limits = ue(0, 0) .. "0", transforms = "0 110 0 0 1" .. ue(0, 0, 0, 0), intra = "000 0 11" }
      .. vvc.pps { size = size } .. vvc.picture {}
      .. vvc.nal("SEI", "\132" .. string.char(#message) .. message .. "\128")
    return (headers.run("check", support.write(support.folder() .. "/s.266", stream)))
  end

  for kind, name in pairs { [0] = "MD5", "CRC", "checksum" } do
    it(("of the %s kind cover one component or three"):format(name), function()
      for _, case in ipairs { { 8, 8, 8 }, { 24, 8, 10 }, { 264, 24, 8 }, { 264, 24, 10 } } do
        local width, height, depth = table.unpack(case)
        local luma = kinds[kind](width, height, depth, 0)
        local cb = kinds[kind](width // 2, height // 2, depth, 1)
        local cr = kinds[kind](width // 2, height // 2, depth, 2)
        local one, three = string.char(kind, 128), string.char(kind, 0)
        assert.equal("", check(width, height, depth, one .. luma))
        assert.equal("", check(width, height, depth, three .. luma .. cb .. cr))
        assert.matches("does not match", check(width, height, depth, three .. luma .. cb .. cb))
        assert.matches("damaged in its", check(width, height, depth, three .. luma .. cb))
      end
    end)
  end
end)
