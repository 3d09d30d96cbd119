-- The pictures, and checksums that tell when they have changed.
local dtt = require "dttplus"
local shell = require "study.shell"

---@class study.Inputs
---@field train string|table[] what `dtt.extract` takes
---@field test string|table[]
---@field files { role: string, name: string, bytes: integer, checksum: string }[]
---@field origins { train: string, test: string } where they came from
---@field identity string
---@field generated boolean

local inputs = {}

local SCENES = { train = { 1, 6 }, test = { 7, 10 } } -- the first seed and the last

-- Takes a file, a folder or a pattern, as the library does. It ends each name with a zero byte.
local LIST_FILES = [[
export LC_ALL=C
IFS=
[ -e "$1" ] || set -- $1
list() { if [ -f "$1" ] && sum=$(cksum <"$1"); then printf '%s %s\0' "$sum" "${1##*/}"; fi; }
for path; do
  if [ -d "$path" ]; then for file in "$path"/*; do list "$file"; done; else list "$path"; fi
done]]

---@param self study.Inputs
---@param role "train"|"test"
---@return string identity
local function add_scenes(self, role)
  self[role] = {}
  for seed = SCENES[role][1], SCENES[role][2] do
    table.insert(self[role], dtt.scene { seed = seed })
  end
  return ("dtt.scene with seeds %d to %d"):format(table.unpack(SCENES[role]))
end

---@param self study.Inputs
---@param role "train"|"test"
---@param path string
---@return string identity
local function add_files(self, role, path)
  local listing = shell(LIST_FILES, path) or ""
  if listing == "" then error(path .. ": there are no files here that can be read", 0) end
  for checksum, bytes, name in listing:gmatch("(%d+)%s+(%d+) ([^\0]*)\0") do
    table.insert(self.files,
      { role = role, name = name, bytes = tonumber(bytes), checksum = checksum })
  end
  self[role] = path
  return (listing:gsub("\0", "\n"))
end

---@param settings study.Settings
---@return study.Inputs
function inputs.open(settings)
  local self = { files = {}, identity = "", generated = not settings.train, origins = {} }
  for _, role in ipairs { "train", "test" } do
    local identity = self.generated and add_scenes(self, role)
      or add_files(self, role, settings[role])
    self.identity = ("%s%s:\n%s\n"):format(self.identity, role, identity)
    self.origins[role] = settings[role] or identity
  end
  return self
end

return inputs
