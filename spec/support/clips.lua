-- Small generated pictures in colour, and clips of them.
local dtt = require "dttplus"
local support = require "spec.support"

local clips = {}

-- The 8-bit 4:2:0 samples of one frame.
function clips.frame(width, height, seed)
  local planes = {}
  for plane, shrink in ipairs { 1, 2, 2 } do
    planes[plane] = dtt.scene { width = (width + shrink - 1) // shrink,
      height = (height + shrink - 1) // shrink, seed = 10 * seed + plane }:samples()
  end
  return table.concat(planes)
end

-- Writes Y4M with a frame for each seed. A string among the seeds is a frame's samples.
function clips.y4m(path, width, height, rate, seeds)
  local parts = { ("YUV4MPEG2 W%d H%d%s C420jpeg\n"):format(width, height,
    rate and " F" .. rate or "") }
  for i, seed in ipairs(seeds) do
    local samples = type(seed) == "string" and seed or clips.frame(width, height, seed)
    parts[i + 1] = "FRAME\n" .. samples
  end
  assert(select(2, support.run("mkdir -p " .. support.quote(path:match("^(.*)/")))))
  return support.write(path, table.concat(parts))
end

-- The planes of a 4:2:0 frame whose sample at (x, y) of plane c, all from 0, is sample(x, y, c).
local function frame_of(width, height, depth, sample)
  local parts, code = {}, depth == 8 and "B" or "<I2"
  for c = 0, 2 do
    local shift = math.min(c, 1)
    for y = 0, (height - 1) >> shift do
      for x = 0, (width - 1) >> shift do parts[#parts + 1] = code:pack(sample(x, y, c)) end
    end
  end
  return table.concat(parts)
end

-- Writes a Y4M file with a frame for each function of samples, and returns its path.
function clips.file(width, height, depth, frames)
  local parts = { ("YUV4MPEG2 W%d H%d F25:1 C420%s\n"):format(width, height,
    depth == 10 and "p10" or "") }
  for i, sample in ipairs(frames) do
    parts[i + 1] = "FRAME\n" .. frame_of(width, height, depth, sample)
  end
  return support.write(support.folder() .. "/clip.y4m", table.concat(parts))
end

function clips.picture(width, height, depth, sample)
  return dtt.picture(clips.file(width, height, depth, { sample }), { colour = true })
end

-- A function that gives a picture's luma sample at (x, y), from 0.
function clips.luma_of(picture)
  local bytes, size, width = picture:samples(), picture.depth == 8 and 1 or 2, picture.width
  local code = "<I" .. size
  return function(x, y) return (code:unpack(bytes, (y * width + x) * size + 1)) end
end

-- The samples of a scene in colour. Its chroma partly follows its luma, as in a photograph.
function clips.scene_samples(width, height, depth, seed)
  local function scene(own)
    return clips.luma_of(dtt.scene { width = width, height = height, depth = depth, seed = own })
  end
  local luma, other, top = scene(seed), scene(seed + 1000), (1 << depth) - 1
  return function(x, y, c)
    if c == 0 then return luma(x, y) end
    local mixed = (3 * luma(2 * x, 2 * y) + other(c == 1 and 2 * x or x, 2 * y)) // 4
    return c == 1 and mixed or top - mixed
  end
end

function clips.scene(width, height, depth, seed)
  return clips.picture(width, height, depth, clips.scene_samples(width, height, depth, seed or 1))
end

return clips
