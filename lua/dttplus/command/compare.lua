local api = require "dttplus.interface.api"
local dtt = require "dttplus"
local model = require "dttplus.model"
local output = require "dttplus.command.output"

local DECLARED = api.entry_of[dtt.compare]
local FORMATS = { "csv", "tex", "html", "json" }

---@type dttplus.Subcommand
return {
  name = "compare",
  operands = "PICTURES...",
  counts = function(count) return count >= 1 end,
  summary = DECLARED.summary,
  details = "PICTURES are files, folders or patterns. It prints a table of BD-rates. A file is a "
    .. "sequence, and its folder is its class.",
  example = "photos/test --model vvc --preset fast --output results.csv",
  groups = {
    { "own", { { "model", model.type, "The test's candidates, if any." } } },
    { "compare", DECLARED.options },
    { "output", output.options(FORMATS) },
  },
  outputs = function(call) return output.listed(call.options.output, FORMATS) end,
  run = function(call)
    local comparison =
      dtt.compare(call.operands, call.options.own.model or false, call.options.compare)
    output.summarise(call.outputs, comparison)
    for _, target in ipairs(call.outputs) do
      output.save(target, function(path) comparison:save(path) end)
    end
  end,
}
