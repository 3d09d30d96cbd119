-- The study: the experiments of the INT-DTT+ paper, and what it leaves out, as one HTML page.
local dtt = require "dttplus"
local experiments = require "dttplus.study.experiments"
local help = require "dttplus.interface.help"
local inputs = require "dttplus.study.inputs"
local page = require "dttplus.study.page"
local stages = require "dttplus.study.stages"

---@param settings dttplus.StudySettings
return function(settings)
  io.stdout:setvbuf("line")
  local pictures = inputs.open(settings)
  if pictures.generated then print("No pictures were given, so this run uses dtt.scene.") end
  local study = experiments.plan(settings, pictures)
  study.stages = stages.open(settings.folder,
    table.concat({ "dttplus " .. dtt.version, settings.summary, pictures.identity }, "\n"))
  stages.run(study.stages, study.plan)

  local sections, path = page(study), settings.folder .. "/report.html"
  dtt.report(sections, path, { title = "The INT-DTT+ study, measured", files = true })
  for _, paragraph in ipairs(sections[1].text) do print("\n" .. help.wrap(paragraph)) end
  print("\nWrote " .. path)
end
