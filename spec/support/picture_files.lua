-- Tiny PNG and JPEG files, put together from the standards without libpng or libjpeg.
local files = {}

local function crc32(bytes)
  local crc = 0xffffffff
  for i = 1, #bytes do
    crc = crc ~ bytes:byte(i)
    for _ = 1, 8 do crc = crc >> 1 ~ (crc & 1) * 0xedb88320 end
  end
  return crc ~ 0xffffffff
end

local function adler32(bytes)
  local low, high = 1, 0
  for i = 1, #bytes do
    low = (low + bytes:byte(i)) % 65521
    high = (high + low) % 65521
  end
  return high << 16 | low
end

function files.chunk(name, data)
  return (">I4"):pack(#data) .. name .. data .. (">I4"):pack(crc32(name .. data))
end

-- Takes {width, height, bits, colour, interlace, chunks, checksum}, and `rows` of bytes.
function files.png(png)
  local data = "\0" .. table.concat(png.rows, "\0")
  local stored = "\x78\x01\x01" .. ("<I2I2"):pack(#data, ~#data & 0xffff) .. data
  local header = (">I4I4BBxxB"):pack(png.width, png.height, png.bits or 8, png.colour or 0,
    png.interlace or 0)
  return "\x89PNG\r\n\x1a\n" .. files.chunk("IHDR", header) .. (png.chunks or "")
    .. files.chunk("IDAT", stored)
    .. files.chunk("IDAT", (">I4"):pack(png.checksum or adler32(data))) .. files.chunk("IEND", "")
end

local function segment(marker, data)
  return (">BBI2"):pack(0xff, marker, #data + 2) .. data
end

local function binary(value, length)
  return length == 0 and "" or binary(value >> 1, length - 1) .. (value & 1)
end

-- A flat block: four bits for the length of the DC difference, that difference, and an end.
local function flat_block(difference)
  local length = 0
  while math.abs(difference) >> length > 0 do length = length + 1 end
  return binary(length, 4) .. binary(difference < 0 and difference - 1 or difference, length) .. "0"
end

local function entropy_coded(blocks)
  local bits, before = "", {}
  for _, block in ipairs(blocks) do
    for channel, value in ipairs(block) do
      bits = bits .. flat_block(value - (before[channel] or 128))
    end
    before = block
  end
  bits = bits .. ("1"):rep(-#bits % 8)
  local bytes = bits:gsub("........", function(byte) return string.char(tonumber(byte, 2)) end)
  return (bytes:gsub("\xff", "\xff\0"))
end

-- A baseline JPEG of flat 8x8 blocks. `channels` names them, and a block lists a value for each.
function files.jpeg(width, height, channels, blocks)
  local size = (">BI2I2B"):pack(8, height, width, #channels)
  return "\xff\xd8" .. segment(0xdb, "\0" .. ("\8"):rep(64))
    .. segment(0xc0, size .. channels:gsub(".", "%0\x11\0"))
    .. segment(0xc4, "\0\0\0\0\9" .. ("\0"):rep(12) .. "\0\1\2\3\4\5\6\7\8")
    .. segment(0xc4, "\x10\1" .. ("\0"):rep(16))
    .. segment(0xda, string.char(#channels) .. channels:gsub(".", "%0\0") .. "\0\x3f\0")
    .. entropy_coded(blocks) .. "\xff\xd9"
end

return files
