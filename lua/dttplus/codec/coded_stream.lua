-- A stream whose headers have been read.
local api = require "dttplus.interface.api"
local core = require "dttplus.core"
local model = require "dttplus.model"
local pretrained = require "dttplus.model.pretrained"
local text = require "dttplus.base.text"
local types = require "dttplus.interface.types"

---@class dttplus.Stream
---@field handle userdata
---@field count integer of its pictures

---@class dttplus.CodedPicture
---@field width integer
---@field height integer
---@field depth integer
---@field qp integer
---@field colour boolean
---@field has_hash boolean
---@field tools table<string, boolean>
---@field fingerprint? string of the model that it needs
---@field model_version? integer of the stream format, with a model

local coded_stream = {}

coded_stream.ARGUMENT =
  { "stream", types.string, "The bytes of an Annex B stream of intra pictures." }
coded_stream.MODEL_OPTION = { "model", model.type, "The one that it was encoded with, if any." }
coded_stream.FRAME_OPTION =
  { "frame", types.integer(1, 1 << 30), "Which one, in output order.", default = 1 }

---@param bytes string
---@return dttplus.Stream
function coded_stream.open(bytes)
  -- Every stream has a start code, which no path does.
  if #bytes < 4096 and not bytes:find("\0", 1, true)
    and (core.path_kind(bytes) or bytes:find("^[^%c]+%.%w+$")) then
    api.fail("the stream must be given as its bytes, not as a path; read the file first, as in "
      .. 'io.open(%q, "rb"):read("a")', bytes)
  end
  local handle, count = core.open_stream(bytes)
  return { handle = handle, count = count }
end

---@param stream dttplus.Stream
---@param number integer
---@param given? dttplus.Model
---@return dttplus.CodedPicture
---@return userdata? codec_model to decode it with
function coded_stream.picture(stream, number, given)
  if number > stream.count then
    api.fail("there is no frame %d; the stream has %s", number, text.count(stream.count, "frame"))
  end
  local picture = core.stream_picture(stream.handle, number)
  if not picture.fingerprint then return picture end
  local offered = given and model.fingerprint(given, picture.model_version)
  if offered == picture.fingerprint then return picture, model.codec_model(given) end
  local name = pretrained.name_of(picture.fingerprint)
  local wanted = picture.fingerprint
    .. (name and (', which is dtt.pretrained("%s")'):format(name) or "")
  if offered then
    api.fail("wrong model: its fingerprint is %s, but the stream needs %s", offered, wanted)
  end
  return api.fail('missing model: the stream needs option "model" with the fingerprint %s', wanted)
end

return coded_stream
