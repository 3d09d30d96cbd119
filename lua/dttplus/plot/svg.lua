-- Shapes and labels. A panel is as wide as a phone, so its text is never scaled far down.
local markup = require "dttplus.base.markup"

---@class dttplus.Panel
---@field title? string
---@field description string for those who cannot see it
---@field height number
---@field width? number `svg.WIDTH` by default
---@field shapes string[]
---@field chart? dttplus.Chart what it shows, if it can be drawn again in another shape

local svg = { WIDTH = 360, FONT = 12, LINE = 16, INK = "#1a1a1a", RULE = "#666", GRID = "#e2e2e2" }

---The viewer picks the font, so this errs on the wide side.
---@param character string
---@return number ems
local function advance(character)
  if #character > 1 then return utf8.codepoint(character) < 0x2000 and 0.8 or 1 end
  return character:find("[ fijlrtI.,:;!|'()/-]") and 0.38 or character:find("[mwMW%%@]") and 1
    or character:find("[A-Z+<=>#&~^]") and 0.8 or 0.64
end

---@param words string
---@return number pixels
function svg.width(words)
  local ems = 0
  for character in markup.clean(words):gmatch(utf8.charpattern) do
    ems = ems + advance(character)
  end
  return ems * svg.FONT
end

---Cuts from the middle, since names of files differ at either end.
---@param words string
---@param room number pixels
---@return string
function svg.fit(words, room)
  words = markup.clean(words)
  local fitted, kept = words, math.min(utf8.len(words), math.floor(room / 4))
  while kept > 1 and svg.width(fitted) > room do
    kept = kept - 1
    fitted = words:sub(1, utf8.offset(words, (kept + 1) // 2 + 1) - 1) .. "…"
      .. (kept > 1 and words:sub(utf8.offset(words, -(kept // 2))) or "")
  end
  return fitted
end

---@param words? string
---@param room number pixels
---@return string[] lines
function svg.wrap(words, room)
  local lines = {}
  for word in markup.clean(words or ""):gmatch("[^ ]+") do
    local longer = lines[1] and lines[#lines] .. " " .. word
    if longer and svg.width(longer) <= room then
      lines[#lines] = longer
    else
      lines[#lines + 1] = svg.fit(word, room)
    end
  end
  return lines
end

---@param words string
---@param x number
---@param y number the middle of the letters
---@param attributes? table
---@return string
function svg.label(words, x, y, attributes)
  attributes = attributes or {}
  attributes.x, attributes.y, attributes.dy = x, y, "0.35em"
  return markup.text("text", words, attributes)
end

---@param words string
---@param x number
---@param y number the centre
---@return string
function svg.upright_label(words, x, y)
  return svg.label(words, 0, 0, { text_anchor = "middle",
    transform = ("translate(%s %s) rotate(-90)"):format(markup.length(x), markup.length(y)) })
end

---@param pattern string path data with %s for each number
---@param ... number
---@return string
function svg.data(pattern, ...)
  local numbers = { ... }
  for i, value in ipairs(numbers) do numbers[i] = markup.length(value) end
  return pattern:format(table.unpack(numbers))
end

---@param data string|string[]
---@param colour string
---@param attributes? table
---@return string
function svg.stroke(data, colour, attributes)
  attributes = attributes or {}
  attributes.d = type(data) == "table" and table.concat(data) or data
  attributes.stroke, attributes.fill = colour, "none"
  return markup.element("path", attributes)
end

---@param points number[][] each {x, y}
---@return string data
function svg.through(points)
  local steps = {}
  for i, point in ipairs(points) do
    steps[i] = svg.data(i == 1 and "M%s %s" or "L%s %s", point[1], point[2])
  end
  return table.concat(steps)
end

---@param x number
---@param y number
---@param shapes string[]
---@return string
function svg.moved(x, y, shapes)
  return markup.element("g", { transform = svg.data("translate(%s %s)", x, y) }, shapes)
end

return svg
