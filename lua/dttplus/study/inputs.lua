-- The study's pictures, and the hashes that tell when they have changed.
local core = require "dttplus.core"
local dtt = require "dttplus"
local sources = require "dttplus.picture.sources"

---@class dttplus.StudyInputs
---@field train string|table[] what `dtt.extract` takes
---@field test string|table[]
---@field pictures { role: string, name: string, size: string, hash: string }[] those from files
---@field origins { train: string, test: string } where they came from
---@field identity string
---@field generated boolean

local inputs = {}

local SCENES = { train = { 1, 6 }, test = { 7, 10 } } -- the first seed and the last

---@param self dttplus.StudyInputs
---@param role "train"|"test"
---@return string identity
local function add_scenes(self, role)
  self[role] = {}
  for seed = SCENES[role][1], SCENES[role][2] do
    table.insert(self[role], dtt.scene { seed = seed })
  end
  return ("dtt.scene with seeds %d to %d"):format(table.unpack(SCENES[role]))
end

---@param self dttplus.StudyInputs
---@param role "train"|"test"
---@param path string
---@return string identity
local function add_files(self, role, path)
  local list = sources.list({ path }, {})
  local hashes, lines = core.hash_sources(list), {}
  for i, source in ipairs(list) do
    local size = source.width .. "×" .. source.height
    table.insert(self.pictures,
      { role = role, name = source.name, size = size, hash = hashes[i].luma })
    lines[i] = ("%s %s %s"):format(hashes[i].luma, size, source.name)
  end
  self[role] = path
  return table.concat(lines, "\n")
end

---@param settings dttplus.StudySettings
---@return dttplus.StudyInputs
function inputs.open(settings)
  local self = { pictures = {}, identity = "", generated = not settings.train, origins = {} }
  for _, role in ipairs { "train", "test" } do
    local identity = self.generated and add_scenes(self, role)
      or add_files(self, role, settings[role])
    self.identity = ("%s%s:\n%s\n"):format(self.identity, role, identity)
    self.origins[role] = settings[role] or identity
  end
  return self
end

return inputs
