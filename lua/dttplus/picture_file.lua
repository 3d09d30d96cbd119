-- One picture file: what it is, and the record by which the core reads one of its frames.
local api = require "dttplus.api"
local core = require "dttplus.core"
local plain = require "dttplus.plain"
local raw_video = require "dttplus.raw_video"
local text = require "dttplus.text"

---@class dttplus.Source one picture: a frame of a file, or a picture object
---@field name string for people
---@field width integer
---@field height integer
---@field depth integer as read: 8 or 10
---@field colour boolean whether it is read with chroma: it has some, and that was asked for
---@field handle? userdata of a picture object, which has only `format` of the fields below
---@field path? string
---@field format? "png"|"jpeg"|"pnm"|"y4m"|"yuv"
---@field frame? integer
---@field frames? integer in the whole file
---@field frame_stride? integer lets the core seek to a frame
---@field raw? dttplus.Geometry

local picture_file = { formats = "PNG, JPEG, PGM, PPM, Y4M or raw YUV" }

local format_of_extension = {
  png = "png", jpg = "jpeg", jpeg = "jpeg", pgm = "pnm", ppm = "pnm", pnm = "pnm", y4m = "y4m",
  yuv = "yuv",
}

local bad_starts = {
  [""] = "is empty", ["\xff\xfe"] = "is UTF-16 text", ["\xfe\xff"] = "is UTF-16 text",
}

---@param path string
---@return string? extension in lower case
function picture_file.extension(path)
  return path:lower():match("%.(%w+)$")
end

---@param path string
---@return string? format that the extension promises
function picture_file.named_format(path)
  return format_of_extension[picture_file.extension(path)]
end

---@param path string
---@param options dttplus.Geometry
---@return dttplus.Source
local function probe_raw(path, options)
  -- The geometry may be missing or wrong for a file that has a signature after all.
  local has_layout, layout = pcall(raw_video.layout, path, options)
  if not has_layout and layout:find("interrupted!$") then error(layout, 0) end
  local file = core.probe_picture(path, has_layout and layout or nil) or error(layout, 0)
  file.raw = file.format == "yuv" and layout or nil
  return file
end

---Reads a file's headers. Content decides the format; the name matters only without a signature.
---@param path string
---@param options dttplus.Geometry
---@param colour? boolean keep the chroma, if there is any
---@return dttplus.Source file without `name` and `frame`
function picture_file.probe(path, options, colour)
  local named = picture_file.named_format(path)
  local may_be_raw = named == "yuv" or (not named and (options.width or options.height))
  local file = may_be_raw and probe_raw(path, options) or core.probe_picture(path)
  if not file then
    api.fail("%s: this is not a picture, or is damaged: it %s; it must be %s%s", path,
      bad_starts[core.read_file(path, math.maxinteger, 2)] or "starts with no known signature",
      picture_file.formats,
      named and "" or ", which needs the extension .yuv or the options width and height")
  end
  file.path, file.colour = path, file.colour and colour == true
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
  return source
end

return picture_file
