-- One picture file: what it is, and the record by which the core reads one of its frames.
local api = require "dttplus.interface.api"
local core = require "dttplus.core"
local extension = require "dttplus.storage.extension"
local other_formats = require "dttplus.picture.other_formats"
local plain = require "dttplus.base.plain"
local raw_video = require "dttplus.picture.raw_video"
local text = require "dttplus.base.text"

---@class dttplus.Source one picture: a frame of a file, or a picture object
---@field name string for people
---@field width integer
---@field height integer
---@field depth integer as read: 8 or 10
---@field colour boolean whether it is read with chroma: it has some, and that was asked for
---@field handle? userdata of a picture object, which has only `format` of the fields below
---@field path? string
---@field format? "png"|"jpeg"|"tiff"|"bmp"|"pnm"|"y4m"|"yuv"
---@field frame? integer
---@field frames? integer in the whole file
---@field frame_rate? number a second, from the header of Y4M or the name of raw YUV
---@field sequence? string the name without the frame's number
---@field frame_offsets? string where each frame of a Y4M file starts, as 8-byte integers
---@field frame_offset? integer this frame's
---@field unscaled_depth? integer of the values in a 16-bit file, where the user gave it
---@field note? string what the headers show that the user should know
---@field needs_read_for_notes? boolean
---@field raw? dttplus.Geometry

local picture_file = { formats = "PNG, JPEG, TIFF, BMP, PGM, PPM, Y4M or raw YUV" }

local format_of_extension = {
  png = "png", apng = "png", jpg = "jpeg", jpeg = "jpeg", tif = "tiff", tiff = "tiff", bmp = "bmp",
  pgm = "pnm", ppm = "pnm", pnm = "pnm", y4m = "y4m", yuv = "yuv", cif = "yuv", qcif = "yuv",
}

local bad_starts = {
  [""] = "is empty", ["\xff\xfe"] = "is UTF-16 text", ["\xfe\xff"] = "is UTF-16 text",
}

---@param path string
---@return string? format that the extension promises
function picture_file.named_format(path)
  return format_of_extension[extension.of(path)]
end

---@param file dttplus.Source
---@return boolean
function picture_file.is_video(file)
  return file.format == "y4m" or file.format == "yuv"
end

---@param path string
---@param options dttplus.Geometry
---@param frames? integer
---@return dttplus.Source
local function probe_raw(path, options, frames)
  local layout = raw_video.layout(path, options)
  local file = core.probe_picture(path, layout, frames)
  if file.looks_two_byte and not options.depth then
    api.fail('%s: the samples look like two bytes each, as at 10 bits or more, but the name %s; '
      .. 'give the option "depth"', path,
      raw_video.geometry(path, options).depth and "says 8 bits" or "gives no depth")
  end
  if file.format == "yuv" then file.raw, file.frame_rate = layout, raw_video.frame_rate(path) end
  return file
end

---@param run function
---@param ... any
---@return boolean succeeded
---@return any ... the results or the error, as from `pcall`, which must not swallow a Ctrl-C
local function try(run, ...)
  local succeeded, result, more = pcall(run, ...)
  if not succeeded and tostring(result):find("interrupted!?$") then error(result, 0) end
  return succeeded, result, more
end

---@param path string
---@param options dttplus.Geometry
---@param frames? integer
---@return dttplus.Source
local function probe(path, options, frames)
  local named = picture_file.named_format(path)
  local may_be_raw = named == "yuv" or (not named and (options.width or options.height))
  local is_raw, raw
  if may_be_raw then is_raw, raw = try(probe_raw, path, options, frames) end
  if is_raw then return raw end
  -- The geometry may be missing or wrong for a file that has a signature after all.
  local probed, file, start = try(core.probe_picture, path, nil, frames)
  if not probed then error(file, 0) end
  if file then return file end
  local advice = other_formats.advice(path, start)
  if advice then api.fail("%s: this %s%s", path, advice, raw and "\nAs raw YUV: " .. raw or "") end
  if raw then error(raw, 0) end
  api.fail("%s: this is not a picture, or is damaged: it %s; it must be %s%s", path,
    bad_starts[start:sub(1, 2)] or "starts with no known signature", picture_file.formats,
    named and "" or ", which needs the extension .yuv or the options width and height")
end

---@param source dttplus.Source
---@return userdata handle
---@return string? note for the user
---@return integer? depth of a 16-bit file's values, if they seem unscaled
function picture_file.read(source)
  local handle, found = core.read_picture(source)
  local notes, depth = { found.note }, found.unscaled_depth
  if depth then
    notes[#notes + 1] = ("the samples have 16 bits, but none is above %d, so the picture is nearly "
      .. "black; if they are %d-bit values, give the option depth = %d")
      :format((1 << depth) - 1, depth, depth)
  end
  return handle, notes[1] and table.concat(notes, "; "), depth
end

---Looks at the first, the middle and the last of some frames of one file.
---@param frames dttplus.Source[]
---@return string? note
---@return integer? depth as from `picture_file.read`
function picture_file.note(frames)
  if not frames[1].needs_read_for_notes then return frames[1].note end
  for place = 1, #frames, math.max((#frames - 1) // 2, 1) do
    local _, note, depth = picture_file.read(frames[place])
    if note then return note, depth end
  end
end

---The option "depth" is mostly for the raw files among others, so it applies to a 16-bit file only
---where that would be warned of.
---@param file dttplus.Source
---@param depth? integer
local function apply_depth(file, depth)
  if not depth or depth == 16 or file.depth == 8 or file.format == "yuv" then return end
  local frames = plain.map({ 1, (file.frames + 1) // 2, file.frames },
    function(frame) return picture_file.frame(file, frame) end)
  if select(2, picture_file.note(file.frames > 1 and frames or { frames[1] })) then
    file.unscaled_depth, file.depth = depth, depth > 8 and 10 or 8
  end
end

---Reads a file's headers. Content decides the format; the name matters only without a signature.
---@param path string
---@param options dttplus.Geometry
---@param wanted { colour?: boolean, frames?: integer } the chroma; no frame past that number
---@return dttplus.Source file without `name` and `frame`
function picture_file.probe(path, options, wanted)
  local file = probe(path, options, wanted.frames)
  file.path, file.colour = path, file.colour and wanted.colour == true
  apply_depth(file, options.depth)
  return file
end

---@param file dttplus.Source
---@param frame integer
---@return dttplus.Source
function picture_file.frame(file, frame)
  if frame > file.frames then
    api.fail("%s: there is no frame %d; the file has %s", file.path, frame,
      text.count(file.frames, "frame"))
  end
  local source = plain.copy(file)
  source.frame = frame
  source.frame_offset = file.frame_offsets and ("=i8"):unpack(file.frame_offsets, 8 * frame - 7)
  return source
end

return picture_file
