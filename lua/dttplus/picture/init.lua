-- Pictures: luma of 8 or 10 bits, with or without 4:2:0 chroma.
local api = require "dttplus.interface.api"
local class = require "dttplus.interface.class"
local core = require "dttplus.core"
local curves = require "dttplus.measure.curves"
local extension = require "dttplus.storage.extension"
local picture_file = require "dttplus.picture.file"
local raw_video = require "dttplus.picture.raw_video"
local types = require "dttplus.interface.types"

---@class dttplus.Picture
---@field handle userdata
---@field fields { width: integer, height: integer, depth: integer, colour: boolean,
---  frames: integer }
---@field source? dttplus.Source the file that it was read from
---@field object table

local TOPIC = "Pictures and streams"

---@param state dttplus.Picture
---@return string such as "64x48, 8 bits"
local function shape_of(state)
  local fields = state.fields
  return ("%dx%d, %d bits%s"):format(fields.width, fields.height, fields.depth,
    fields.colour and ", colour" or "")
end

local Picture = class.new {
  noun = "picture",
  summary = "A plane of luma samples, and in a colour picture two of chroma, as 4:2:0.",
  fields = {
    { "width", "In samples." },
    { "height", "In samples." },
    { "depth", "Bits a sample: 8 or 10." },
    { "colour", "Whether it has chroma." },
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
  local width, height, depth, colour = core.picture_shape(handle)
  local frames = source and source.frames or 1
  return Picture:wrap {
    handle = handle, source = source,
    fields = { width = width, height = height, depth = depth, colour = colour, frames = frames },
  }
end

---@param source dttplus.Source
---@return dttplus.Picture
function picture.load(source)
  if source.handle then return picture.wrap(source.handle) end
  local handle, note = picture_file.read(source)
  if note then api.warn("%s: %s", source.path, note) end
  return picture.wrap(handle, source)
end

---@param handle userdata
---@return string bytes of all the planes that it has
function picture.all_samples(handle)
  local luma, colour = core.picture_samples(handle), select(4, core.picture_shape(handle))
  if not colour then return luma end
  return luma .. core.picture_samples(handle, "u") .. core.picture_samples(handle, "v")
end

---@param state dttplus.Picture
---@param plane string
local function check_plane(state, plane)
  if plane ~= "y" and not state.fields.colour then
    api.fail('a grey picture has no plane "%s"; `dtt.picture` keeps chroma with {colour = true}',
      plane)
  end
end

---Whether `coded` has the size at which 4:2:0 codes `source`: its odd sides rounded up.
---@param coded table the fields of a picture
---@param source table
---@return boolean
local function is_padded(coded, source)
  return coded.colour and coded.width == source.width + source.width % 2
    and coded.height == source.height + source.height % 2
end

---@param a dttplus.Picture
---@param b dttplus.Picture
---@param options { plane: "y"|"u"|"v", peak: "full"|"jvet" }
---@return number decibels
local function psnr(a, b, options)
  local same_size = a.fields.width == b.fields.width and a.fields.height == b.fields.height
  if not (same_size or is_padded(b.fields, a.fields) or is_padded(a.fields, b.fields)) then
    api.fail("the pictures must have the same size, but one is %s and the other %s",
      shape_of(a), shape_of(b))
  end
  check_plane(a, options.plane)
  check_plane(b, options.plane)
  local squared_error, samples = core.picture_squared_error(a.handle, b.handle, options.plane)
  return curves.psnr(squared_error, samples, math.max(a.fields.depth, b.fields.depth), options.peak)
end

api.define({
  name = "dtt.picture",
  topic = TOPIC,
  summary = "Reads a PNG, JPEG, TIFF, BMP, PGM, PPM, Y4M or raw YUV file.",
  details = "The content tells the format. Files of more than 8 bits give 10-bit pictures.",
  arguments = { { "path", types.path, 'The file, a pipe, or "-" for standard input.' } },
  options = {
    { "frame", types.integer(1, 1 << 20), "Which frame of a video.", default = 1 },
    { "colour", types.boolean, "Keep the chroma, if it has any, as 4:2:0.", default = false },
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
  local file = picture_file.probe(path, options, { colour = options.colour })
  return picture.load(picture_file.frame(file, options.frame)).object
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
  summary = "Measures how close two pictures of one size are.",
  details = "An 8-bit picture against a 10-bit one is first shifted up by 2 bits. A colour "
    .. "reconstruction may have the source's odd sides rounded up; the extra samples do not count.",
  arguments = {
    { "a", Picture, "One picture, such as a source." },
    { "b", Picture, "The other, such as its reconstruction." },
  },
  options = {
    { "plane", types.choice("y", "u", "v"), "Luma, Cb or Cr.", default = "y" },
    { "peak", types.choice("full", "jvet"), "At 10 bits, 1023 or JVET's 1020. Both are 255 at 8.",
      default = "full" },
  },
  returns = "The PSNR in dB; `math.huge` for equal planes.",
  example = "print(dtt.psnr(dtt.scene { seed = 1 }, dtt.scene { seed = 2 }))",
}, psnr)

Picture:method({
  name = "picture:samples",
  topic = TOPIC,
  summary = "Gives the samples as raw video holds them.",
  arguments = {
    { "plane", types.choice("y", "u", "v", "yuv"), 'Luma, Cb, Cr, or all the planes that it has.',
      default = "y" },
  },
  returns = "A string, row by row: a byte a sample at 8 bits, or two, little-endian, at 10.",
  example = "print(dtt.scene { width = 4, height = 2 }:samples():byte(1, -1))",
}, function(state, plane)
  if plane == "yuv" then return picture.all_samples(state.handle) end
  check_plane(state, plane)
  return core.picture_samples(state.handle, plane)
end)

---A raw file is read back by its name, so the name must be true.
---@param state dttplus.Picture
---@param path string
---@return dttplus.Geometry
local function layout_for_name(state, path)
  local named = raw_video.geometry(path, {})
  for _, key in ipairs { "width", "height", "depth" } do
    if named[key] and named[key] ~= state.fields[key] then
      api.fail("%s: the name gives a %s of %d, but the picture is %s", path, key, named[key],
        shape_of(state))
    end
  end
  if named.chroma == "411" and state.fields.colour then
    api.fail("%s: the name says 4:1:1, which cannot hold the picture's chroma", path)
  end
  named.chroma = named.chroma or raw_video.default_chroma
  return named
end

-- A still with any chroma is RGB. Without a `chroma` here, the picture or the name decides.
local saved_as = {
  png = { format = "png" }, pgm = { format = "pnm", chroma = "400" },
  ppm = { format = "pnm", chroma = "420" }, y4m = { format = "y4m" }, yuv = { format = "yuv" },
}

Picture:method({
  name = "picture:save",
  topic = TOPIC,
  summary = "Saves the picture, in the format that the extension names.",
  details = "Luma is saved without loss. So is chroma in Y4M and raw YUV; PNG and PPM hold it as "
    .. "RGB, and PGM has none. Raw YUV is 4:2:0, unless the name says otherwise, as in "
    .. "out_400.yuv. The old file stays whole until the new one is.",
  arguments = { { "path", types.path, "Ends in .png, .pgm, .ppm, .y4m or .yuv." } },
  example = [[
local path = os.tmpname()
dtt.scene { width = 64, height = 48, depth = 10 }:save(path .. ".y4m")
os.remove(path .. ".y4m")
os.remove(path)]],
}, function(state, path)
  local kind, fields = saved_as[extension.of(path)], state.fields
  if not kind then
    api.fail("%s: the name must end in .png, .pgm, .ppm, .y4m or .yuv, to choose the format", path)
  end
  local layout = kind.format == "yuv" and layout_for_name(state, path)
    or { chroma = kind.chroma or fields.colour and "420" or "400" }
  layout.width, layout.height, layout.depth = fields.width, fields.height, fields.depth
  core.save_picture(state.handle, path, kind.format, layout)
end)

return picture
