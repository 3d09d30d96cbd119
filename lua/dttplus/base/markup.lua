-- Elements that are valid both as XML and as HTML, and text that stays text in them.
local plain = require "dttplus.base.plain"
local text = require "dttplus.base.text"

local markup = {}

local REPLACEMENT = "\u{FFFD}"
local ENTITIES = { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;", ['"'] = "&quot;" }

---Replaces what XML cannot hold: bytes that are not UTF-8, and control characters.
---@param words string
---@return string
function markup.clean(words)
  local parts, start = {}, 1
  repeat
    local _, fault = utf8.len(words, start)
    parts[#parts + 1] = words:sub(start, (fault or 0) - 1)
    start = fault and fault + 1
  until not start
  return (table.concat(parts, REPLACEMENT):gsub("[\t\r\n]", " "):gsub("[\0-\31\127]", REPLACEMENT)
    :gsub("\239\191[\190\191]", REPLACEMENT))
end

---@param words string
---@return string
function markup.escape(words)
  return (markup.clean(words):gsub('[&<>"]', ENTITIES))
end

---@param value number a coordinate or a length
---@return string
function markup.length(value)
  return (text.number("%.2f", value):gsub("%.?0*$", "", 1))
end

---Formats a number for reading: with a true minus sign, and none before a zero.
---@param format string
---@param value number
---@return string
function markup.number(format, value)
  return (text.number(format, value):gsub("^%-([0.]+)$", "%1"):gsub("^%-", "−"))
end

---@param name string
---@param attributes table<string, string|number|false> an underscore in a name is a hyphen
---@param content? string|string[] markup, not text
---@return string
function markup.element(name, attributes, content)
  local parts = { name }
  for _, key in ipairs(plain.sorted_keys(attributes)) do
    local value = attributes[key]
    parts[#parts + 1] = value and ('%s="%s"'):format(key:gsub("_", "-"),
      type(value) == "number" and markup.length(value) or markup.escape(value)) or nil
  end
  local opening = table.concat(parts, " ")
  if type(content) == "table" then content = "\n" .. table.concat(content, "\n") .. "\n" end
  return content and ("<%s>%s</%s>"):format(opening, content, name) or ("<%s/>"):format(opening)
end

---An element that holds only text.
---@param name string
---@param words string
---@param attributes? table
---@return string
function markup.text(name, words, attributes)
  return markup.element(name, attributes or {}, markup.escape(words))
end

return markup
