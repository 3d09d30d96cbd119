-- Encoding and decoding whole pictures.
local api = require "dttplus.api"
local core = require "dttplus.core"
local model = require "dttplus.model"
local picture = require "dttplus.picture"
local pretrained = require "dttplus.model.pretrained"
local types = require "dttplus.types"

local TOPIC = "Pictures and streams"
local SETUP = "local picture = dtt.scene { width = 96, height = 64 }\n"
  .. "local stream, reconstruction = dtt.encode(picture, { qp = 32 })\n"

api.define({
  name = "dtt.encode",
  topic = TOPIC,
  summary = "Encodes a picture as one intra frame.",
  details = "Without a model the stream is conforming H.266. With one, it names the model by "
    .. "its fingerprint, and only `dtt.decode` reads it.",
  arguments = { { "picture", picture.type, "Of any size, at 8 or 10 bits." } },
  options = {
    { "qp", types.qp, "The quantisation parameter.", default = 27 },
    { "model", model.type, "Its candidates join VVC's five transforms." },
  },
  returns = "The Annex B stream as a string, and the reconstruction.",
  example = SETUP .. "print(#stream, dtt.psnr(picture, reconstruction))",
}, function(source, options)
  core.progress("encode", 0, 1)
  local stream, reconstruction =
    core.encode(source.handle, options.qp, options.model and model.bank_for_pictures(options.model))
  return stream, picture.wrap(reconstruction).object
end)

---@param fingerprint string
---@param given? dttplus.Model
local function check_model(fingerprint, given)
  local offered = given and model.fingerprint(given)
  if offered == fingerprint then return end
  local name = pretrained.name_of(fingerprint)
  local wanted = fingerprint .. (name and (', which is dtt.pretrained("%s")'):format(name) or "")
  if offered then
    api.fail("wrong model: its fingerprint is %s, but the stream needs %s", offered, wanted)
  end
  api.fail('missing model: the stream needs option "model" with the fingerprint %s', wanted)
end

api.define({
  name = "dtt.decode",
  topic = TOPIC,
  summary = "Decodes a stream, and checks its picture hash.",
  arguments = { { "stream", types.string, "The bytes of a stream." } },
  options = { { "model", model.type, "The one that it was encoded with, if any." } },
  passes_over = picture.type, -- the reconstruction, in dtt.decode(dtt.encode(picture))
  returns = "A picture.",
  example = SETUP .. "print(dtt.decode(stream):samples() == reconstruction:samples())",
}, function(stream, options)
  local fingerprint = core.stream_model(stream)
  if fingerprint then check_model(fingerprint, options.model) end
  local handle, has_hash = core.decode(stream, fingerprint and model.bank(options.model))
  if not has_hash then api.warn("the stream has no picture hash, so damage could go unnoticed") end
  return picture.wrap(handle).object
end)
