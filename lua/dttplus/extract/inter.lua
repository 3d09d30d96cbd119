-- Pairs each frame with the one before it, which inter extraction codes and predicts it from.
local api = require "dttplus.interface.api"
local picture_file = require "dttplus.picture.file"

local inter = {}

---@param sources dttplus.Source[]
local function check_clips(sources)
  local has_previous = false
  for _, source in ipairs(sources) do
    if not (source.path and picture_file.is_video(source)) then
      api.fail('%s is a still picture, but prediction = "inter" needs the path of a clip, in Y4M '
        .. "or raw YUV", source.name)
    end
    has_previous = has_previous or source.frame > 1
  end
  if not has_previous then
    api.fail('prediction = "inter" needs a frame with another before it, but only first frames '
      .. "were chosen, such as %s", sources[1].name)
  end
end

---Drops first frames from the plan, and adds the frame before each other one to what is read.
---@param plan dttplus.Extraction
function inter.add_references(plan)
  check_clips(plan.corpus.all)
  local own, reference_of, pictures = plan.corpus.own, {}, {}
  for place = 1, #own do
    local source = own[place]
    if source.frame > 1 then
      local previous = picture_file.frame(source, source.frame - 1)
      own[#own + 1], reference_of[source.id], previous.id = previous, #own + 1, nil
    end
  end
  for _, picture in ipairs(plan.pictures) do
    picture.reference = reference_of[picture.id]
    pictures[#pictures + 1] = picture.reference and picture
  end
  plan.pictures, plan.origin.prediction = pictures, "inter"
end

---@param asked dttplus.Size[]
function inter.check_sizes(asked)
  for _, size in ipairs(asked) do
    if not size.has_kernels then
      api.fail('option "sizes" has %s, but inter blocks have sides of 4, 8, 16 or 32', size)
    end
  end
end

return inter
