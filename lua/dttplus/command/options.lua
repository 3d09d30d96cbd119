-- A subcommand's options: where they come from, and how a command line gives them.
local api = require "dttplus.interface.api"
local plain = require "dttplus.base.plain"
local text = require "dttplus.base.text"
local values = require "dttplus.command.values"

---@class dttplus.CommandOption
---@field flag string such as "--anchor-preset"
---@field parameter dttplus.Parameter
---@field group string whose table gets the value
---@field parent? string the option that it is a field of

local options = {}

---@param name string
---@return string
function options.flag(name)
  return "--" .. name:gsub("_", "-")
end

---@param option dttplus.CommandOption
---@return boolean whether it needs no value
function options.is_switch(option)
  return values.fits(option.parameter[2], true) and values.fits(option.parameter[2], false)
end

---Where two groups declare one name, the first takes it.
---@param groups { [1]: string, [2]: dttplus.Parameter[] }[] each a name and its declarations
---@return dttplus.CommandOption[]
function options.of(groups)
  local list, seen = {}, {}
  for _, group in ipairs(groups) do
    for _, declared in ipairs(group[2]) do
      local parent = declared[2].members and declared[1]
      for _, parameter in ipairs(declared[2].members or { declared }) do
        local flag = options.flag((parent and parent .. "_" or "") .. parameter[1])
        list[#list + 1] = not seen[flag]
          and { flag = flag, parameter = parameter, group = group[1], parent = parent } or nil
        seen[flag] = true
      end
    end
  end
  return list
end

---@param list dttplus.CommandOption[]
---@param flag string
---@return dttplus.CommandOption
---@return string? word that the flag implies
local function find(list, flag)
  for _, option in ipairs(list) do
    if option.flag == flag then return option end
    if "--no" .. option.flag:sub(2) == flag and options.is_switch(option) then
      return option, "false"
    end
  end
  return api.fail("unknown option %s%s", text.show(flag),
    text.suggestion(flag, plain.map(list, function(option) return option.flag end)))
end

---Sorts the words into operands, and the words of each option.
---@param list dttplus.CommandOption[]
---@param words string[]
---@return string[] operands
---@return table<dttplus.CommandOption, string[]>
function options.split(list, words)
  local operands, given, at = {}, {}, 1
  while words[at] and words[at] ~= "--" do
    local flag, attached = words[at]:match("^(%-[^=]+)=(.*)$")
    flag = flag or words[at]:match("^%-.+")
    if flag then
      local option, implied = find(list, (flag:gsub("_", "-")))
      if implied and attached then api.fail("%s takes no value", flag) end
      local word, following = attached or implied, words[at + 1]
      if not word and options.is_switch(option)
        and not (following and values.fits(option.parameter[2], values.scalar(following))) then
        word = "true"
      elseif not word then
        if not following or following:find("^%-%-") then api.fail("%s needs a value", flag) end
        word, at = following, at + 1
      end
      given[option] = given[option] or {}
      table.insert(given[option], word)
    else
      operands[#operands + 1] = words[at]
    end
    at = at + 1
  end
  return table.move(words, at + 1, #words, #operands + 1, operands), given
end

---Reads the options that were given. The library fills in the defaults of the others.
---@param list dttplus.CommandOption[]
---@param given table<dttplus.CommandOption, string[]>
---@return table<string, table> groups the values of each, by name
---@return fun() load_models replaces the words that name models, which may mean reading files
function options.read(list, given)
  local groups, models = {}, {}
  for _, option in ipairs(list) do
    groups[option.group] = groups[option.group] or {}
    local holder, name, kind = groups[option.group], option.parameter[1], option.parameter[2]
    local words = given[option]
    if words and option.parent then
      holder[option.parent] = holder[option.parent] or {}
      holder = holder[option.parent]
    end
    if words and values.is_model(kind) then
      if words[2] then api.fail("%s is given more than once", option.flag) end
      models[#models + 1] = { holder = holder, name = name, word = words[1] }
    elseif words then
      holder[name] = values.read(kind, words, option.flag)
    end
  end
  return groups, function()
    for _, each in ipairs(models) do each.holder[each.name] = values.model(each.word) end
  end
end

return options
