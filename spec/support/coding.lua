-- Small pictures, sets and models for the specs of the codec and of training.
local core = require "dttplus.core"
local dtt = require "dttplus"
local support = require "spec.support"

local coding = {}

-- A picture whose sample at (x, y), from 0, is sample(x, y).
function coding.picture(width, height, depth, sample)
  local parts = { ("P5 %d %d %d\n"):format(width, height, (1 << depth) - 1) }
  for y = 0, height - 1 do
    for x = 0, width - 1 do
      parts[#parts + 1] = string.pack(depth == 8 and "B" or ">I2", sample(x, y))
    end
  end
  return dtt.picture(support.write(support.folder() .. "/picture.pgm", table.concat(parts)))
end

function coding.scenes(first_seed, count, side)
  local scenes = {}
  for i = 1, count do
    scenes[i] = dtt.scene { width = side, height = side, seed = first_seed + i - 1 }
  end
  return scenes
end

-- Calls a function without showing its warnings.
function coding.quietly(call, ...)
  local arguments = table.pack(...)
  return select(2, support.warnings(function()
    return call(table.unpack(arguments, 1, arguments.n))
  end))
end

-- The bytes that an object saves, which tell whether two are the same.
function coding.saved(object)
  local path = support.folder() .. "/saved"
  object:save(path)
  return support.read(path)
end

function coding.reloaded(object)
  return dtt.load(support.write(support.folder() .. "/saved.json", coding.saved(object)))
end

-- Loads an object's JSON after `edit` has changed its contents.
function coding.load_edited(object, edit)
  local contents = core.decode_json(coding.saved(object))
  edit(contents)
  return dtt.load(support.write(support.folder() .. "/edited.json", core.encode_json(contents)))
end

function coding.pair(row, column)
  return dtt.transform { row = row, column = column or row }
end

-- Two candidates for every square size and intra mode, with kernels of the given forms.
function coding.model(row_form, column_form, index)
  local entries = {}
  for i, size in ipairs { 4, 8, 16, 32 } do
    local light = dtt.graph { size = size, alpha = 0.4 }:integer { form = row_form }
    local heavy = dtt.graph { size = size, alpha = 1.6 }:integer { form = column_form or row_form }
    entries[i] = { transforms = { coding.pair(light, heavy), coding.pair(heavy, light) } }
  end
  return dtt.model(entries, { index = index })
end

-- Blocks that are Gaussian with a given precision: a path with a self-loop, in each direction.
function coding.field(count, row, column, seed)
  math.randomseed(seed)
  local across, down = row:basis(), column:basis()
  local of_row, of_column, matrices = row:eigenvalues(), column:eigenvalues(), {}
  for b = 1, count do
    local half, block = {}, {}
    for k = 1, #down do
      half[k] = {}
      for l = 1, #across do
        local normal = math.sqrt(-2 * math.log(1 - math.random()))
          * math.cos(2 * math.pi * math.random())
        local coefficient = normal / math.sqrt(of_column[k] + of_row[l])
        for x = 1, #across do half[k][x] = (half[k][x] or 0) + coefficient * across[l][x] end
      end
    end
    for y = 1, #down do
      block[y] = {}
      for x = 1, #across do
        local sum = 0
        for k = 1, #down do sum = sum + down[k][y] * half[k][x] end
        block[y][x] = math.max(-255, math.min(255, math.floor(sum + 0.5)))
      end
    end
    matrices[b] = block
  end
  return matrices
end

return coding
