-- Tiny colour videos.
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

return clips
