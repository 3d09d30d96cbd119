local api = require "dttplus.interface.api"
local dtt = require "dttplus"
local output = require "dttplus.command.output"

local DECLARED = api.entry_of[dtt.extract]

---@type dttplus.Subcommand
return {
  name = "extract",
  operands = "PICTURES... SET",
  counts = function(count) return count >= 2 end,
  summary = DECLARED.summary,
  details = "PICTURES are files, folders or patterns, and SET is the .npz file to write. "
    .. DECLARED.details,
  example = "photos/train train.npz --preset fast",
  groups = { { "extract", DECLARED.options } },
  outputs = function(call) return { output.named(table.remove(call.operands), { "npz" }) } end,
  run = function(call)
    local set = dtt.extract(call.operands, call.options.extract)
    output.save(call.outputs[1], function(path) set:save(path) end)
    output.summarise(call.outputs, set)
  end,
}
