-- The command line.

---@class study.Settings
---@field train? string
---@field test? string
---@field folder string
---@field seed integer
---@field samples integer training blocks a mode, for the paper's models
---@field test_samples integer test blocks a mode at 8x8
---@field search_samples integer training blocks a mode at 8x8, for the search
---@field quick boolean
---@field summary string every option with its value

local NAMES = { "seed", "samples", "test_samples", "search_samples", "quick" }
local FULL = { seed = 1, samples = 2000, test_samples = 5000, search_samples = 1000, quick = false }
local QUICK = { seed = 1, samples = 200, test_samples = 200, search_samples = 50 }
local LEAST_SAMPLES, MOST_SAMPLES = 20, 1000000

---@param name string
---@param word string
---@return integer|boolean
local function value_of(name, word)
  local number = word:find("^%-?%d+$") and math.tointeger(tonumber(word))
  local valid
  if FULL[name] == nil then
    error(('unknown option "%s"; valid are %s'):format(name, table.concat(NAMES, ", ")), 0)
  elseif name == "quick" then
    if word == "true" or word == "false" then return word == "true" end
    valid = "true or false"
  elseif name == "seed" then
    if number then return number end
    valid = "an integer"
  else
    if number and number >= LEAST_SAMPLES and number <= MOST_SAMPLES then return number end
    valid = ("an integer from %d to %d"):format(LEAST_SAMPLES, MOST_SAMPLES)
  end
  error(('option "%s" must be %s, not "%s"'):format(name, valid, word), 0)
end

---@param arguments string[]
---@return study.Settings
return function(arguments)
  local settings, paths, summary = {}, {}, {}
  for _, argument in ipairs(arguments) do
    local name, word = argument:match("^([%l_]+)=([^/]*)$")
    if name then settings[name] = value_of(name, word) else paths[#paths + 1] = argument end
  end
  if #paths > 3 then error("usage: study.lua [TRAIN TEST] [FOLDER] [name=value ...]", 0) end
  settings.folder = #paths % 2 == 1 and table.remove(paths) or "build/study"
  settings.train, settings.test = paths[1], paths[2]
  for i, name in ipairs(NAMES) do
    settings[name] = settings[name] or settings.quick and QUICK[name] or FULL[name]
    summary[i] = ("%s=%s"):format(name, settings[name])
  end
  settings.summary = table.concat(summary, " ")
  return settings
end
