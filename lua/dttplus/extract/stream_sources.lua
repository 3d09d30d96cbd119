-- Pairs the pictures of other encoders' streams with the frames that they were made from.
local api = require "dttplus.interface.api"
local coded_stream = require "dttplus.codec.coded_stream"
local core = require "dttplus.core"
local glob = require "dttplus.base.glob"
local model = require "dttplus.model"
local picture_file = require "dttplus.picture.file"
local plain = require "dttplus.base.plain"
local text = require "dttplus.base.text"
local types = require "dttplus.interface.types"

local MAX_BYTES = 1 << 34

local stream_sources = {}

local list = types.list(types.string, "paths")

---@type dttplus.Type
stream_sources.type = {
  name = "a path, a glob pattern, or a list of these",
  accept = function(value, what)
    return types.string.accept(value) and { value } or list.accept(value, what)
  end,
}

---@class dttplus.NamedStream: dttplus.Stream
---@field name string
---@field hash string

---@param given string[] paths, patterns, or the bytes themselves
---@return dttplus.NamedStream[]
local function open_all(given)
  local streams = {}
  ---@param name string
  ---@param bytes string
  local function add(name, bytes)
    local stream = api.blame(name, coded_stream.open, bytes)
    stream.name, stream.hash = name, core.md5(bytes)
    streams[#streams + 1] = stream
  end
  for place, item in ipairs(given) do
    if item:find("\0", 1, true) then
      add("stream " .. place, item)
    else
      local paths = not core.path_kind(item) and item:find("[*?[]") and glob(item) or { item }
      if not paths[1] then api.fail("%s: no file matches this pattern", item) end
      for _, path in ipairs(paths) do add(path, core.read_file(path, MAX_BYTES)) end
    end
  end
  return streams
end

---The options `frames` and `every` choose what to keep, so a stream may start at any frame.
---@param chosen dttplus.Source[]
---@return dttplus.Source[] frames all those of each file; only the chosen ones have an `id`
local function all_frames(chosen)
  local frames, starts = {}, {}
  for _, source in ipairs(chosen) do
    if source.path and not starts[source.path] then
      starts[source.path] = #frames
      for number = 1, source.frames do
        frames[#frames + 1] = picture_file.frame(source, number)
        frames[#frames].id = nil
      end
    end
    frames[source.path and starts[source.path] + source.frame or #frames + 1] = source
  end
  return frames
end

---4:2:0 rounds an odd side up.
---@param coded dttplus.CodedPicture
---@param frame dttplus.Source
---@return boolean
local function has_size_of(coded, frame)
  local odd = coded.colour and 1 or 0
  return coded.width == frame.width + (frame.width & odd)
    and coded.height == frame.height + (frame.height & odd)
end

---Comes before any decoding, which for a huge picture would be slow.
---@param stream dttplus.NamedStream
---@param frames dttplus.Source[]
local function check_shape(stream, frames)
  local coded, alike = core.stream_picture(stream.handle, 1), 0
  for _, frame in ipairs(frames) do
    if has_size_of(coded, frame) then alike = alike + 1 end
  end
  if alike >= stream.count then return end
  api.fail("%s: the stream is not of this source: it has %s of %dx%d, but %s", stream.name,
    text.count(stream.count, "frame"), coded.width, coded.height,
    alike > 0 and "the source has only " .. alike
      or ("%s is %dx%d"):format(frames[1].name, frames[1].width, frames[1].height))
end

---@class dttplus.CodedSource one picture of a stream, with its source
---@field stream userdata
---@field number integer
---@field name string
---@field id integer of the source
---@field qp integer

---@class dttplus.StreamSources
---@field pictures dttplus.CodedSource[]
---@field depth integer
---@field tools table<string, boolean> those that any picture has on
---@field identity string

---@param given string[] as `stream_sources.type` gives them
---@param chosen dttplus.Source[] all of them, whatever the shard
---@param used? dttplus.Model
---@return dttplus.StreamSources
function stream_sources.pair(given, chosen, used)
  local streams, frames = open_all(given), all_frames(chosen)
  local found = { pictures = {}, tools = {},
    identity = table.concat(plain.map(streams, function(stream) return stream.hash end)) }
  for _, stream in ipairs(streams) do
    check_shape(stream, frames)
    stream.stream, stream.qps = stream.handle, {}
    local first = core.stream_picture(stream.handle, 1)
    for number = 1, stream.count do
      local coded = api.blame(stream.name, coded_stream.picture, stream, number, used)
      if coded.width ~= first.width or coded.height ~= first.height then
        api.fail("%s: its frames must have one size, but frame 1 is %dx%d and frame %d is %dx%d",
          stream.name, first.width, first.height, number, coded.width, coded.height)
      end
      if (found.depth or coded.depth) ~= coded.depth then
        api.fail("a set has one depth, but %s is coded at %d bits and %s at %d", streams[1].name,
          found.depth, stream.name, coded.depth)
      end
      found.depth, stream.qps[number] = coded.depth, coded.qp
      for tool, is_on in pairs(coded.tools) do found.tools[tool] = found.tools[tool] or is_on end
    end
  end
  for i, run in ipairs(core.match_streams(frames, streams, used and model.codec_model(used))) do
    local stream = streams[i]
    for number = 1, stream.count do
      local frame = run and frames[run.first + (number - 1) * run.step]
      if not (frame and has_size_of(core.stream_picture(stream.handle, number), frame)) then
        api.fail("%s: the stream is not of this source: no evenly spaced frames of it all have "
          .. "the stream's size", stream.name)
      end
      local id = frame.id
      found.pictures[#found.pictures + 1] = id and { stream = stream.handle, number = number,
        id = id, qp = stream.qps[number],
        name = stream.count > 1 and ("%s frame %d"):format(stream.name, number) or stream.name }
    end
  end
  if not found.pictures[1] then
    api.fail('no stream has any of the frames that the options "frames" and "every" choose')
  end
  return found
end

return stream_sources
