-- What a word in a raw file's name says of its samples: FFmpeg's pixel formats, FourCCs, and the
-- usual short forms. Words are in lower case.
local pixel_formats = {}

local chromas = { ["400"] = true, ["411"] = true, ["420"] = true, ["422"] = true, ["444"] = true }

local named = {
  y8 = { chroma = "400" }, y800 = { chroma = "400" },
  yv12 = { chroma = "420", cr_first = true },
  yv16 = { chroma = "422", cr_first = true },
  yv24 = { chroma = "444", cr_first = true },
  nv12 = { chroma = "420", interleaved = true },
  nv16 = { chroma = "422", interleaved = true },
  nv20 = { chroma = "422", interleaved = true, depth = 10 },
  nv24 = { chroma = "444", interleaved = true },
  nv21 = { chroma = "420", interleaved = true, cr_first = true },
  nv61 = { chroma = "422", interleaved = true, cr_first = true },
  nv42 = { chroma = "444", interleaved = true, cr_first = true },
  yuv420sp = { chroma = "420", interleaved = true },
}
-- P010 and its kin keep a sample in the top bits of 16.
for family, chroma in pairs { p0 = "420", p2 = "422", p4 = "444" } do
  for _, bits in ipairs { "10", "12", "16" } do
    named[family .. bits] = { chroma = chroma, interleaved = true, depth = 16 }
  end
end

-- Each kind, with the patterns of its words.
local unreadable = {
  { "RGB", "^[0ax]?2?rgb[0ap]?f?%d*$", "^[0ax]?2?bgr[0ap]?f?%d*$", "^gbra?p?f?%d*$", "^bayer$",
    "^xyz12$", "^pal8$", "^r210$" },
  { "packed", "yuyv", "uyvy", "yvyu", "vyuy", "yuy2", "uyyvyy", "v210", "^v216$", "^v[34]08$",
    "^v410$", "^v30x$", "^xv[34][068]$", "^y[24]1[026]$", "^ayuv%d*$", "^vuy[ax]$", "^uyva$",
    "^vyu444$", "packed$", "^mono[wb]$", "^monowhite$", "^monoblack$" },
  { "of another sampling", "yuvj?410", "yuvj?440", "^i4[14]0$", "^4[14]0p%d*$", "^y[uv][uv]9$" },
  { "with alpha", "yuva4", "^ya8$", "^yaf?16$", "^yaf32$", "^gr[ae]y8a$", "^y400a$" },
  { "of 32 bits or floating-point", "^gr[ae]yf%d+$", "^gr[ae]y32$", "^32bits?$" },
  { "aligned to the top bit", "%dmsb$", "^msb$" },
}

---@param word string
---@return string
local function without_byte_order(word)
  return (word:gsub("([%dtbx])[bl]e$", "%1"))
end

---@param word string such as "10bit", "444", "nv12" or "yuv420p10le"
---@return dttplus.Geometry? layout what it says, if anything
function pixel_formats.layout(word)
  word = without_byte_order(word)
  if named[word] then return named[word] end
  local chroma, planar, bits = word:gsub("^gr[ae]y", "400p"):gsub("^yuvj?", ""):gsub("^[ipy]", "")
    :match("^(4%d%d)(p?)(%d*)$")
  if not chromas[chroma] then chroma, bits = nil, word:match("^(%d+)b$") end
  local depth = tonumber(bits or word:match("(%d+)bits?$") or "")
  if depth and (depth < 8 or depth > 16) then
    if planar ~= "p" then return nil end -- a number such as 4000
    depth = nil
  end
  return (chroma or depth) and { chroma = chroma, depth = depth } or nil
end

---@param word string
---@return string? kind such as "packed", if it names a layout that is not read
function pixel_formats.unreadable(word)
  word = without_byte_order(word)
  for _, kind in ipairs(unreadable) do
    for i = 2, #kind do
      if word:find(kind[i]) then return kind[1] end
    end
  end
end

---@param word string
---@param before? string the word before it
---@return boolean
function pixel_formats.is_big_endian(word, before)
  if word == "be" then return (before or ""):find("%d") ~= nil end
  return word == "bigendian"
    or word:find("be$") ~= nil and (pixel_formats.layout(word) or word:find("^1%dbe$")) ~= nil
end

return pixel_formats
