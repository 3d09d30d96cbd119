local api = require "dttplus.interface.api"
local model = require "dttplus.model"
local output = require "dttplus.command.output"
local values = require "dttplus.command.values"

local FORMATS = { "h", "hpp", "c", "npz", "json" }

---@type dttplus.Subcommand
return {
  name = "export",
  operands = "MODEL OUT",
  counts = function(count) return count == 2 end,
  summary = "Writes a model as a C header, or as arrays for NumPy.",
  details = "MODEL is " .. values.MODEL .. ". OUT is .h, .hpp or .c for C99 and C++, .npz for "
    .. "NumPy, or .json for the model's own file.",
  example = "compact kernels.h --prefix my",
  groups = {
    { "export", api.entry_of[model.type.methods.export].options },
    { "own", { output.format_option(FORMATS) } },
  },
  outputs = function(call)
    return { output.named(table.remove(call.operands), FORMATS, call.options.own.format) }
  end,
  run = function(call)
    local loaded = values.model(call.operands[1])
    output.save(call.outputs[1], function(path) loaded:export(path, call.options.export) end)
  end,
}
