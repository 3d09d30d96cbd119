local api = require "dttplus.interface.api"
local dtt = require "dttplus"
local extension = require "dttplus.storage.extension"
local output = require "dttplus.command.output"
local picture_file = require "dttplus.picture.file"
local presets = require "dttplus.codec.presets"
local sources = require "dttplus.picture.sources"
local text = require "dttplus.base.text"

---@param call dttplus.Call
---@return dttplus.Output[]
local function outputs(call)
  local path = table.remove(call.operands)
  local format = extension.of(path)
  if picture_file.named_format(path) or format == "json" or format == "npz" then
    api.fail("%s: the output is a stream, such as out.266, and no .%s file", path, format)
  end
  return { { path = path } }
end

---@param call dttplus.Call
local function run(call)
  local options = call.options.encode
  local is_full = presets.codec(options.preset or presets.PRESET_OPTION.default).is_full
  local frames = sources.list(call.operands,
    api.check_options(sources.options, call.options.source), is_full)
  local count, bytes, decibels = 0, 0, 0
  output.write(call.outputs[1], function()
    if count == #frames then return nil end
    count = count + 1
    local picture = sources.load(frames[count]).object
    local stream, reconstruction = dtt.encode(picture, options)
    bytes = bytes + #stream
    decibels = decibels + dtt.psnr(picture, reconstruction, { peak = is_full and "jvet" or "full" })
    return stream
  end)
  output.summarise(call.outputs, ("%s, %s, luma PSNR %.2f dB"):format(text.count(count, "frame"),
    text.count(bytes, "byte"), decibels / count))
end

---@type dttplus.Subcommand
return {
  name = "encode",
  operands = "IN OUT",
  counts = function(count) return count == 2 end,
  summary = "Encodes a picture, or each frame of a video, as intra frames.",
  details = "OUT is an Annex B stream. Without a model it is conforming H.266; with one, only "
    .. "dttplus decodes it.",
  example = "clip.y4m clip.266 --qp 32 --preset fast",
  groups = { { "encode", api.entry_of[dtt.encode].options }, { "source", sources.options } },
  outputs = outputs,
  run = run,
}
