-- The test vectors of an exported header. The core computes them; the noise and the hash are the
-- same as in the header's self-test.
local core = require "dttplus.core"
local kernel = require "dttplus.transform.kernel"
local plain = require "dttplus.base.plain"
local source = require "dttplus.export.source"
local transform = require "dttplus.transform"
local types = require "dttplus.interface.types"

local HASH_START, MASK = 2166136261, 0xffffffff

---@param hash integer
---@param values integer[]
---@return integer
local function hashed(hash, values)
  for _, value in ipairs(values) do hash = (hash ~ value & 0xffff) * 16777619 & MASK end
  return hash
end

---@param size dttplus.Size
---@param depth integer
---@param peak integer
---@return userdata block
local function make_noise(size, depth, peak)
  local rows, state = {}, peak
  for y = 1, size.height do
    rows[y] = {}
    for x = 1, size.width do
      state = state * 1664525 + 1013904223 & MASK
      rows[y][x] = (state >> 8) % (2 * peak + 1) - peak
    end
  end
  return core.blocks_from_matrices({ rows }, size.width, size.height, depth)
end

local noises = setmetatable({}, { __mode = "v" })

---@param size dttplus.Size
---@param depth integer
---@param peak integer
---@return userdata block
local function noise(size, depth, peak)
  local key = size.name .. " " .. peak
  local block = noises[key] or make_noise(size, depth, peak)
  noises[key] = block
  return block
end

---@param block userdata
---@return integer[]
local function values_of(block)
  return source.flatten(core.block_matrix(block, 1))
end

---@param candidate dttplus.TransformState
---@param block userdata
---@param from "pixels"|"base"
---@return userdata block
local function forward(candidate, block, from)
  return core.transform_blocks(block, transform.handles { candidate }, from, "coefficients")
end

---@param candidate dttplus.TransformState
---@param block userdata
---@return userdata block
local function inverse(candidate, block)
  return core.transform_blocks(block, transform.handles { candidate }, "coefficients", "pixels")
end

---@param candidate dttplus.TransformState
---@return integer checksum
local function exercise(candidate)
  local hash, size = HASH_START, candidate.size
  for depth = 8, 10, 2 do
    local coefficients = forward(candidate, noise(size, depth, (1 << depth) - 1), "pixels")
    hash = hashed(hash, values_of(coefficients))
    hash = hashed(hash, values_of(inverse(candidate, coefficients)))
  end
  local wide = noise(size, 10, 32767)
  hash = hashed(hash, values_of(forward(candidate, wide, "base")))
  return hashed(hash, values_of(inverse(candidate, wide)))
end

---@param out string[]
---@param size dttplus.Size
---@param modes table<integer, dttplus.Mode>
---@return string initialiser
local function add_vector(out, size, modes)
  local mode = plain.sorted_keys(modes)[1]
  local candidate, residual = modes[mode].candidates[1], noise(size, 8, 255)
  local coefficients = forward(candidate, residual, "pixels")
  local blocks = { residual, coefficients, inverse(candidate, coefficients) }
  local fields = { size.width, size.height, mode }
  for i, role in ipairs { "residual", "coefficients", "restored" } do
    fields[3 + i] = ("dttplus_%s_%s"):format(role, size.name)
    out[#out + 1] = source.array("int16_t", fields[3 + i], values_of(blocks[i]), size.width)
  end
  return source.braces(fields)
end

---Hashes the map as the model has it, and checks each candidate that brings something new.
---@param self dttplus.Model
---@param numbers table<string, integer>
---@return string[] checks
---@return integer map_checksum
local function survey(self, numbers)
  local checks, checked, hash = {}, {}, HASH_START
  for _, size in ipairs(types.sorted_sizes(self.sizes)) do
    for _, mode in ipairs(plain.sorted_keys(self.sizes[size])) do
      for i, each in ipairs(self.sizes[size][mode].candidates) do
        local row, column = numbers[kernel.hash(each.row)], numbers[kernel.hash(each.column)]
        local own = each.transition and numbers[each.transition.table.hash]
        local placed = own and own .. size.name .. each.transition.places or row
        hash = hashed(hash, { mode, row, column, own })
        if not (checked[row] and checked[column] and checked[placed]) then
          checked[row], checked[column], checked[placed] = true, true, true
          checks[#checks + 1] = source.braces {
            size.width, size.height, mode, i - 1, ("0x%08xu"):format(exercise(each)),
          }
        end
      end
    end
  end
  return checks, hash
end

---@param self dttplus.Model
---@param numbers table<string, integer> each kernel's and table's place in the header, by hash
---@return string definitions
return function(self, numbers)
  local out = {}
  local vectors = plain.map(types.sorted_sizes(self.sizes), function(size)
    return add_vector(out, size, self.sizes[size])
  end)
  local checks, map_checksum = survey(self, numbers)
  out[#out + 1] = source.array("dttplus_vector", "dttplus_vectors", vectors, 1)
  out[#out + 1] = source.array("dttplus_check", "dttplus_checks", checks)
  out[#out + 1] = ("static const uint32_t dttplus_map_checksum = 0x%08xu;"):format(map_checksum)
  return table.concat(out, "\n\n")
end
