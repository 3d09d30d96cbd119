-- Encoding and decoding whole pictures.
local api = require "dttplus.interface.api"
local coded_stream = require "dttplus.codec.coded_stream"
local core = require "dttplus.core"
local model = require "dttplus.model"
local picture = require "dttplus.picture"
local picture_file = require "dttplus.picture.file"
local presets = require "dttplus.codec.presets"
local types = require "dttplus.interface.types"

local TOPIC = "Pictures and streams"
local SETUP = "local picture = dtt.scene { width = 96, height = 64 }\n"
  .. "local stream, reconstruction = dtt.encode(picture, { qp = 32 })\n"

api.define({
  name = "dtt.encode",
  topic = TOPIC,
  summary = "Encodes a picture as one intra frame.",
  details = "Without a model the stream is conforming H.266. With one, it names the model by "
    .. "its fingerprint, and only `dtt.decode` reads it.",
  arguments = { { "picture", types.either(picture.type, types.path),
    "Of any size, at 8 or 10 bits. Of a file, the first frame." } },
  options = {
    { "qp", types.qp, "The quantisation parameter.", default = 27 },
    presets.PRESET_OPTION,
    presets.TOOLS_OPTION,
    { "model", model.type, "Its candidates join VVC's transforms." },
  },
  returns = "The Annex B stream as a string, and the reconstruction.",
  example = SETUP .. "print(#stream, dtt.psnr(picture, reconstruction))",
}, function(source, options)
  local codec = presets.codec(options.preset, options.tools)
  if type(source) == "string" then
    local file = picture_file.probe(source, {}, { colour = codec.is_full })
    source = picture.load(picture_file.frame(file, 1))
  end
  presets.check_chroma(codec, source.fields.colour)
  core.progress("encode", 0, 1)
  local stream, handle = core.encode(source.handle, options.qp, codec.settings,
    options.model and model.codec_model_for_pictures(options.model, codec))
  local coded, given = picture.wrap(handle), source.fields
  if coded.fields.width ~= given.width or coded.fields.height ~= given.height then
    api.warn("a 4:2:0 stream has even sides, so the %dx%d picture is coded as %dx%d", given.width,
      given.height, coded.fields.width, coded.fields.height)
  end
  return stream, coded.object
end)

---@param stream dttplus.Stream
---@param number integer
---@param given? dttplus.Model
---@return table picture
local function decode(stream, number, given)
  local headers, codec_model = coded_stream.picture(stream, number, given)
  local decoded = picture.wrap(core.decode(stream.handle, number, codec_model))
  decoded.fields.frames = stream.count
  if not headers.has_hash and not stream.has_warned then
    stream.has_warned = true
    api.warn("the stream has no picture hash, so damage could go unnoticed")
  end
  return decoded.object
end

local STREAM, MODEL = coded_stream.ARGUMENT, coded_stream.MODEL_OPTION

api.define({
  name = "dtt.decode",
  topic = TOPIC,
  summary = "Decodes one picture of a stream, and checks its hash.",
  arguments = { STREAM },
  options = { MODEL, coded_stream.FRAME_OPTION },
  passes_over = picture.type, -- the reconstruction, in dtt.decode(dtt.encode(picture))
  returns = "A picture, in colour if the stream is. Its `frames` counts those of the stream.",
  example = SETUP .. "print(dtt.decode(stream):samples() == reconstruction:samples())",
}, function(bytes, options)
  return decode(coded_stream.open(bytes), options.frame, options.model)
end)

api.define({
  name = "dtt.decode_all",
  topic = TOPIC,
  summary = "Decodes all the pictures of a stream, one at a time.",
  details = "Every header is checked at once, and each picture's data when its turn comes.",
  arguments = { STREAM },
  options = { MODEL },
  passes_over = picture.type,
  returns = "An iterator over the pictures, in output order.",
  example = SETUP .. "for each in dtt.decode_all(stream .. stream) do print(each) end",
}, function(bytes, options)
  local stream, number = coded_stream.open(bytes), 0
  coded_stream.picture(stream, 1, options.model)
  return api.guard("dtt.decode_all", function()
    if number == stream.count then return nil end
    number = number + 1
    return api.blame("frame " .. number, decode, stream, number, options.model)
  end)
end)
