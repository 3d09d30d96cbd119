-- `dtt.inspect`: what an encoder chose, read from its stream.
local api = require "dttplus.interface.api"
local class = require "dttplus.interface.class"
local coded_stream = require "dttplus.codec.coded_stream"
local core = require "dttplus.core"
local extension = require "dttplus.storage.extension"
local picture = require "dttplus.picture"
local results = require "dttplus.measure.output"
local summary = require "dttplus.inspect.summary"
local types = require "dttplus.interface.types"
local yuview = require "dttplus.inspect.yuview"

---@class dttplus.InspectedBlock
---@field x integer
---@field y integer
---@field width integer
---@field height integer
---@field mode integer
---@field transform string
---@field bits number
---@field mode_bits number
---@field index_bits number
---@field residual_bits number
---@field qp integer
---@field mip? integer
---@field ref_line? integer
---@field isp? "horizontal"|"vertical"
---@field bdpcm? "horizontal"|"vertical"

---@class dttplus.Inspection
---@field picture dttplus.Picture
---@field fields table
---@field object table

local TOPIC = "Pictures and streams"
local EXAMPLE = [[
local stream = dtt.encode(dtt.scene { width = 64, height = 64 }, { qp = 32 })
local inspection = dtt.inspect(stream)
]]

local COLUMNS = { "x", "y", "width", "height", "mode", "transform", "bits", "mode_bits",
  "index_bits", "residual_bits", "qp", "mip", "ref_line", "isp", "bdpcm" }

local inspect = {}

inspect.type = class.new {
  noun = "inspection",
  summary = "What an encoder chose for one picture, and the bits that each choice took.",
  fields = {
    { "blocks", "Each luma transform block in decoding order, with `x`, `y`, `width`, `height`, "
      .. "`mode`, `transform`, `qp` and `bits`: the sum of its `mode_bits`, `index_bits` and "
      .. "`residual_bits`. Where a tool is used, also `mip`, `ref_line`, `isp` or `bdpcm`." },
    { "transforms", "For each one used: its `name`, its `blocks`, their `samples` and `bits`." },
    { "shapes", 'The same by shape, with names such as "16x8".' },
    { "modes", 'The same by mode, with names from 0 to 66, and "mip".' },
    { "bits", "The slice data's `total`, and its parts: `partition`, `mode`, `index`, `residual`, "
      .. "`chroma_mode`, `chroma_residual`, `qp` and `filters`." },
    { "picture", "The decoded picture." },
    { "frame", "Its number in the stream." },
    { "qp", "The slice's QP." },
  },
  show = summary.text,
}

api.define({
  name = "dtt.inspect",
  topic = TOPIC,
  summary = "Reads what the encoder chose for one picture of any stream that `dtt.decode` takes.",
  details = 'A transform is "dst7/dct8" or the like, the row\'s first; "lfnst 1" or "lfnst 2"; '
    .. '"candidate 1" and up; "skip"; or "none" for a block without levels. Bits come from the '
    .. "arithmetic decoder's position, so they have fractions. `dtt.plot` draws the result.",
  arguments = { coded_stream.ARGUMENT },
  options = { coded_stream.MODEL_OPTION, coded_stream.FRAME_OPTION },
  passes_over = picture.type,
  returns = "An inspection.",
  example = EXAMPLE .. "print(inspection)",
}, function(bytes, options)
  local stream = coded_stream.open(bytes)
  local headers, codec_model = coded_stream.picture(stream, options.frame, options.model)
  local handle, blocks, bits = core.inspect(stream.handle, options.frame, codec_model)
  local decoded, fields = picture.wrap(handle), summary.of(blocks, bits)
  decoded.fields.frames = stream.count
  fields.picture, fields.frame, fields.qp = decoded.object, options.frame, headers.qp
  return inspect.type:wrap { fields = fields, picture = decoded }.object
end)

---@param self dttplus.Inspection
---@return string
local function csv(self)
  return results.csv(COLUMNS, self.fields.blocks)
end

inspect.type:method({
  name = "inspection:csv",
  topic = TOPIC,
  summary = "The blocks as CSV, a row for each.",
  returns = "A string.",
  example = EXAMPLE .. "print(inspection:csv())",
}, csv)

local WRITERS = { csv = csv, vtmbmsstats = yuview.statistics }

inspect.type:method({
  name = "inspection:save",
  topic = TOPIC,
  summary = "Saves the blocks atomically: as CSV, or as block statistics that YUView opens.",
  arguments = { { "path", types.path, "Ends in .csv, or for YUView in .vtmbmsstats." } },
  example = EXAMPLE .. [[
local path = os.tmpname()
inspection:save(path .. ".vtmbmsstats")
os.remove(path .. ".vtmbmsstats")
os.remove(path)]],
}, function(self, path)
  local write = WRITERS[extension.of(path)]
  if not write then
    api.fail("%s: the name must end in .csv, or for YUView in .vtmbmsstats; `dtt.plot` draws an "
      .. "inspection", path)
  end
  core.write_file(path, write(self))
end)

return inspect
