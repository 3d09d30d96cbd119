-- The study, as `dttplus study` runs it, but with options in the form that `make study` passes.
--   lua5.4 examples/study.lua [TRAIN TEST] [FOLDER] [name=value ...]
-- docs/study.md lists the options. A run that is interrupted resumes where it stopped.
require "dttplus"
local settings = require "dttplus.study.settings"
local study = require "dttplus.study"
local values = require "dttplus.command.values"

local paths, options = {}, {}
for _, argument in ipairs(arg) do
  local name, word = argument:match("^([%l_]+)=([^/]*)$")
  if name then options[name] = values.scalar(word) else paths[#paths + 1] = argument end
end

local finished, cause = pcall(function()
  if #paths > 3 then error("usage: study.lua [TRAIN TEST] [FOLDER] [name=value ...]", 0) end
  study(settings.of(paths, "build/study", options))
end)
if not finished then
  io.stderr:write("study: ", tostring(cause), "\n")
  os.exit(1, true)
end
