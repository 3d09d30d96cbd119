-- Finished stages are saved, and a journal lists them with their time and their warnings. The
-- journal opens with all that decides the results, and is void once any of that changes.
local dtt = require "dttplus"
local shell = require "study.shell"

---@class study.Store
---@field folder string
---@field journal string its path
---@field done table<string, string[]> the seconds and then the warnings, by the stage's file
---@field seconds integer that the stages took, in this run or an earlier one
---@field warnings string[]
local Store = {}
Store.__index = Store

local stages = {}

---@param path string
---@param mode "w"|"a"
---@param text string
local function write(path, mode, text)
  local file = assert(io.open(path, mode))
  assert(file:write(text))
  assert(file:close())
end

---@param folder string
---@param identity string the version, the options and the inputs
---@return study.Store
function stages.open(folder, identity)
  local self = { folder = folder .. "/stages/", done = {}, seconds = 0, warnings = {} }
  setmetatable(self, Store)
  if not shell('mkdir -p -- "$1"', self.folder) then error(folder .. ": cannot make it", 0) end
  self.journal = self.folder .. "journal.txt"
  local heading = identity .. "\nfinished:"
  local file <close> = io.open(self.journal)
  local journal = file and file:read("a") or ""
  if journal:sub(1, #heading) ~= heading then
    if file then print("The pictures, the options or the version changed: starting afresh.") end
    write(self.journal, "w", heading)
    return self
  end
  -- A line that a kill cut short lacks its closing mark.
  for name, fields in journal:sub(#heading + 1):gmatch("\n([^\t\n]+)\t([^\n]*\t)\t%.") do
    self.done[name] = {}
    for field in fields:gmatch("([^\t]*)\t") do table.insert(self.done[name], field) end
  end
  return self
end

---@param self study.Store
---@param name string
---@param compute fun(): table
---@return table object
local function run(self, name, compute)
  local started, record = os.time(), {}
  print("Computing " .. name)
  dtt.configure { warnings = function(message) record[#record + 1] = message:gsub("%c", " ") end }
  local object = compute()
  dtt.configure { warnings = true }
  object:save(self.folder .. name)
  table.insert(record, 1, tostring(os.time() - started))
  write(self.journal, "a", ("\n%s\t%s\t\t."):format(name, table.concat(record, "\t")))
  self.done[name] = record
  return object
end

---@param name string of its file
---@param compute fun(): table gives a set, a model, a result or a comparison; it runs no stage
---@return table object from an earlier run, if that is still there and whole
function Store:get(name, compute)
  local loaded, object = false, nil
  if self.done[name] then loaded, object = pcall(dtt.load, self.folder .. name) end
  if not loaded and object and object:find("interrupted!$") then error(object, 0) end
  if loaded then print("Reusing " .. name) else object = run(self, name, compute) end
  local record = self.done[name]
  self.seconds = self.seconds + tonumber(record[1])
  table.move(record, 2, #record, #self.warnings + 1, self.warnings)
  return object
end

return stages
