-- From the words of a command line to the values that the library's options take. A word has a few
-- possible readings, and the option's own type picks among them.
local api = require "dttplus.interface.api"
local core = require "dttplus.core"
local dtt = require "dttplus"
local model = require "dttplus.model"

local values = {}

local PRETRAINED_NAME = api.entry_of[dtt.pretrained].arguments[1][2]

---@param kind dttplus.Type
---@return boolean
function values.is_model(kind)
  return kind.name:find("^" .. model.type.name) ~= nil
end

---@type string
values.MODEL = "a file, or a pretrained model: " .. PRETRAINED_NAME.name

---@param path string
---@param class dttplus.Class
---@return table object
function values.load(path, class)
  local loaded = dtt.load(path)
  if not class.accept(loaded) then
    api.fail("%s: this is %s, not %s", path, api.describe(loaded), class.name)
  end
  return loaded
end

---A pretrained name means the same in every folder; "./best" names a file.
---@param word string
---@return table model
function values.model(word)
  if PRETRAINED_NAME.accept(word) then return dtt.pretrained(word) end
  if word ~= "-" and not core.path_kind(word) then
    api.fail("%s: there is no such file or pretrained model%s; a name must be %s", word,
      PRETRAINED_NAME.hint(word), PRETRAINED_NAME.name)
  end
  return values.load(word, model.type)
end

---@param word string
---@return boolean|number|string
function values.scalar(word)
  if word == "true" or word == "false" then return word == "true" end
  -- `tonumber` would read the size 0x8 as hexadecimal.
  return word:find("^[-+%d.eE]+$") and tonumber(word) or word
end

---Reads "22,27" as a list, and "lfnst=false,mts=false" as a table by name.
---@param words string[]
---@return table
local function items_of(words)
  local items = {}
  for item in table.concat(words, ","):gmatch("[^,]+") do
    local name, value = item:match("^([%w_-]+)=(.*)$")
    if name then
      items[name:gsub("-", "_")] = values.scalar(value)
    else
      items[#items + 1] = values.scalar(item)
    end
  end
  return items
end

---@param kind dttplus.Type
---@param value any
---@return boolean
function values.fits(kind, value)
  local passed, accepted = pcall(kind.accept, value, "")
  return passed and accepted ~= nil
end

---@param kind dttplus.Type
---@param words string[] one for each time that the option was given
---@param what string names the option in an error
---@return any value as a script would give it
function values.read(kind, words, what)
  local items = items_of(words)
  local readings = words[2] and { words, items }
    or { values.scalar(words[1]), words[1], words, items }
  for _, reading in ipairs(readings) do
    if values.fits(kind, reading) then return reading end
  end
  -- A list's type names the item that is wrong.
  if next(items) then kind.accept(items, what) end
  if words[2] then api.fail("%s is given more than once", what) end
  return api.check(kind, values.scalar(words[1]), what)
end

return values
