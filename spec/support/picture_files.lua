-- Tiny picture files, put together from the standards without the libraries that read them.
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

-- Takes {width, height, bits, compression, colours}, the `table` of colours or masks, and `data`.
function files.bmp(bmp)
  local header = ("<I4i4i4I2I2I4I4i4i4I4I4"):pack(40, bmp.width, bmp.height, 1, bmp.bits,
    bmp.compression or 0, #bmp.data, 0, 0, bmp.colours or 0, 0) .. (bmp.table or "")
  return ("<c2I4I4I4"):pack("BM", 14 + #header + #bmp.data, 0, 14 + #header) .. header .. bmp.data
end

local TIFF_TAGS = {
  subfile = 254, width = 256, height = 257, bits = 258, compression = 259, photometric = 262,
  channels = 277, rows = 278, planar = 284, colour_map = 320, tile_width = 322, tile_height = 323,
  sample_format = 339, subsampling = 530,
}

-- A page takes those tags, each a number or a list, and `parts`: the bytes of its strips or tiles.
-- `order` is "<" or ">".
function files.tiff(order, ...)
  local bytes = (order == "<" and "II" or "MM") .. (order .. "I2"):pack(42)
  for _, page in ipairs { ... } do
    local tags, ids, offsets, sizes, data = {}, {}, {}, {}, ""
    for i, part in ipairs(page.parts) do
      offsets[i], sizes[i], data = #bytes + 4 + #data, #part, data .. part
    end
    for name, id in pairs(TIFF_TAGS) do tags[id] = page[name] end
    tags[page.tile_width and 324 or 273], tags[page.tile_width and 325 or 279] = offsets, sizes
    for id in pairs(tags) do ids[#ids + 1] = id end
    table.sort(ids)
    local directory = (order .. "I2"):pack(#ids)
    for _, id in ipairs(ids) do
      local list = type(tags[id]) == "table" and tags[id] or { tags[id] }
      local value = (order .. ("I2"):rep(#list)):pack(table.unpack(list))
      if #value > 4 then value, data = (order .. "I4"):pack(#bytes + 4 + #data), data .. value end
      directory = directory .. (order .. "I2I2I4c4"):pack(id, 3, #list, value)
    end
    bytes = bytes .. (order .. "I4"):pack(#bytes + 4 + #data) .. data .. directory
  end
  return bytes .. "\0\0\0\0"
end

return files
