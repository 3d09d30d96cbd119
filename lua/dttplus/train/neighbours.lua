-- Which modes' blocks resemble each other, so that a mode with too few can borrow.
local blocks = require "dttplus.residuals.blocks"
local core = require "dttplus.core"
local plain = require "dttplus.base.plain"
local residuals = require "dttplus.residuals"
local types = require "dttplus.interface.types"

local neighbours = { PLANAR = 0, DC = 1, FIRST_ANGLE = 2, DIAGONAL = 34, LAST_ANGLE = 66 }

---@param mode integer
---@return boolean
function neighbours.is_angular(mode)
  return mode >= neighbours.FIRST_ANGLE and mode <= neighbours.LAST_ANGLE
end

---@param mode integer an intra mode
---@return integer twin the mode that predicts the transposed block
function neighbours.twin(mode)
  return neighbours.is_angular(mode) and 2 * neighbours.DIAGONAL - mode or mode
end

---Whether labels 0 to 66 are taken for VVC's intra modes, which then all get candidates.
---@param set dttplus.Set
---@param size dttplus.Size
---@param options { borrow: boolean }
---@return boolean
function neighbours.are_intra(set, size, options)
  local has_angle = set.origin ~= nil and set.origin.prediction ~= "inter"
  for mode in pairs(residuals.modes(set, size)) do
    has_angle = has_angle or neighbours.is_angular(mode)
  end
  return options.borrow and has_angle
end

---@param set dttplus.Set
---@param size dttplus.Size
---@param options { borrow: boolean }
---@return integer[] modes that get candidates
function neighbours.modes_to_learn(set, size, options)
  local modes = residuals.modes(set, size)
  if neighbours.are_intra(set, size, options) then
    for mode = 0, neighbours.LAST_ANGLE do modes[mode] = true end
  end
  return plain.sorted_keys(modes)
end

---@param a integer
---@param b integer
---@return integer distance in steps of angle; planar and DC are far from every direction
local function distance(a, b)
  if neighbours.is_angular(a) == neighbours.is_angular(b) then return math.abs(a - b) end
  return neighbours.LAST_ANGLE
end

---An intra mode's blocks, and then rings of neighbours with their twins until there are enough.
---@param set dttplus.Set
---@param size dttplus.Size
---@param mode integer
---@param enough integer
---@param options { samples: integer, seed: integer }
---@return userdata blocks
---@return integer[]? lenders
function neighbours.gather(set, size, mode, enough, options)
  local handles, lenders, count = {}, {}, 0
  ---@param from dttplus.Size
  ---@param lender integer
  ---@param transposed boolean
  local function take(from, lender, transposed)
    local handle = residuals.sample(set, from, lender, options.samples, options.seed)
    local taken = select(4, core.blocks_shape(handle))
    handles[#handles + 1], count = transposed and blocks.transposed(handle) or handle, count + taken
    if taken > 0 and (transposed or lender ~= mode) then lenders[lender] = true end
  end
  take(size, mode, false)
  for ring = 0, neighbours.LAST_ANGLE do
    if count >= enough then break end
    for other = 0, neighbours.LAST_ANGLE do
      if distance(mode, other) == ring then
        if other ~= mode then take(size, other, false) end
        take(types.size_of(size.height, size.width), neighbours.twin(other), true)
      end
    end
  end
  return handles[2] and blocks.concatenate(handles) or handles[1],
    next(lenders) and plain.sorted_keys(lenders)
end

return neighbours
