-- Transforms for inter residuals: rectangular blocks, labelled by their motion. It trains on the
-- first half of a clip, tests on the second, and writes FOLDER/inter.json and FOLDER/inter.h.
-- Frames of one clip are alike, so test on other clips before you quote a gain.
--   lua5.4 inter.lua [CLIP.y4m [FOLDER]]
local dtt = require "dttplus"

local WIDTH, HEIGHT = 16, 8
local STILL, ACROSS, UPRIGHT = 100, 101, 102 -- any labels up to 255; those past 66 are not intra
local MOST_FRAMES, MOST_BLOCKS, MOST_STEPS = 16, 1000, 16
local STEPS = { { 1, 0 }, { -1, 0 }, { 0, 1 }, { 0, -1 } }

---@param picture table
---@return integer[][] rows
local function rows_of(picture)
  local samples, rows = picture:samples(), {}
  local format = "<" .. (picture.depth == 8 and "B" or "H"):rep(picture.width)
  for y = 1, picture.height do
    rows[y] = { format:unpack(samples, (y - 1) * format:packsize() + 1) }
    rows[y][picture.width + 1] = nil -- the position that `unpack` adds
  end
  return rows
end

---Zooms into a scene, so that the motion differs from block to block and is seldom whole.
---@param path string
---@return string path
local function write_clip(path)
  local width, height = 192, 128
  local scene = rows_of(dtt.scene { width = width, height = height })
  local file <close> = assert(io.open(path, "wb"))
  assert(file:write(("YUV4MPEG2 W%d H%d F25:1 Cmono\n"):format(width, height)))
  for frame = 1, 7 do
    local scale, samples = 1 - 0.02 * frame, {}
    for y = 1, height do
      local top, down = math.modf(height / 2 + (y - height / 2) * scale)
      for x = 1, width do
        local left, right = math.modf(width / 2 + (x - width / 2) * scale)
        local upper = scene[top][left] * (1 - right) + scene[top][left + 1] * right
        local lower = scene[top + 1][left] * (1 - right) + scene[top + 1][left + 1] * right
        samples[#samples + 1] = string.char(math.floor(upper * (1 - down) + lower * down + 0.5))
      end
    end
    assert(file:write("FRAME\n", table.concat(samples)))
  end
  return path
end

---@param current integer[][]
---@param previous integer[][]
---@param left integer the block's place, from 0
---@param top integer
---@param dx integer its motion
---@param dy integer
---@return { residual: integer[][]?, cost: number, dx: integer, dy: integer }
local function try_motion(current, previous, left, top, dx, dy)
  if left + dx < 0 or top + dy < 0 or left + dx + WIDTH > #previous[1]
    or top + dy + HEIGHT > #previous then
    return { cost = math.huge, dx = dx, dy = dy }
  end
  local residual, cost = {}, 0
  for y = 1, HEIGHT do
    local row, source, prediction = {}, current[top + y], previous[top + y + dy]
    for x = 1, WIDTH do
      row[x] = source[left + x] - prediction[left + x + dx]
      cost = cost + math.abs(row[x])
    end
    residual[y] = row
  end
  return { residual = residual, cost = cost, dx = dx, dy = dy }
end

---Moves by whole samples for as long as the sum of absolute differences falls.
---@param current integer[][]
---@param previous integer[][]
---@param left integer
---@param top integer
---@return integer[][] residual
---@return integer label
local function match(current, previous, left, top)
  local best = try_motion(current, previous, left, top, 0, 0)
  for _ = 1, MOST_STEPS do
    local centre = best
    for _, step in ipairs(STEPS) do
      local near = try_motion(current, previous, left, top, best.dx + step[1], best.dy + step[2])
      if near.cost < best.cost then best = near end
    end
    if best == centre then break end
  end
  local dx, dy = math.abs(best.dx), math.abs(best.dy)
  return best.residual, dx + dy == 0 and STILL or dx > dy and ACROSS or UPRIGHT
end

---Predicts each frame from the source of the one before, at up to MOST_BLOCKS places.
---@param clip string
---@param first integer
---@param last integer
---@return table set
local function residuals_of(clip, first, last)
  local picture = dtt.picture(clip, { frame = first - 1 })
  local previous, across = rows_of(picture), picture.width // WIDTH
  local places = across * (picture.height // HEIGHT)
  local count = math.min(places, MOST_BLOCKS)
  local found = { blocks = {}, modes = {}, pictures = {} }
  for frame = first, last do
    local current = rows_of(dtt.picture(clip, { frame = frame }))
    for i = 0, count - 1 do
      local place, at = i * places // count, #found.blocks + 1
      found.blocks[at], found.modes[at] =
        match(current, previous, place % across * WIDTH, place // across * HEIGHT)
      found.pictures[at] = frame
    end
    previous = current
  end
  return dtt.residuals(found, { depth = picture.depth })
end

if not arg[1] then print("No clip was given, so this writes clip.y4m from a generated picture.") end
local clip, folder = arg[1] or write_clip("clip.y4m"), arg[2] or "."
local start = dtt.picture(clip)
assert(start.frames >= 3 and start.width >= WIDTH and start.height >= HEIGHT,
  ("the clip needs three frames or more, of at least %dx%d"):format(WIDTH, HEIGHT))

local last = math.min(start.frames, MOST_FRAMES)
local middle = (last + 1) // 2
local train, test = residuals_of(clip, 2, middle), residuals_of(clip, middle + 1, last)
print(train)

local model = dtt.train(train, { method = "rdot", candidates = 2 }):integer { form = "lifting" }
print(model)
print(dtt.evaluate(test, model))

model:save(folder .. "/inter.json")
model:export(folder .. "/inter.h", { prefix = "inter" })
print(("Wrote %s/inter.json and %s/inter.h"):format(folder, folder))
