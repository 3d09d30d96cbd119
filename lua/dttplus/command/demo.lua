local demo = require "dttplus.study.demo"

---@type dttplus.Subcommand
return {
  name = "demo",
  operands = "[TRAIN TEST]",
  counts = function(count) return count == 0 or count == 2 end,
  summary = "Goes from pictures to a table of BD-rates, in about a minute.",
  details = "TRAIN and TEST are each a file, a folder or a pattern. Without them it runs on "
    .. "generated scenes, whose gains say little about photographs.",
  example = "photos/train photos/test",
  groups = {},
  run = function(call) demo(table.unpack(call.operands)) end,
}
