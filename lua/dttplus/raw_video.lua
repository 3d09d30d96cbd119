-- The geometry of raw YUV, which has no header: from options, or from the file's name.
local api = require "dttplus.api"
local core = require "dttplus.core"
local plain = require "dttplus.plain"
local text = require "dttplus.text"
local types = require "dttplus.types"

---@class dttplus.Geometry
---@field width? integer
---@field height? integer
---@field depth? integer as stored, from 8 to 16
---@field chroma? string such as "420"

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
  { "depth", types.integer(8, 16), "Of raw YUV. By default from the name (_10bit), or 8." },
  { "chroma", chroma, 'Of raw YUV. By default from the name (_444), or "420".' },
}

-- What whole words of a name say, besides the numbers that `read_word` picks out.
local known_words = {
  qcif = { width = 176, height = 144 }, cif = { width = 352, height = 288 },
  ["4cif"] = { width = 704, height = 576 },
  nv12 = { chroma = "420" }, nv21 = { chroma = "420" }, p010 = { chroma = "420", depth = 16 },
}
local unreadable_words = { "yuyv", "uyvy", "yvyu", "yuy2", "v210", "yuva4", "yuv410", "yuv440" }

---@param word string in lower case, such as "1920x1080", "10bit" or "yuv420p10le"
---@return dttplus.Geometry
local function read_word(word)
  local width, height = word:match("(%d+)x(%d+)")
  if width then
    return { width = math.tointeger(tonumber(width)), height = math.tointeger(tonumber(height)) }
  end
  word = word:gsub("[bl]e$", ""):gsub("^gr[ae]y", "400p")
  local format, bits = word:gsub("^yuvj?", ""):gsub("^[ipy]", ""):match("^(4%d%d)p?(%d*)$")
  format = named_chroma.accept(format, "")
  if not format then bits = word:match("^(%d+)b$") or word:match("(%d+)bits?$") or "" end
  local depth = tonumber(bits)
  return known_words[word]
    or { chroma = format, depth = depth and depth >= 8 and depth <= 16 and depth or nil }
end

---@param path string
---@param options dttplus.Geometry these win over the name
---@return dttplus.Geometry geometry without what neither gives
function raw_video.geometry(path, options)
  local name = path:match("[^/]*$"):lower():gsub("(%d)[-_ ]bit", "%1bit")
  local geometry = {}
  for _, option in ipairs(raw_video.options) do
    local key, values = option[1], {}
    for word in name:gmatch("[0-9a-z]+") do
      local value = read_word(word)[key]
      if value then values[value] = true end
    end
    values = plain.sorted_keys(values)
    if #values > 1 and not options[key] then
      api.fail('%s: the name gives the %s as both %s; choose with the option "%s"', path, key,
        text.series(values, "and"), key)
    end
    geometry[key] = options[key] or values[1]
  end
  return geometry
end

---Ten-bit video read as 8 bits has a length that fits, so look at it: every other byte is tiny.
---@param path string
---@return boolean
local function looks_deep(path)
  local start = core.read_file(path, math.maxinteger, 1 << 16)
  local high_bytes = start:gsub(".(.?)", "%1")
  return #start >= 64 and not high_bytes:find("[\4-\255]") and start:find("[\32-\255]") ~= nil
end

---@param path string
---@param options dttplus.Geometry
---@return dttplus.Geometry layout with every field
function raw_video.layout(path, options)
  local layout = raw_video.geometry(path, options)
  if not (layout.width and layout.height) then
    api.fail("%s: raw YUV has no header; give the options width and height, or a name such as "
      .. "clip_1920x1080_10bit_420.yuv", path)
  end
  api.check(raw_video.side, layout.width, path .. ": the width")
  api.check(raw_video.side, layout.height, path .. ": the height")
  for _, word in ipairs(unreadable_words) do
    if not options.chroma and path:match("[^/]*$"):lower():find(word, 1, true) then
      api.fail("%s: the name says %s; raw YUV must be planar, with a chroma of %s", path, word,
        chroma.name)
    end
  end
  if not layout.depth and looks_deep(path) then
    api.fail('%s: the name gives no depth, and the samples look like 10 bits; give the option '
      .. '"depth"', path)
  end
  layout.depth, layout.chroma = layout.depth or 8, layout.chroma or raw_video.default_chroma
  return layout
end

return raw_video
