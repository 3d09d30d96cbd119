-- The whole study of the INT-DTT+ paper, and what it leaves out, as one HTML page.
--   lua5.4 examples/study.lua [TRAIN TEST] [FOLDER] [name=value ...]
-- docs/study.md lists the options. A run that is interrupted resumes where it stopped.
package.path = (arg[0]:match("^(.*/)") or "./") .. "?.lua;" .. package.path

local dtt = require "dttplus"
local inputs = require "study.inputs"
local measure = require "study.measure"
local page = require "study.page"
local settings_of = require "study.settings"
local stages = require "study.stages"

local function main()
  local settings = settings_of(arg)
  local pictures = inputs.open(settings)
  if pictures.generated then print("No pictures were given, so this run uses dtt.scene.") end
  local store = stages.open(settings.folder,
    table.concat({ "dttplus " .. dtt.version, settings.summary, pictures.identity }, "\n"))

  local study = measure(settings, pictures, store)
  local sections, path = page(study), settings.folder .. "/report.html"
  dtt.report(sections, path, { title = "The INT-DTT+ study, measured", files = true })
  print(("\n%s\n\nWrote %s"):format(table.concat(sections[1].text, "\n\n"), path))
end

io.stdout:setvbuf("line")
local finished, cause = pcall(main)
if not finished then
  io.stderr:write("study: ", tostring(cause), "\n")
  os.exit(1, true)
end
