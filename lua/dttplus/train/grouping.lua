-- Which blocks each mode's candidates learn from.
local neighbours = require "dttplus.train.neighbours"
local plain = require "dttplus.base.plain"
local residuals = require "dttplus.residuals"

---@class dttplus.Target a mode that takes a group's candidates
---@field mode integer
---@field flipped? boolean with row and column exchanged
---@field borrowed? integer[]

---@class dttplus.ModeGroup: dttplus.TrainingData
---@field targets dttplus.Target[]

-- RDOT leaves a learned transform about a tenth of its blocks, so fewer than this fit nothing.
local ENOUGH_FOR_RDOT = 100

-- Choosing among hundreds of pairs overfits on fewer blocks than this.
local ENOUGH_FOR_SEARCH = 1500

local grouping = {}

---A group for each mode, which shares nothing with the others' results.
---@param set dttplus.Set
---@param size dttplus.Size
---@param mode integer
---@param options table
---@return dttplus.ModeGroup
function grouping.for_mode(set, size, mode, options)
  local borrows = mode <= neighbours.LAST_ANGLE and neighbours.are_intra(set, size, options)
  local enough = borrows and math.min(ENOUGH_FOR_RDOT, options.samples) or 0
  local blocks, borrowed = neighbours.gather(set, size, mode, enough, options)
  return { id = mode, members = { { blocks = blocks } },
    targets = { { mode = mode, borrowed = borrowed } } }
end

---One group from all the targets' own blocks.
---@param set dttplus.Set
---@param size dttplus.Size
---@param targets dttplus.Target[]
---@param options table
---@return dttplus.ModeGroup
function grouping.for_group(set, size, targets, options)
  local held, members, sources = residuals.modes(set, size), {}, {}
  for _, target in ipairs(targets) do
    if held[target.mode] then
      local blocks = residuals.sample(set, size, target.mode, options.samples, options.seed)
      members[#members + 1] = { blocks = blocks, flipped = target.flipped }
      sources[#sources + 1] = target.mode
    end
  end
  table.sort(sources)
  for _, target in ipairs(targets) do
    local others = {}
    for _, mode in ipairs(sources) do others[#others + 1] = mode ~= target.mode and mode or nil end
    target.borrowed = others[1] and others
  end
  return { id = targets[1].mode, members = members, targets = targets }
end

---Joins neighbouring units into runs of enough blocks; a short last run joins the one before.
---@param units dttplus.Target[][]
---@param held table<integer, integer>
---@param options table
---@return dttplus.Target[][]
local function runs_of(units, held, options)
  local runs, count = {}, math.huge
  for _, unit in ipairs(units) do
    if count >= ENOUGH_FOR_SEARCH then runs[#runs + 1], count = {}, 0 end
    for _, target in ipairs(unit) do
      table.insert(runs[#runs], target)
      count = count + math.min(held[target.mode] or 0, options.samples)
    end
  end
  if runs[2] and count < ENOUGH_FOR_SEARCH / 2 then
    local last = table.remove(runs)
    table.move(last, 1, #last, #runs[#runs] + 1, runs[#runs])
  end
  return runs
end

---@param size dttplus.Size
---@return dttplus.Target[][] units each direction in turn, with its twin if blocks are square
local function directions(size)
  local square, units = size.width == size.height, {}
  for mode = square and neighbours.DIAGONAL or neighbours.FIRST_ANGLE, neighbours.LAST_ANGLE do
    local twin = square and mode ~= neighbours.DIAGONAL and neighbours.twin(mode)
    units[#units + 1] = { { mode = mode }, twin and { mode = twin, flipped = true } or nil }
  end
  return units
end

---@param targets dttplus.Target[]
---@param held table<integer, integer>
---@return boolean
local function has_blocks(targets, held)
  for _, target in ipairs(targets) do
    if held[target.mode] then return true end
  end
  return false
end

---The groups of a search, in which twins and thin neighbours share their candidates.
---@param set dttplus.Set
---@param size dttplus.Size
---@param options table
---@return dttplus.ModeGroup[]
function grouping.for_search(set, size, options)
  local held, groups = residuals.modes(set, size), {}
  local intra = neighbours.are_intra(set, size, options)
  if intra then
    local flat = runs_of({ { { mode = neighbours.PLANAR } }, { { mode = neighbours.DC } } }, held,
      options)
    groups = runs_of(directions(size), held, options)
    table.move(flat, 1, #flat, #groups + 1, groups)
  end
  for _, mode in ipairs(plain.sorted_keys(held)) do
    if not intra or mode > neighbours.LAST_ANGLE then groups[#groups + 1] = { { mode = mode } } end
  end
  -- Directions, or planar and DC, may have no blocks at all. They then join another group.
  for i = #groups, 1, -1 do
    if not has_blocks(groups[i], held) then
      local orphans = table.remove(groups, i)
      table.move(orphans, 1, #orphans, #groups[1] + 1, groups[1])
    end
  end
  return plain.map(groups, function(targets)
    return grouping.for_group(set, size, targets, options)
  end)
end

return grouping
