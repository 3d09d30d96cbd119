-- Which blocks each mode's candidates learn from.
local neighbours = require "dttplus.model.neighbours"
local plain = require "dttplus.plain"
local residuals = require "dttplus.residuals"

---@class dttplus.Pupil a mode that takes a lesson's candidates
---@field mode integer
---@field flipped? boolean with row and column exchanged
---@field borrowed? integer[]

---@class dttplus.Course: dttplus.Lesson
---@field pupils dttplus.Pupil[]

-- RDOT leaves a learned transform about a tenth of its blocks, so fewer than this fit nothing.
local ENOUGH_FOR_RDOT = 100

-- Choosing among hundreds of pairs overfits on fewer blocks than this.
local ENOUGH_FOR_SEARCH = 1500

local syllabus = {}

---A lesson for each mode, which shares nothing with the others' results.
---@param set dttplus.Set
---@param size dttplus.Size
---@param mode integer
---@param options table
---@return dttplus.Course
function syllabus.for_mode(set, size, mode, options)
  local borrows = mode <= neighbours.LAST_ANGLE and neighbours.are_intra(set, size, options)
  local enough = borrows and math.min(ENOUGH_FOR_RDOT, options.samples) or 0
  local blocks, borrowed = neighbours.gather(set, size, mode, enough, options)
  return { id = mode, members = { { blocks = blocks } },
    pupils = { { mode = mode, borrowed = borrowed } } }
end

---One lesson from all the pupils' own blocks.
---@param set dttplus.Set
---@param size dttplus.Size
---@param pupils dttplus.Pupil[]
---@param options table
---@return dttplus.Course
function syllabus.for_group(set, size, pupils, options)
  local held, members, teachers = residuals.modes(set, size), {}, {}
  for _, pupil in ipairs(pupils) do
    if held[pupil.mode] then
      local blocks = residuals.sample(set, size, pupil.mode, options.samples, options.seed)
      members[#members + 1] = { blocks = blocks, flipped = pupil.flipped }
      teachers[#teachers + 1] = pupil.mode
    end
  end
  table.sort(teachers)
  for _, pupil in ipairs(pupils) do
    local others = {}
    for _, mode in ipairs(teachers) do others[#others + 1] = mode ~= pupil.mode and mode or nil end
    pupil.borrowed = others[1] and others
  end
  return { id = pupils[1].mode, members = members, pupils = pupils }
end

---Joins neighbouring units into runs of enough blocks; a short last run joins the one before.
---@param units dttplus.Pupil[][]
---@param held table<integer, integer>
---@param options table
---@return dttplus.Pupil[][]
local function runs_of(units, held, options)
  local runs, count = {}, math.huge
  for _, unit in ipairs(units) do
    if count >= ENOUGH_FOR_SEARCH then runs[#runs + 1], count = {}, 0 end
    for _, pupil in ipairs(unit) do
      table.insert(runs[#runs], pupil)
      count = count + math.min(held[pupil.mode] or 0, options.samples)
    end
  end
  if runs[2] and count < ENOUGH_FOR_SEARCH / 2 then
    local last = table.remove(runs)
    table.move(last, 1, #last, #runs[#runs] + 1, runs[#runs])
  end
  return runs
end

---@param size dttplus.Size
---@return dttplus.Pupil[][] units each direction in turn, with its twin if blocks are square
local function directions(size)
  local square, units = size.width == size.height, {}
  for mode = square and neighbours.DIAGONAL or neighbours.FIRST_ANGLE, neighbours.LAST_ANGLE do
    local twin = square and mode ~= neighbours.DIAGONAL and neighbours.twin(mode)
    units[#units + 1] = { { mode = mode }, twin and { mode = twin, flipped = true } or nil }
  end
  return units
end

---@param pupils dttplus.Pupil[]
---@param held table<integer, integer>
---@return boolean
local function has_blocks(pupils, held)
  for _, pupil in ipairs(pupils) do
    if held[pupil.mode] then return true end
  end
  return false
end

---The lessons of a search, in which twins and thin neighbours share their candidates.
---@param set dttplus.Set
---@param size dttplus.Size
---@param options table
---@return dttplus.Course[]
function syllabus.for_search(set, size, options)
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
  return plain.map(groups, function(pupils)
    return syllabus.for_group(set, size, pupils, options)
  end)
end

return syllabus
