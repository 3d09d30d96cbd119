-- The geometry of raw YUV, which has no header: from options, or from the file's name.
local api = require "dttplus.interface.api"
local pixel_formats = require "dttplus.picture.pixel_formats"
local plain = require "dttplus.base.plain"
local text = require "dttplus.base.text"
local types = require "dttplus.interface.types"

---@class dttplus.Geometry
---@field width? integer
---@field height? integer
---@field depth? integer as stored, from 8 to 16
---@field chroma? string such as "420"
---@field interleaved? boolean Cb and Cr alternate in one plane
---@field cr_first? boolean

local raw_video = { default_chroma = "420" }

local named_chroma = types.choice("400", "411", "420", "422", "444")
local chroma = {
  name = named_chroma.name,
  accept = function(value, what)
    if math.type(value) == "integer" then value = tostring(value) end
    return named_chroma.accept(type(value) == "string" and value:gsub(":", ""), what)
  end,
}

raw_video.side = types.integer(1, 16384)

---@type dttplus.Parameter[]
raw_video.options = {
  { "width", raw_video.side, "Of raw YUV. By default from the name, as in clip_1920x1080.yuv." },
  { "height", raw_video.side, "Of raw YUV. By default from the name." },
  { "depth", types.integer(8, 16), "Of raw YUV: by default from the name (_10bit), or 8. Also of "
    .. "unscaled values in a 16-bit file." },
  { "chroma", chroma, 'Of raw YUV. By default from the name (_444), or "420".' },
}

-- What a word says weakly gives way to what another says more strongly.
local NICKNAME, STANDARD, PLAIN, PIXEL_FORMAT = 1, 2, 3, 4

local standard_sizes = {
  sqcif = { 128, 96 }, qcif = { 176, 144 }, cif = { 352, 288 }, ["4cif"] = { 704, 576 },
  ["16cif"] = { 1408, 1152 },
}
-- 480p and 576p come in several widths.
local width_of_lines = { [720] = 1280, [1080] = 1920, [1440] = 2560, [2160] = 3840, [4320] = 7680 }

-- A number before one of these is a quantity, and no chroma format. Those that are `false` may
-- instead label the number after them, as in 444_fps_50.
local units = { fps = false, frames = false }
for unit in ("k kb kbs kbps kbit kbits mb mbps mbit mbits bps hz nit nits dpi"):gmatch("%a+") do
  units[unit] = true
end
local rate_labels = { bitrate = true, br = true, rate = true, kbps = true }

---@param word string in lower case, such as "1920x1080", "720p50", "10bit" or "yuv420p10le"
---@return dttplus.Geometry? said
---@return integer strength
local function read_word(word)
  local width, height = word:match("(%d+)x(%d+)")
  if width then
    return { width = math.tointeger(tonumber(width)), height = math.tointeger(tonumber(height)) },
      PLAIN
  end
  local size = standard_sizes[word]
  local lines = tonumber(word:match("^%a*(%d+)[pi]%d*$") or word:match("^u?hd(%d+)$"))
  if size then return { width = size[1], height = size[2] }, STANDARD end
  if width_of_lines[lines] then
    return { width = width_of_lines[lines], height = lines }, NICKNAME
  end
  local format = pixel_formats.layout(word)
  -- The samples of P010 take 16 bits, though its name may say 10 beside it.
  return format, format and format.interleaved and format.depth and PIXEL_FORMAT or PLAIN
end

---@param path string
---@return string[] words of its name in lower case, without quantities such as the 400 of 400_kbps
local function words_of(path)
  local name = path:match("[^/]*$"):lower():gsub("(%d)[-_ ](bits?%f[%A])", "%1%2")
    :gsub("(%dbits?)(%d)", "%1 %2"):gsub("big[-_ ]endian", "bigendian")
  local words = {}
  for word in name:gmatch("[0-9a-z]+") do words[#words + 1] = word end
  for i, word in ipairs(words) do
    local is_unit, after = units[words[i + 1]], words[i + 2] or ""
    if is_unit == false then is_unit = not after:find("^%d+$") or pixel_formats.layout(after) end
    if is_unit and word:find("^%d+$") then words[i], words[i + 1] = "quantity", "unit" end
  end
  return words
end

---@param words string[]
---@param key string of a geometry
---@return any[] values that the strongest words give it
local function values_in(words, key)
  local values, strongest = {}, 0
  for _, word in ipairs(words) do
    local said, strength = read_word(word)
    if said and said[key] and strength >= strongest then
      if strength > strongest then values, strongest = {}, strength end
      values[said[key]] = true
    end
  end
  return plain.sorted_keys(values)
end

---@param word string
---@param kind string of its layout
---@return string
local function described(word, kind)
  return word == kind:lower() and word or ("%s, which is %s"):format(word, kind)
end

---@param path string
---@param words string[]
---@param geometry dttplus.Geometry
---@param is_planar boolean as the user says, whatever the name does
local function check_readable(path, words, geometry, is_planar)
  for i, word in ipairs(words) do
    local other_layout = pixel_formats.unreadable(word)
    local kind = not is_planar and other_layout
      or (geometry.depth or 8) > 8 and pixel_formats.is_big_endian(word, words[i - 1])
        and "big-endian"
    if kind then
      api.fail("%s: the name says %s; raw YUV must be planar and little-endian, with a chroma of "
        .. "%s. Convert it: ffmpeg -f rawvideo -pixel_format FORMAT -video_size %sx%s -i IN "
        .. "-pix_fmt yuv420p OUT.y4m (for 10 bits, yuv420p10le -strict -1). If the name misleads, "
        .. "change it%s", path, described(word, kind), chroma.name, geometry.width or "W",
        geometry.height or "H", kind == "big-endian" and "" or ' or give the option "chroma"')
    elseif other_layout then
      api.warn('%s: the name says %s; reading it as planar YUV, since the option "chroma" is given',
        path, described(word, other_layout))
    end
    local by_rate = rate_labels[words[i - 1]] or words[i + 1] == "bitrate"
    if word == "400" and by_rate and not is_planar then
      api.fail('%s: the 400 in the name may be a rate or 4:0:0; give the option "chroma"', path)
    end
  end
end

---Refuses a name that contradicts itself, or that is of a layout which cannot be read.
---@param path string
---@param options dttplus.Geometry these win over the name
---@return dttplus.Geometry geometry without what neither gives
function raw_video.geometry(path, options)
  local words, geometry = words_of(path), {}
  for _, option in ipairs(raw_video.options) do
    local key = option[1]
    local values = values_in(words, key)
    if #values > 1 and not options[key] then
      api.fail('%s: the name gives the %s as both %s; choose with the option "%s"', path, key,
        text.series(values, "and"), key)
    end
    geometry[key] = options[key] or values[1]
  end
  geometry.interleaved = values_in(words, "interleaved")[1]
  geometry.cr_first = values_in(words, "cr_first")[1]
  check_readable(path, words, geometry, options.chroma ~= nil)
  return geometry
end

---@param path string
---@param options dttplus.Geometry
---@return dttplus.Geometry layout with a size, a depth and a chroma format
function raw_video.layout(path, options)
  local layout = raw_video.geometry(path, options)
  if not (layout.width and layout.height) then
    api.fail("%s: raw YUV has no header; give the options width and height, or a name such as "
      .. "clip_1920x1080_10bit_420.yuv", path)
  end
  api.check(raw_video.side, layout.width, path .. ": the width")
  api.check(raw_video.side, layout.height, path .. ": the height")
  layout.depth, layout.chroma = layout.depth or 8, layout.chroma or raw_video.default_chroma
  return layout
end

-- A bare number after the size is a frame rate only if it is one of these: it could be a depth.
local COMMON_RATES = {}
for rate in ("15 20 23.976 23.98 24 25 29.97 30 48 50 59.94 60 90 100 120 240"):gmatch("%S+") do
  COMMON_RATES[rate] = true
end

---Reads a name such as clip_60fps, clip_fps_60, clip_1080p60, or JVET's clip_832x480_60.
---@param path string
---@return number? frames a second
function raw_video.frame_rate(path)
  local name = path:match("[^/]*$"):lower():gsub("%.%a%w*$", "")
    :gsub("%d+[-_ ]frames", "")
  local after_size = name:match("%dx%d+[-_ @p](%d+%.?%d*)%f[%W]")
    or name:match("%f[%w]%d%d%d%d?p[-_]?(%d+%.?%d*)%f[%W]")
  local rate = name:match("(%d+%.?%d*)fps") or name:match("(%d+%.?%d*)hz")
    or name:match("fps(%d+%.?%d*)") or COMMON_RATES[after_size] and after_size
  for _, pattern in ipairs { "%f[%w](%d+%.?%d*)[-_ ]fps", "fps[-_ ](%d+%.?%d*)%f[%W]",
    "%f[%w](%d+%.?%d*)[-_ ]hz" } do
    rate = rate or COMMON_RATES[name:match(pattern)] and name:match(pattern)
  end
  rate = rate and tonumber(rate)
  return rate and rate > 0 and rate <= 1e6 and rate or nil
end

return raw_video
