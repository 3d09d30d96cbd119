-- Pictures: luma planes of 8 or 10 bits.
local api = require "dttplus.api"
local class = require "dttplus.class"
local core = require "dttplus.core"
local picture_file = require "dttplus.picture_file"
local raw_video = require "dttplus.raw_video"
local types = require "dttplus.types"

---@class dttplus.Picture
---@field handle userdata
---@field fields { width: integer, height: integer, depth: integer, frames: integer }
---@field source? dttplus.Source the file that it was read from
---@field object table

local TOPIC = "Pictures and streams"

---@param state dttplus.Picture
---@return string such as "64x48, 8 bits"
local function shape_of(state)
  return ("%dx%d, %d bits"):format(state.fields.width, state.fields.height, state.fields.depth)
end

local Picture = class.new {
  noun = "picture",
  summary = "A plane of luma samples.",
  fields = {
    { "width", "In samples." },
    { "height", "In samples." },
    { "depth", "Bits a sample: 8 or 10." },
    { "frames", "How many frames its file has: 1 for a still." },
  },
  show = function(state)
    local source, shown = state.source, "picture " .. shape_of(state)
    if not source then return shown end
    local frame = source.frames > 1 and ("frame %d of %d in "):format(source.frame, source.frames)
    return ("%s, from %s%s"):format(shown, frame or "", source.path)
  end,
}

local picture = { type = Picture }

---@param handle userdata
---@param source? dttplus.Source
---@return dttplus.Picture
function picture.wrap(handle, source)
  local width, height, depth = core.picture_shape(handle)
  local frames = source and source.frames or 1
  return Picture:wrap {
    handle = handle, source = source,
    fields = { width = width, height = height, depth = depth, frames = frames },
  }
end

---@param source dttplus.Source
---@return dttplus.Picture
function picture.load(source)
  if source.handle then return picture.wrap(source.handle) end
  return picture.wrap(core.read_picture(source), source)
end

---@param a dttplus.Picture
---@param b dttplus.Picture
---@return number decibels
function picture.psnr(a, b)
  if shape_of(a) ~= shape_of(b) then
    api.fail("the pictures must have the same size and depth, but one is %s and the other %s",
      shape_of(a), shape_of(b))
  end
  local squared_error = core.picture_squared_error(a.handle, b.handle)
  if squared_error == 0 then return math.huge end
  local peak = (1 << a.fields.depth) - 1
  return 10 * math.log(peak * peak * a.fields.width * a.fields.height / squared_error, 10)
end

api.define({
  name = "dtt.picture",
  topic = TOPIC,
  summary = "Reads the luma of a PNG, JPEG, PGM, PPM, Y4M or raw YUV file.",
  details = "The content tells the format. Files of more than 8 bits give 10-bit pictures.",
  arguments = { { "path", types.path, "The file." } },
  options = {
    { "frame", types.integer(1, 1 << 20), "Which frame of a video.", default = 1 },
    table.unpack(raw_video.options),
  },
  returns = "A picture.",
  example = [[
local path = os.tmpname()
dtt.scene { width = 64, height = 48 }:save(path .. ".png")
print(dtt.picture(path .. ".png"))
os.remove(path .. ".png")
os.remove(path)]],
}, function(path, options)
  return picture.load(picture_file.frame(picture_file.probe(path, options), options.frame)).object
end)

api.define({
  name = "dtt.scene",
  topic = TOPIC,
  summary = "Generates a picture with edges, gradients and texture.",
  details = "It serves for trials and tests. Gains measured on it say little about photographs.",
  options = {
    { "width", raw_video.side, "In samples.", default = 512 },
    { "height", raw_video.side, "In samples.", default = 384 },
    { "depth", types.depth, "Bits a sample.", default = 8 },
    { "seed", types.seed, "Picks the scene, the same on every platform.", default = 1 },
  },
  returns = "A picture.",
  example = "print(dtt.scene { width = 128, height = 96, seed = 7 })",
}, function(options)
  core.progress("scene", 0, 1)
  return picture.wrap(core.scene(options.width, options.height, options.depth, options.seed)).object
end)

api.define({
  name = "dtt.psnr",
  topic = TOPIC,
  summary = "Measures how close two pictures of one size and depth are.",
  arguments = { { "a", Picture, "One picture." }, { "b", Picture, "The other." } },
  returns = "The PSNR in dB, for a peak of 255 or 1023; `math.huge` for equal pictures.",
  example = "print(dtt.psnr(dtt.scene { seed = 1 }, dtt.scene { seed = 2 }))",
}, picture.psnr)

Picture:method({
  name = "picture:samples",
  topic = TOPIC,
  summary = "Gives the samples as raw video holds them.",
  returns = "A string, row by row: a byte a sample at 8 bits, or two, little-endian, at 10.",
  example = "print(dtt.scene { width = 4, height = 2 }:samples():byte(1, -1))",
}, function(state)
  return core.picture_samples(state.handle)
end)

---A raw file is read back by its name, so the name must be true.
---@param state dttplus.Picture
---@param path string
---@return string chroma
local function chroma_for_name(state, path)
  local named = raw_video.geometry(path, {})
  for _, key in ipairs { "width", "height", "depth" } do
    if named[key] and named[key] ~= state.fields[key] then
      api.fail("%s: the name gives a %s of %d, but the picture is %s", path, key, named[key],
        shape_of(state))
    end
  end
  return named.chroma or raw_video.default_chroma
end

local saved_formats = { png = "png", pgm = "pnm", y4m = "y4m", yuv = "yuv" }

Picture:method({
  name = "picture:save",
  topic = TOPIC,
  summary = "Saves the picture without loss, in the format that the extension names.",
  details = "Raw YUV gets grey 4:2:0 chroma planes, unless the name says otherwise, as in "
    .. "out_400.yuv. The old file stays whole until the new one is.",
  arguments = { { "path", types.path, "Ends in .png, .pgm, .y4m or .yuv." } },
  example = [[
local path = os.tmpname()
dtt.scene { width = 64, height = 48, depth = 10 }:save(path .. ".y4m")
os.remove(path .. ".y4m")
os.remove(path)]],
}, function(state, path)
  local format = saved_formats[picture_file.extension(path)]
    or api.fail("%s: the name must end in .png, .pgm, .y4m or .yuv, to choose the format", path)
  local chroma = format == "yuv" and chroma_for_name(state, path) or nil
  core.save_picture(state.handle, path, format, chroma)
end)

return picture
