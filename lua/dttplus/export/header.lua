-- A model as one C header.
local core = require "dttplus.core"
local index_syntax = require "dttplus.export.index"
local kernel = require "dttplus.transform.kernel"
local kernel_tables = require "dttplus.export.kernels"
local layout_of = require "dttplus.model.layout"
local model = require "dttplus.model"
local nonseparable = require "dttplus.export.nonseparable"
local plain = require "dttplus.base.plain"
local source = require "dttplus.export.source"
local template = require "dttplus.export.template"
local test_vectors = require "dttplus.export.vectors"
local types = require "dttplus.interface.types"
local version = require "dttplus.version"

---Adds the lists of candidates, each under the size of its kernels.
---@param out string[]
---@param layout dttplus.Layout
---@return integer[] firsts where each list starts in its array
---@return table<dttplus.Size, string> names of the arrays
local function add_lists(out, layout)
  local firsts, of_size, names = {}, {}, {}
  for i, list in ipairs(layout.lists) do
    local size = types.size_of(layout.kernels[list[1][1]].size, layout.kernels[list[1][2]].size)
    of_size[size] = of_size[size] or {}
    firsts[i] = #of_size[size]
    for _, each in ipairs(list) do
      table.insert(of_size[size], source.braces { each[1] - 1, each[2] - 1, table.unpack(each, 3) })
    end
  end
  for _, size in ipairs(types.sorted_sizes(of_size)) do
    names[size] = "dttplus_pairs_" .. size.name
    out[#out + 1] = source.array("dttplus_pair", names[size], of_size[size])
  end
  return firsts, names
end

---@param layout dttplus.Layout
---@return string definitions that end with the array `dttplus_sizes`
local function map_of(layout)
  local out = {}
  local firsts, names = add_lists(out, layout)
  local rows = plain.map(types.sorted_sizes(layout.modes), function(size)
    local modes, name = {}, "dttplus_modes_" .. size.name
    for mode = 0, math.max(table.unpack(plain.sorted_keys(layout.modes[size]))) do
      local use = layout.modes[size][mode]
      modes[mode + 1] = source.braces(use
        and { firsts[use.list], #layout.lists[use.list], use.flipped and 1 or 0 } or { 0, 0, 0 })
    end
    out[#out + 1] = source.array("dttplus_mode", name, modes)
    local transposed = types.size_of(size.height, size.width)
    return source.braces { size.width, size.height, #modes, name,
      source.braces { names[size] or "NULL", names[transposed] or "NULL" } }
  end)
  out[#out + 1] = source.array("dttplus_size", "dttplus_sizes", rows, 1)
  return table.concat(out, "\n\n")
end

---@param self dttplus.Model
---@return table<string, string|integer> values for the template's blanks
local function blanks_of(self)
  local layout, first = layout_of(self.sizes), types.sorted_sizes(self.sizes)[1]
  local numbers, most = {}, 0
  for i, each in ipairs(layout.kernels) do numbers[kernel.hash(each)] = i - 1 end
  for i, each in ipairs(layout.tables) do numbers[each.hash] = i end
  for _, list in ipairs(layout.lists) do most = math.max(most, #list) end
  local tables = table.concat(
    { kernel_tables(layout.kernels), nonseparable.tables(layout), map_of(layout) }, "\n\n")
  local count = math.max(#layout.kernels, #layout.tables + 1, #layout.places + 1)
  local replaces = self.replaces and 1 or 0
  return {
    version = version, summary = tostring(self.object):gsub("[^\n]+", "//     %0"),
    width = first.width, height = first.height, max_candidates = most,
    fingerprint = model.fingerprint(self), index = self.index, replaces = replaces,
    tree_code = self.index == "tree" and 1 or 0,
    number = count <= 1 << 8 and "uint8_t" or count <= 1 << 16 and "uint16_t" or "uint32_t",
    tables = tables, nonseparable = nonseparable.FUNCTIONS, index_syntax = index_syntax(self),
    vectors = test_vectors(self, numbers),
    -- In the include guard, so that a second model under one prefix is an error and is not skipped.
    digest = core.md5(self.index .. replaces .. tables):sub(1, 12),
  }
end

---@param self dttplus.Model
---@param prefix string
---@return string text
return function(self, prefix)
  local header = template:gsub("@([a-z_]+)@", blanks_of(self))
  local prefixes = { dttplus_ = prefix .. "_", DTTPLUS_ = prefix:upper() .. "_" }
  return (header:gsub("[dD][tT][tT][pP][lL][uU][sS]_", prefixes))
end
