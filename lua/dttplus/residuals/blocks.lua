-- Lists of blocks of one size: residuals or coefficients.
local api = require "dttplus.interface.api"
local class = require "dttplus.interface.class"
local core = require "dttplus.core"
local file = require "dttplus.residuals.file"
local text = require "dttplus.base.text"
local types = require "dttplus.interface.types"

---@class dttplus.Blocks
---@field handle userdata
---@field size dttplus.Size
---@field depth integer
---@field count integer
---@field object table

local TOPIC = "Blocks and transforms"

local Blocks = class.new {
  noun = "blocks",
  summary = "Blocks of one size. `#blocks` counts them, and `blocks[i]` is one as a matrix.",
  fields = {
    { "width", "Columns in a block." },
    { "height", "Rows in a block." },
    { "depth", "The bit depth of the pictures that they come from." },
  },
  length = function(self) return self.count end,
  index = function(self, key)
    local index = type(key) == "number" and math.tointeger(key)
    if index and index >= 1 and index <= self.count then
      return class.matrix(core.block_matrix(self.handle, index))
    end
  end,
  show = function(self)
    return ("%s of %s, depth %d"):format(text.count(self.count, "block"), self.size, self.depth)
  end,
}
Blocks.name = "a blocks object"

local blocks = {
  type = Blocks,
  transposed = core.transpose_blocks, ---@type fun(handle: userdata): userdata
  concatenate = core.concatenate_blocks, ---@type fun(handles: userdata[]): userdata
}

---@param handle userdata
---@return dttplus.Blocks
function blocks.wrap(handle)
  local width, height, depth, count = core.blocks_shape(handle)
  return Blocks:wrap {
    handle = handle, size = types.block_size_of(width, height), depth = depth, count = count,
    fields = { width = width, height = height, depth = depth },
  }
end

blocks.source = types.either(types.list(types.table, "matrices", 0), types.path)

blocks.READ_OPTIONS = {
  { "size", types.block_size, "For flat blocks, or to pick one size of a file that has several." },
  { "depth", types.depth, "The bit depth of the pictures: a saved set's own, or else 8." },
  { "header", types.boolean, "Whether a first line of text that counts 0, 1, 2... is a header." },
}

---@param matrices integer[][][]
---@param size? dttplus.Size that of the first matrix by default
---@param depth integer
---@return userdata handle
function blocks.from_matrices(matrices, size, depth)
  if size then return core.blocks_from_matrices(matrices, size.width, size.height, depth) end
  local first = matrices[1] or api.fail('an empty list of blocks needs the option "size"')
  if type(rawget(first, 1)) ~= "table" then
    api.fail("block 1 must be a list of rows; a single matrix goes in a list too, as {matrix}")
  end
  return core.blocks_from_matrices(matrices, rawlen(first[1]), rawlen(first), depth)
end

---@param source integer[][][]|string matrices or a path
---@param options dttplus.ReadOptions
---@return { blocks: userdata, modes: string?, pictures: string? }
function blocks.read(source, options)
  if type(source) == "string" then return file.read_blocks(source, options) end
  return { blocks = blocks.from_matrices(source, options.size, options.depth or 8) }
end

api.define({
  name = "dtt.blocks",
  topic = TOPIC,
  summary = "Makes blocks from a list of matrices, or from a .npy, .npz or text file.",
  arguments = { { "source", blocks.source, "Whole numbers from -32768 to 32767." } },
  options = blocks.READ_OPTIONS,
  returns = "Blocks.",
  example = "local row = { 1, 2, 3, 4 }\nprint(dtt.blocks { { row, row, row, row } })",
}, function(source, options)
  return blocks.wrap(blocks.read(source, options).blocks).object
end)

local TWO_BLOCKS = [[
local a, b = { 1, 2, 3, 4 }, { 0, 0, 5, -5 }
local blocks = dtt.blocks { { a, a, a, a }, { b, b, a, b } }
]]

Blocks:method({
  name = "blocks:select",
  topic = TOPIC,
  summary = "Picks blocks by index.",
  arguments = { { "indices", types.table, "A list, in any order. It may repeat or be empty." } },
  returns = "Blocks.",
  example = TWO_BLOCKS .. "print(blocks:select { 2 }[1])",
}, function(self, indices)
  if self.count == 0 and next(indices) then api.fail("there are no blocks to select from") end
  local valid = types.list(types.integer(1, self.count), "indices", 0)
  indices = api.check(valid, indices, 'argument "indices"')
  return blocks.wrap(core.select_blocks(self.handle, indices)).object
end)

Blocks:method({
  name = "blocks:covariance",
  topic = TOPIC,
  summary = "The sample covariance: the mean block is removed, and the sum divided by the count.",
  returns = "A matrix with a row and a column for each sample of a block, in row order.",
  example = TWO_BLOCKS .. "print(blocks:covariance()[4][4])",
}, function(self)
  return class.matrix(core.blocks_covariance(self.handle))
end)

Blocks:method({
  name = "blocks:save",
  topic = TOPIC,
  summary = "Saves the blocks, atomically.",
  details = "A .npz file is a set with every block in mode 0. It alone records the depth.",
  arguments = { { "path", types.path, "It ends in .npy, .npz, .csv or .txt." } },
  example = TWO_BLOCKS .. [[
local name = os.tmpname()
blocks:save(name .. ".csv")
print(dtt.blocks(name .. ".csv"))
os.remove(name .. ".csv")
os.remove(name)]],
}, file.save_blocks)

return blocks
