-- An inspection's transform blocks over its picture, each tinted by its kind of transform.
local blocks = require "dttplus.inspect.blocks"
local core = require "dttplus.core"
local markup = require "dttplus.base.markup"
local svg = require "dttplus.plot.svg"
local text = require "dttplus.base.text"

local partition = {}

-- Twice the usual panel, or small blocks would not show.
local WIDTH, MARGIN, KEY = 2 * svg.WIDTH + 12, 8, 14
local LONGEST_PREVIEW, OPACITY = 2048, 0.5

-- By kind, from Okabe and Ito's palette. A block without a residual has no tint.
local COLOURS = { false, "#56b4e9", "#009e73", "#f0e442", "#cc79a7", "#d55e00" }

local DIGITS = { ("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"):byte(1, -1) }

---@param bytes string
---@return string
local function base64(bytes)
  return (bytes:gsub("..?.?", function(group)
    local word = (">I3"):unpack(group .. "\0\0")
    return string.char(DIGITS[(word >> 18) + 1], DIGITS[(word >> 12 & 63) + 1],
      DIGITS[(word >> 6 & 63) + 1], DIGITS[(word & 63) + 1]):sub(1, #group + 1)
      .. ("="):rep(3 - #group)
  end))
end

---@param picture dttplus.Picture
---@return string image in units of samples
local function image_of(picture)
  local width, height = picture.fields.width, picture.fields.height
  local shrink = math.ceil(math.max(width, height) / LONGEST_PREVIEW)
  return markup.element("image", { width = width, height = height, preserveAspectRatio = "none",
    href = "data:image/png;base64," .. base64(core.picture_preview(picture.handle, shrink)) })
end

---@param self dttplus.Inspection
---@return string[][] outlines of the blocks of each kind that is used
---@return number[] shares of the picture, by kind
local function outlines_of(self)
  local picture, outlines, shares = self.picture.fields, {}, {}
  for _, block in ipairs(self.fields.blocks) do
    local x, y, width, height = blocks.visible_part(block, picture)
    if x then
      local kind = blocks.kind_of(block.transform)
      outlines[kind] = outlines[kind] or {}
      table.insert(outlines[kind], ("M%d %dh%dv%dH%dZ"):format(x, y, width, height, x))
      shares[kind] = (shares[kind] or 0) + width * height / (picture.width * picture.height)
    end
  end
  return outlines, shares
end

---@param shares number[]
---@param shapes string[] gets the legend
---@return number height
---@return string words
local function add_legend(shares, shapes)
  local x, rows, words = math.huge, 0, {}
  for kind, name in ipairs(blocks.KINDS) do
    if shares[kind] then
      local label = ("%s, %s %%"):format(name, markup.number("%.1f", 100 * shares[kind]))
      if x + KEY + svg.width(label) > WIDTH - MARGIN then x, rows = MARGIN, rows + 1 end
      local y = (rows - 0.5) * (svg.LINE + 2)
      shapes[#shapes + 1] = markup.element("g", { class = "key" }, {
        markup.element("rect", { x = x, y = y - KEY / 2, width = KEY, height = KEY,
          fill = COLOURS[kind] or "#999", fill_opacity = 0.75, stroke = svg.RULE }),
        svg.label(label, x + KEY + 4, y),
      })
      x, words[#words + 1] = x + KEY + svg.width(label) + 10, label
    end
  end
  return rows * (svg.LINE + 2) + 6, table.concat(words, "; ")
end

---@param self dttplus.Inspection
---@return dttplus.Panel
function partition.draw(self)
  local picture, shapes = self.picture.fields, {}
  local scale = (WIDTH - 2 * MARGIN) / math.max(picture.width, picture.height)
  local outlines, shares = outlines_of(self)
  local top, words = add_legend(shares, shapes)
  local layers = { image_of(self.picture) }
  for kind in ipairs(blocks.KINDS) do
    layers[#layers + 1] = outlines[kind] and markup.element("path", { class = "blocks",
      d = table.concat(outlines[kind]), fill = COLOURS[kind] or "none", fill_opacity = OPACITY })
  end
  -- A line stays thinner than the narrowest block, which is one sample wide.
  shapes[#shapes + 1] = svg.moved(MARGIN, top, { markup.element("g", { stroke = "#000",
    stroke_width = math.min(0.4, 0.8 / scale), transform = text.number("scale(%.6f)", scale) },
    layers) })
  return { width = WIDTH, height = top + picture.height * scale + 4, shapes = shapes,
    title = ("Luma transform blocks of frame %d, %d×%d at QP %d, and their share of the area")
      :format(self.fields.frame, picture.width, picture.height, self.fields.qp),
    description = ("The picture, cut into %d blocks: %s."):format(#self.fields.blocks, words) }
end

return partition
