local api = require "dttplus.interface.api"
local core = require "dttplus.core"
local dtt = require "dttplus"
local output = require "dttplus.command.output"

local FORMATS = { "csv", "vtmbmsstats", "svg", "png", "pdf" }
local IS_IMAGE = { svg = true, png = true, pdf = true }

---@type dttplus.Subcommand
return {
  name = "inspect",
  operands = "STREAM",
  counts = function(count) return count == 1 end,
  summary = "Tells what the encoder chose for one picture of a stream.",
  details = "It prints use and bits by transform, shape and mode. An output lists the blocks as "
    .. ".csv or for YUView as .vtmbmsstats, or draws them over the picture as .svg, .png or .pdf.",
  example = "clip.266 --frame 2 --output blocks.svg",
  groups = {
    { "inspect", api.entry_of[dtt.inspect].options }, { "output", output.options(FORMATS) },
  },
  outputs = function(call) return output.listed(call.options.output, FORMATS) end,
  run = function(call)
    local inspection =
      dtt.inspect(core.read_file(call.operands[1], math.maxinteger), call.options.inspect)
    output.summarise(call.outputs, inspection)
    for _, target in ipairs(call.outputs) do
      local save = IS_IMAGE[target.format] and dtt.plot or inspection.save
      output.save(target, function(path) save(inspection, path) end)
    end
  end,
}
