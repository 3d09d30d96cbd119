-- Writes clip.y4m for an example that was given none, and returns that path. It zooms into a scene,
-- so that the motion differs from block to block and is seldom whole.
local dtt = require "dttplus"

local WIDTH, HEIGHT, FRAMES = 128, 96, 5

local scene = dtt.scene({ width = WIDTH, height = HEIGHT }):samples()

---@param x number from 1
---@param y number
---@return integer sample between its four neighbours
local function sample_at(x, y)
  local left, right = math.modf(x)
  local top, down = math.modf(y)
  local first = (top - 1) * WIDTH + left
  local a, b = scene:byte(first, first + 1)
  local c, d = scene:byte(first + WIDTH, first + WIDTH + 1)
  return math.floor((a + (b - a) * right) * (1 - down) + (c + (d - c) * right) * down + 0.5)
end

print("No clip was given, so this writes clip.y4m from a generated picture.")
local file <close> = assert(io.open("clip.y4m", "wb"))
assert(file:write(("YUV4MPEG2 W%d H%d F25:1 Cmono\n"):format(WIDTH, HEIGHT)))
for frame = 1, FRAMES do
  local scale, samples = 1 - 0.02 * frame, {}
  for y = 1, HEIGHT do
    for x = 1, WIDTH do
      samples[#samples + 1] = string.char(
        sample_at(WIDTH / 2 + (x - WIDTH / 2) * scale, HEIGHT / 2 + (y - HEIGHT / 2) * scale))
    end
  end
  assert(file:write("FRAME\n", table.concat(samples)))
end
return "clip.y4m"
