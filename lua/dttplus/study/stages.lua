-- Runs stages in order, and saves what each makes. A journal lists the finished ones with their
-- time and their warnings. It opens with all that decides the results, and is void once any of
-- that changes.
local api = require "dttplus.interface.api"
local core = require "dttplus.core"
local dtt = require "dttplus"
local make_folders = require "dttplus.base.make_folders"

---@class dttplus.Stage
---@field name string of its file
---@field compute fun(): table gives a set, a model, a result or a comparison
---@field keep fun(object: table) gets that, or what an earlier run saved
---@field applies? fun(): any whether there are blocks for it, by what earlier stages found

---@class dttplus.Stages
---@field folder string
---@field journal string its path
---@field done table<string, string[]> the seconds and then the warnings, by the stage's name
---@field seconds integer that the stages took, in this run or an earlier one
---@field warnings string[]

local stages = {}

---@param path string
---@param line string
local function append(path, line)
  local file, cause = io.open(path, "a")
  if not file then api.fail("%s", cause) end
  local written, reason = file:write(line)
  if written then written, reason = file:close() end
  if not written then api.fail("%s: cannot write: %s", path, reason) end
end

---@param folder string
---@param identity string the version, the options and the inputs
---@return dttplus.Stages
function stages.open(folder, identity)
  local self = { folder = folder .. "/stages/", done = {}, seconds = 0, warnings = {} }
  make_folders(self.folder)
  self.journal = self.folder .. "journal.txt"
  local heading = identity .. "\nfinished:"
  local journal = core.path_kind(self.journal) and core.read_file(self.journal, math.maxinteger)
  if not journal or journal:sub(1, #heading) ~= heading then
    if journal then print("The pictures, the options or the version changed: starting afresh.") end
    core.write_file(self.journal, heading)
    return self
  end
  -- A line that a kill cut short lacks its closing mark.
  for name, fields in journal:sub(#heading + 1):gmatch("\n([^\t\n]+)\t([^\n]*\t)\t%.") do
    self.done[name] = {}
    for field in fields:gmatch("([^\t]*)\t") do table.insert(self.done[name], field) end
  end
  return self
end

---@param handler function|false
---@return table guard puts the old handler back when it is closed
local function send_warnings_to(handler)
  local before = dtt.configure().warnings
  dtt.configure { warnings = handler }
  return setmetatable({}, { __close = function() dtt.configure { warnings = before } end })
end

---@param self dttplus.Stages
---@param stage dttplus.Stage
---@return table object
local function compute(self, stage)
  local started, record = os.time(), {}
  local _ <close> =
    send_warnings_to(function(message) record[#record + 1] = message:gsub("%c", " ") end)
  local object = stage.compute()
  object:save(self.folder .. stage.name)
  table.insert(record, 1, tostring(os.time() - started))
  append(self.journal, ("\n%s\t%s\t\t."):format(stage.name, table.concat(record, "\t")))
  self.done[stage.name] = record
  return object
end

---@param self dttplus.Stages
---@param name string
---@return table? object from an earlier run, if that is still there and whole
local function saved(self, name)
  if not self.done[name] then return nil end
  local _ <close> = send_warnings_to(false) -- the journal has them already
  local loaded, object = pcall(dtt.load, self.folder .. name)
  if not loaded and object:find("interrupted!$") then error(object, 0) end
  return loaded and object or nil
end

---@param self dttplus.Stages
---@param plan dttplus.Stage[]
function stages.run(self, plan)
  for number, stage in ipairs(plan) do
    local named = ("%s (%d of %d)"):format(stage.name, number, #plan)
    if stage.applies and not stage.applies() then
      print("Skipping " .. named .. ": too few blocks")
    else
      local object = saved(self, stage.name)
      print((object and "Reusing " or "Computing ") .. named)
      stage.keep(object or compute(self, stage))
      local record = self.done[stage.name]
      self.seconds = self.seconds + tonumber(record[1])
      table.move(record, 2, #record, #self.warnings + 1, self.warnings)
    end
  end
end

return stages
