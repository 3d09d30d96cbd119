local api = require "dttplus.interface.api"
local dtt = require "dttplus"
local output = require "dttplus.command.output"
local residuals = require "dttplus.residuals"
local values = require "dttplus.command.values"

local DECLARED = api.entry_of[dtt.train]

---@type dttplus.Subcommand
return {
  name = "train",
  operands = "SET MODEL",
  counts = function(count) return count == 2 end,
  summary = DECLARED.summary,
  details = "SET is a residual set, as dttplus extract writes it, and MODEL is the .json file to "
    .. "write.",
  example = "train.npz model.json --candidates 8",
  groups = { { "train", DECLARED.options } },
  outputs = function(call) return { output.named(table.remove(call.operands), { "json" }) } end,
  run = function(call)
    local model = dtt.train(values.load(call.operands[1], residuals.type), call.options.train)
    output.save(call.outputs[1], function(path) model:save(path) end)
    output.summarise(call.outputs, model)
  end,
}
