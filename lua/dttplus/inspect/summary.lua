-- An inspection's use and bits by transform, shape and mode, and its printout.
local blocks = require "dttplus.inspect.blocks"
local plain = require "dttplus.base.plain"
local text = require "dttplus.base.text"
local types = require "dttplus.interface.types"

---@class dttplus.Use
---@field name string|integer
---@field blocks integer
---@field samples integer
---@field bits number

local summary = {}

local PARTS = {
  { "partition", "partition" }, { "mode", "luma modes" }, { "index", "transform indices" },
  { "residual", "luma residuals" }, { "chroma_mode", "chroma modes" },
  { "chroma_residual", "chroma residuals" }, { "qp", "QP changes" }, { "filters", "SAO and ALF" },
}

-- The printout joins the angles that lie between these, each of which is a range's last mode.
local MODE_RANGES = {
  { 0, "0, planar" }, { 1, "1, DC" }, { 17, "2 to 17" }, { 18, "18, horizontal" },
  { 34, "19 to 34" }, { 49, "35 to 49" }, { 50, "50, vertical" }, { 66, "51 to 66" },
}

---@param items (dttplus.InspectedBlock|dttplus.Use)[]
---@param name_of fun(item: table): string|integer
---@param rank_of? fun(name: any): number by default they keep the order of their first use
---@return dttplus.Use[]
local function tally(items, name_of, rank_of)
  local uses, by_name = {}, {}
  for _, item in ipairs(items) do
    local name = name_of(item)
    if not by_name[name] then
      by_name[name] = { name = name, blocks = 0, samples = 0, bits = 0 }
      uses[#uses + 1] = by_name[name]
    end
    local use = by_name[name]
    use.blocks, use.bits = use.blocks + (item.blocks or 1), use.bits + item.bits
    use.samples = use.samples + (item.samples or item.width * item.height)
  end
  if not rank_of then return uses end
  table.sort(uses, function(a, b)
    local first, second = rank_of(a.name), rank_of(b.name)
    return first < second or first == second and a.name > b.name
  end)
  return uses
end

---@param name string
---@return number
local function transform_rank(name)
  local kind, number = blocks.kind_of(name)
  return 1000 * kind + (number or 0)
end

---@param list dttplus.InspectedBlock[]
---@param bits table<string, number> by part
---@return table fields of an inspection
function summary.of(list, bits)
  bits.total = 0
  for _, part in ipairs(PARTS) do bits.total = bits.total + bits[part[1]] end
  return {
    blocks = list, bits = bits,
    transforms = tally(list, function(block) return block.transform end, transform_rank),
    shapes = tally(list, function(block) return block.width .. "x" .. block.height end,
      function(name) return types.block_size.accept(name).rank end),
    modes = tally(list, function(block) return block.mip and "mip" or block.mode end,
      function(name) return name == "mip" and math.huge or name end),
  }
end

---@param use dttplus.Use of one mode
---@return string
local function range_of(use)
  for _, range in ipairs(use.name ~= "mip" and MODE_RANGES or {}) do
    if use.name <= range[1] then return range[2] end
  end
  return "MIP"
end

---@param part number
---@param whole number
---@return string
local function percent(part, whole)
  return whole > 0 and text.number("%.1f", 100 * part / whole) or "-"
end

---@param self dttplus.Inspection
---@return string
function summary.text(self)
  local fields, picture = self.fields, self.picture.fields
  local whole = tally(fields.shapes, function() return "all" end)[1]
  local parts = { { "slice data", "bits", "%" } }
  for _, part in ipairs(PARTS) do
    local bits = fields.bits[part[1]]
    parts[#parts + 1] = bits > 0
      and { part[2], text.number("%.0f", bits), percent(bits, fields.bits.total) } or nil
  end
  parts[#parts + 1] = { "total", text.number("%.0f", fields.bits.total) }

  local rows = {}
  for _, group in ipairs { { "transform", fields.transforms }, { "shape", fields.shapes },
    { "mode", tally(fields.modes, range_of) } } do
    rows[#rows + 1] = {}
    rows[#rows + 1] = { group[1], "blocks", "% of area", "bits", "% of luma bits" }
    table.move(plain.map(group[2], function(use)
      return { use.name, tostring(use.blocks), percent(use.samples, whole.samples),
        text.number("%.0f", use.bits), percent(use.bits, whole.bits) }
    end), 1, #group[2], #rows + 1, rows)
  end
  return ("frame %d of %d: %dx%d at QP %d, with %s\n\n%s\n%s"):format(fields.frame, picture.frames,
    picture.width, picture.height, fields.qp, text.count(whole.blocks, "luma transform block"),
    text.columns(parts, 1), text.columns(rows, 1))
end

return summary
