-- The study's options.
local api = require "dttplus.interface.api"
local types = require "dttplus.interface.types"

---@class dttplus.StudySettings
---@field train? string
---@field test? string
---@field folder string
---@field seed integer
---@field samples integer
---@field test_samples integer
---@field search_samples integer
---@field quick boolean
---@field has_few_blocks boolean whether any count is as small as in a quick run
---@field summary string every option with its value

local settings = {}

local count = types.integer(20, 1000000)
local QUICK = { samples = 200, test_samples = 200, search_samples = 50 }

---@type dttplus.Parameter[]
settings.options = {
  { "seed", types.seed, "Decides every sample and random start.", default = 1 },
  { "samples", count, "Training blocks a mode, for the paper's models.", default = 2000 },
  { "test_samples", count, "Test blocks a mode at 8x8.", default = 5000 },
  { "search_samples", count, "Training blocks a mode at 8x8, for the search.", default = 1000 },
  { "quick", types.boolean, ("Lowers those three defaults to %d, %d and %d, and does not tune the "
    .. "search's kernels. It gives no verdicts.")
    :format(QUICK.samples, QUICK.test_samples, QUICK.search_samples), default = false },
}

---@param paths string[] [TRAIN TEST] [FOLDER]
---@param folder string if the paths have none
---@param given table<string, any> options
---@return dttplus.StudySettings
function settings.of(paths, folder, given)
  local self, summary = api.check_options(settings.options, given), {}
  self.folder = #paths % 2 == 1 and paths[#paths] or folder
  if paths[2] then self.train, self.test = paths[1], paths[2] end
  for name, few in pairs(QUICK) do
    self[name] = given[name] or self.quick and few or self[name]
    self.has_few_blocks = self.has_few_blocks or self[name] <= few
  end
  for i, option in ipairs(settings.options) do
    summary[i] = ("%s=%s"):format(option[1], self[option[1]])
  end
  self.summary = table.concat(summary, " ")
  return self
end

return settings
