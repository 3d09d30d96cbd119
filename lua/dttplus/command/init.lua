-- The `dttplus` command: it finds the subcommand, reads its line, and gives an exit code.
local api = require "dttplus.interface.api"
local core = require "dttplus.core"
local dtt = require "dttplus"
local options = require "dttplus.command.options"
local output = require "dttplus.command.output"
local plain = require "dttplus.base.plain"
local text = require "dttplus.base.text"
local types = require "dttplus.interface.types"
local usage = require "dttplus.command.usage"
local values = require "dttplus.command.values"

---@class dttplus.Call a command line, once it is read
---@field operands string[] without the output
---@field outputs dttplus.Output[]
---@field options table<string, table> by group

---@class dttplus.Subcommand
---@field name string
---@field operands string as the usage line has them
---@field counts fun(count: integer): boolean whether it takes so many
---@field summary string
---@field details string
---@field example string
---@field groups { [1]: string, [2]: dttplus.Parameter[] }[] of options, each with a name
---@field outputs? fun(call: dttplus.Call): dttplus.Output[] may take the last operand
---@field run fun(call: dttplus.Call)

local FAILED, MISUSED, INTERRUPTED = 1, 2, 130

local SUBCOMMANDS = plain.map(
  { "demo", "study", "encode", "decode", "extract", "train", "compare", "inspect", "export" },
  function(name) return (require("dttplus.command." .. name)) end)
local SETTINGS = { "settings", plain.map(api.entry_of[dtt.configure].options, function(option)
  -- Only a script can give a function to handle them.
  return option[1] == "warnings"
    and { "warnings", types.boolean, "Warnings on stderr.", default = true } or option
end) }
local HELP = { ["--help"] = true, ["-h"] = true }

---@param name string
---@return dttplus.Subcommand
local function subcommand_named(name)
  for _, subcommand in ipairs(SUBCOMMANDS) do
    if subcommand.name == name then return subcommand end
  end
  return api.fail("unknown command %s%s", text.show(name), text.suggestion(name,
    plain.map(SUBCOMMANDS, function(subcommand) return subcommand.name end)))
end

---@param page string
---@return fun() job
local function printing(page)
  return function() output.write_all({ path = "-" }, page .. "\n") end
end

---@param message string
local function warn(message)
  io.stderr:write("dttplus: warning: ", usage.reworded(message), "\n")
end

---@param subcommand dttplus.Subcommand
---@param words string[] after its name
---@return fun() job
local function prepare(subcommand, words)
  local list = options.of(table.move(subcommand.groups, 1, #subcommand.groups, 2, { SETTINGS }))
  for _, word in ipairs(words) do
    if word == "--" then break end
    if HELP[word] then return printing(usage.page(subcommand, list)) end
  end
  local operands, given = options.split(list, words)
  local groups, load_models = options.read(list, given)
  for _, operand in ipairs(operands) do
    if operand == "" then api.fail("an operand is empty") end
    for _, option in ipairs(core.path_kind(operand) and {} or list) do
      if operand:find("^" .. option.parameter[1] .. "=") then
        api.fail("%s: an option is written %s VALUE", operand, option.flag)
      end
    end
  end
  if not subcommand.counts(#operands) then
    api.fail("it takes %s, but got %s", subcommand.operands, text.count(#operands, "operand"))
  end
  local call = { operands = operands, options = groups }
  call.outputs = subcommand.outputs and subcommand.outputs(call) or {}
  local inputs = plain.copy(operands)
  for option, own in pairs(given) do
    if values.is_model(option.parameter[2]) then inputs[#inputs + 1] = own[1] end
  end
  return function()
    groups.settings.warnings = groups.settings.warnings ~= false and warn
    dtt.configure(groups.settings)
    for _, each in ipairs(call.outputs) do output.check(each, inputs) end
    load_models()
    subcommand.run(call)
  end
end

---@param words string[]
---@param context { prefix: string } gets the subcommand's name, for messages
---@return fun() job
local function read_line(words, context)
  local first = words[1]
  if first == "--version" then return printing("dttplus " .. dtt.version) end
  if HELP[first] or first == "help" then
    if not words[2] then return printing(usage.overview(SUBCOMMANDS)) end
    words = { words[2], "--help" }
  end
  local subcommand = subcommand_named(words[1])
  context.prefix = "dttplus " .. subcommand.name
  return prepare(subcommand, table.move(words, 2, #words, 1, {}))
end

---@param words string[] the command line, without the program's name
---@return integer code for the exit
return function(words)
  if not words[1] then
    io.stderr:write(usage.overview(SUBCOMMANDS), "\n")
    return MISUSED
  end
  local context = { prefix = "dttplus" }
  local is_valid, job = pcall(read_line, words, context)
  local finished, cause = false, job
  -- As one task, so that a named pipe stays open from one call of the library to the next.
  if is_valid then finished, cause = core.run_task(job) end
  if finished then return 0 end
  cause = tostring(cause):gsub("^[^\n]-%.lua:%d+: ([%l]+[.:][%w_]+: )", "%1")
  if cause:find("interrupted!$") then
    io.stderr:write(context.prefix, ": interrupted\n")
    return INTERRUPTED
  end
  io.stderr:write(context.prefix, ": ", usage.reworded(cause), "\n",
    is_valid and "" or ("Try '%s --help'.\n"):format(context.prefix))
  return is_valid and FAILED or MISUSED
end
