-- The public interface is declared once, beside its code. The declarations check every call, and
-- are the source of `dtt.help` and of the reference page.
local core = require "dttplus.core"
local plain = require "dttplus.base.plain"
local readable = require "dttplus.base.readable"
local text = require "dttplus.base.text"

---@class dttplus.Type
---@field name string what is valid, such as "an integer from 0 to 63"
---@field accept fun(value: any, what: string): any the value to use, or nil if it is not valid
---@field hint? fun(value: any): string more help after a refusal
---@field members? dttplus.Parameter[] of a table; the command gives each an option of its own

---@class dttplus.Parameter
---@field [1] string name
---@field [2] dttplus.Type
---@field [3] string what it means
---@field default? any as a user would write it
---@field optional? boolean for an argument; options are optional unless required
---@field required? boolean for an option

---@class dttplus.Entry
---@field name string such as "dtt.train" or "model:cluster"
---@field topic string the section of the reference
---@field summary string one line
---@field details? string
---@field arguments? dttplus.Parameter[]
---@field options? dttplus.Parameter[] given in one table, after the arguments
---@field passes_over? dttplus.Type ignored in the options' place, where a nested call leaves it
---@field returns? string
---@field example string runs on its own, with `dtt` loaded
---@field receiver? dttplus.Type for a method

local api = {
  entries = {}, ---@type dttplus.Entry[]
  functions = {}, ---@type table<string, function> the members of `dtt`
  entry_of = {}, ---@type table<function, dttplus.Entry>
  describe = text.show, -- replaced by `class`, which knows the objects
}

---Raises an error. The public call under way adds its name and its caller's line.
---@param format string
---@param ... any
function api.fail(format, ...)
  error(format:format(...), 0)
end

---Tells the user something on stderr, or through the handler that they configured.
---@param format string
---@param ... any
function api.warn(format, ...)
  core.clear_progress()
  local message = format:format(...)
  if api.on_warning then
    api.on_warning(message)
  elseif api.on_warning == nil then
    io.stderr:write("dttplus: warning: ", message, "\n")
  end
end

---@param kind dttplus.Type
---@param value any
---@param what string names the value in an error
---@return any
function api.check(kind, value, what)
  local accepted = kind.accept(value, what)
  if accepted == nil then
    api.fail("%s must be %s, not %s%s", what, kind.name, api.describe(value),
      kind.hint and kind.hint(value) or "")
  end
  return accepted
end

---Checks a table of named values, and returns a new one with the defaults filled in.
---@param declared dttplus.Parameter[]
---@param given any
---@param noun? string "option" by default
---@return table
function api.check_options(declared, given, noun)
  noun = noun or "option"
  local names = plain.map(declared, function(option) return option[1] end)
  if given ~= nil and api.describe(given) ~= "a table" then
    api.fail("%ss go in a table, such as {%s = ...}, not in %s", noun, names[1],
      api.describe(given))
  end
  local options, known = {}, {}
  for _, name in ipairs(names) do known[name] = true end
  for key in next, given or {} do
    if type(key) ~= "string" then
      api.fail("%ss go by name, as in {%s = ...}; valid are %s", noun, names[1],
        text.series(names, "and"))
    elseif not known[key] then
      api.fail("unknown %s %s%s; valid are %s", noun, text.show(key), text.suggestion(key, names),
        text.series(names, "and"))
    end
  end
  for _, option in ipairs(declared) do
    local name, value = option[1], option.default
    if given and given[name] ~= nil then value = given[name] end
    if value ~= nil then
      options[name] = api.check(option[2], value, ('%s "%s"'):format(noun, name))
    elseif option.required then
      api.fail('%s "%s" is missing; it must be %s', noun, name, option[2].name)
    end
  end
  return options
end

---Checks a table whose fields go by name or by position, and returns them by name.
---@param declared dttplus.Parameter[]
---@param given table
---@return table
function api.check_fields(declared, given)
  local named = {}
  for key, value in next, given do
    local name = declared[key] and declared[key][1] or key
    if named[name] ~= nil then api.fail('field "%s" is given by name and by position', name) end
    named[name] = value
  end
  return api.check_options(declared, named, "field")
end

---@param entry dttplus.Entry
---@param run function
---@param ... any
---@return any ...
local function check_and_run(entry, run, ...)
  local values, count = table.pack(...), 0
  if entry.receiver then
    count = 1
    values[1] = entry.receiver.accept(values[1], "self")
    if values[1] == nil then
      api.fail("this is a method: call it with a colon, as %s(), not %s()", entry.name,
        (entry.name:gsub(":", ".")))
    end
  end
  for _, argument in ipairs(entry.arguments or {}) do
    count = count + 1
    if values[count] == nil then values[count] = argument.default end
    if values[count] ~= nil or not argument.optional then
      values[count] = api.check(argument[2], values[count], ('argument "%s"'):format(argument[1]))
    end
  end
  if entry.options then
    count = count + 1
    if entry.passes_over and entry.passes_over.accept(values[count], "") then
      values[count] = nil
    end
    values[count] = api.check_options(entry.options, values[count])
  end
  -- Extra values pass, as in Lua, so that calls nest. A table can only be misplaced options.
  for extra = count + 1, values.n do
    if api.describe(values[extra]) == "a table" then
      api.fail(entry.options and "the options go in one table, after the arguments"
        or "this call takes no options")
    end
  end
  return run(table.unpack(values, 1, count))
end

---Runs a function, and puts the subject before its error.
---@param subject string
---@param run function
---@param ... any
---@return any ...
function api.blame(subject, run, ...)
  local results = table.pack(pcall(run, ...))
  if results[1] then return table.unpack(results, 2, results.n) end
  error(type(results[2]) == "string" and subject .. ": " .. results[2] or results[2], 0)
end

---Makes a function fit for users: it can be interrupted, its results print well, and its errors
---name it and their line.
---@param name string
---@param run function
---@return function
function api.guard(name, run)
  return function(...)
    local results = table.pack(core.run_task(run, ...))
    if results[1] then return table.unpack(readable.mark(results), 2, results.n) end
    local cause = results[2]
    if type(cause) ~= "string" then error(cause, 0) end
    if cause:find("interrupted!$") then cause = "interrupted!" end
    error(name .. ": " .. cause, 2)
  end
end

---Declares a public function or method.
---@param entry dttplus.Entry
---@param run function gets the checked arguments, and then the options with their defaults
---@return function public
function api.define(entry, run)
  local public = api.guard(entry.name, function(...) return check_and_run(entry, run, ...) end)
  api.entries[#api.entries + 1] = entry
  api.entry_of[public] = entry
  local member = entry.name:match("^dtt%.(.+)")
  if member then api.functions[member] = public end
  return public
end

return api
