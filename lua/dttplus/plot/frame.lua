-- A chart's axes: their grid, ticks and labels, around the area that the series are drawn in.
local markup = require "dttplus.base.markup"
local plain = require "dttplus.base.plain"
local svg = require "dttplus.plot.svg"

---@class dttplus.Frame
---@field x dttplus.Scale
---@field y dttplus.Scale
---@field left number
---@field top number
---@field width number
---@field height number

local frame = {}

local RIGHT_MARGIN, LONGEST_LABEL, SHORTEST_LABEL = 14, 170, 60

-- Zero gets a rule of its own, unless only the margin lies below it.
local LEAST_ZERO = 0.05

---@param self dttplus.Frame
---@param x number a share of the width
---@param y number a share of the height, from the bottom; names run from the top
---@return number[] pixels
function frame.place(self, x, y)
  return { self.left + x * self.width, self.top + (self.y.named and y or 1 - y) * self.height }
end

---@param self dttplus.Frame
---@param point number[] pixels
---@return number[] nearest within the frame
function frame.clamp(self, point)
  return { math.max(self.left, math.min(point[1], self.left + self.width)),
    math.max(self.top, math.min(point[2], self.top + self.height)) }
end

---@param self dttplus.Frame
---@param point number[] pixels
---@return boolean
function frame.holds(self, point)
  local nearest = frame.clamp(self, point)
  return math.abs(nearest[1] - point[1]) + math.abs(nearest[2] - point[2]) < 0.01
end

---@param self dttplus.Frame
---@param a number[]
---@param b number[]
---@return number[]? from where the segment enters the frame; nil if it never does
---@return number[]? to
local function clip_segment(self, a, b)
  local enters, leaves = 0, 1
  for i, span in ipairs { { self.left, self.width }, { self.top, self.height } } do
    local low, high, run = span[1] - a[i], span[1] + span[2] - a[i], b[i] - a[i]
    if run == 0 and (low > 0.01 or high < -0.01) then return nil end
    if run ~= 0 then
      enters = math.max(enters, math.min(low / run, high / run))
      leaves = math.min(leaves, math.max(low / run, high / run))
    end
  end
  ---@param share number
  ---@return number[]
  local function at(share)
    return frame.clamp(self, { a[1] + share * (b[1] - a[1]), a[2] + share * (b[2] - a[2]) })
  end
  if enters <= leaves then return at(enters), at(leaves) end
end

---@param self dttplus.Frame
---@param points number[][] a line through these pixels
---@return number[][][] pieces of it that lie within the frame
function frame.clip(self, points)
  local pieces = {}
  for i = 2, #points do
    local from, to = clip_segment(self, points[i - 1], points[i])
    if from then
      if not (pieces[1] and frame.holds(self, points[i - 1])) then
        pieces[#pieces + 1] = { from }
      end
      table.insert(pieces[#pieces], to)
    end
  end
  return pieces
end

---Keeps every nth label, for the least n that leaves no two touching.
---@param labels { at: number, size: number }[] in order
---@return table[]
local function thinned(labels)
  for stride = 1, #labels do
    local kept, clear = {}, true
    for i = 1, #labels, stride do
      local last, label = kept[#kept], labels[i]
      clear = not last or math.abs(label.at - last.at) >= (label.size + last.size) / 2 + 3
      if not clear then break end
      kept[#kept + 1] = label
    end
    if clear then return kept end
  end
  return {}
end

---@param self dttplus.Frame
---@param shapes string[]
local function add_x_ticks(self, shapes)
  local room = self.x.named and math.max(self.x.slot * self.width - 4, SHORTEST_LABEL)
    or LONGEST_LABEL
  local bottom = self.top + self.height
  for _, label in ipairs(thinned(plain.map(self.x.ticks, function(tick)
    local words = svg.fit(tick.label, room)
    return { words = words, size = svg.width(words),
      at = frame.place(self, self.x.share(tick.value), 0)[1] }
  end))) do
    if not self.x.named then
      shapes[#shapes + 1] = svg.stroke(svg.data("M%s %sV%s", label.at, self.top, bottom), svg.GRID)
    end
    if label.at + label.size / 2 <= self.left + self.width + RIGHT_MARGIN then
      shapes[#shapes + 1] =
        svg.label(label.words, label.at, bottom + 12, { class = "x", text_anchor = "middle" })
    end
  end
end

---@param self dttplus.Frame
---@param shapes string[]
local function add_y_ticks(self, shapes)
  for _, label in ipairs(thinned(plain.map(self.y.ticks, function(tick)
    return { words = svg.fit(tick.label, LONGEST_LABEL), size = svg.FONT,
      at = frame.place(self, 0, self.y.share(tick.value))[2] }
  end))) do
    if not self.y.named then
      shapes[#shapes + 1] =
        svg.stroke(svg.data("M%s %sh%s", self.left, label.at, self.width), svg.GRID)
    end
    shapes[#shapes + 1] =
      svg.label(label.words, self.left - 5, label.at, { class = "y", text_anchor = "end" })
  end
end

---@param self dttplus.Frame
---@param shapes string[]
local function add_rules(self, shapes)
  for _, axis in ipairs { "x", "y" } do
    local zero = self[axis].foot
    if zero and zero > LEAST_ZERO and zero < 1 then
      shapes[#shapes + 1] = svg.stroke(svg.through(axis == "x"
        and { frame.place(self, zero, 0), frame.place(self, zero, 1) }
        or { frame.place(self, 0, zero), frame.place(self, 1, zero) }), "#999")
    end
  end
  shapes[#shapes + 1] = markup.element("rect", { x = self.left, y = self.top, width = self.width,
    height = self.height, fill = "none", stroke = svg.RULE })
end

---@param self { x: dttplus.Scale, y: dttplus.Scale, top: number, height: number } gets the rest
---@param width number of the panel
---@param labels { x: string?, y: string? }
---@param shapes string[]
---@return number bottom of all that was drawn
function frame.draw(self, width, labels, shapes)
  local widest, y_lines = 12, svg.wrap(labels.y, self.height + 20)
  for _, tick in ipairs(self.y.ticks) do
    widest = math.max(widest, math.min(svg.width(tick.label), LONGEST_LABEL))
  end
  if y_lines[3] then
    y_lines = { y_lines[1], svg.fit(table.concat(y_lines, " ", 2), self.height) }
  end
  self.left = 12 + #y_lines * svg.LINE + widest
  self.width = math.max(width - RIGHT_MARGIN - self.left, SHORTEST_LABEL)
  add_x_ticks(self, shapes)
  add_y_ticks(self, shapes)
  add_rules(self, shapes)
  for i, line in ipairs(y_lines) do
    shapes[#shapes + 1] = svg.upright_label(line, i * svg.LINE - 4, self.top + self.height / 2)
  end
  local bottom = self.top + self.height + 22
  for _, line in ipairs(svg.wrap(labels.x, self.width + 2 * RIGHT_MARGIN)) do
    shapes[#shapes + 1] =
      svg.label(line, self.left + self.width / 2, bottom + 8, { text_anchor = "middle" })
    bottom = bottom + svg.LINE
  end
  return bottom
end

return frame
