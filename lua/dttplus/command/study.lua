local settings = require "dttplus.study.settings"
local study = require "dttplus.study"

local FOLDER = "dttplus-study"

---@type dttplus.Subcommand
return {
  name = "study",
  operands = "[TRAIN TEST] [FOLDER]",
  counts = function(count) return count <= 3 end,
  summary = "Repeats the experiments of the INT-DTT+ paper, and writes a report.",
  details = "TRAIN and TEST are each a file, a folder or a pattern. Without them it runs on "
    .. "generated scenes. The report is report.html in FOLDER, which is " .. FOLDER .. " by "
    .. "default. After a kill, the same command resumes.",
  example = "photos/train photos/test --quick",
  groups = { { "study", settings.options } },
  run = function(call) study(settings.of(call.operands, FOLDER, call.options.study)) end,
}
