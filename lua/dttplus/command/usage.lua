-- What the command says of itself, and the library's messages in the words of a command line.
local help = require "dttplus.interface.help"
local options = require "dttplus.command.options"
local plain = require "dttplus.base.plain"
local values = require "dttplus.command.values"

local usage = {}

local NOTES = 'A path of "-" is standard input or output. A list is written 22,27,32. The exit '
  .. "code is 0, or 1 after a failure, 2 for a wrong command line, and 130 after Ctrl-C."

---The library words its help and its errors for scripts.
---@param message string
---@return string
function usage.reworded(message)
  return (message:gsub("^dtt%.[%w_]+: ", ""):gsub("^%l+:[%w_]+: ", "")
    :gsub('%f[%w]option "([%l_]+)"', function(name) return "option " .. options.flag(name) end)
    :gsub("the options width and height", "the options --width and --height")
    :gsub("option depth = ", "option --depth ")
    :gsub('dtt%.pretrained%("([%w-]+)"%)', "--model %1")
    :gsub("a table such as {([%w_]+) = (%w+)}", "a list such as %1=%2")
    :gsub("{([%w_]+) = %.%.%.}", "%1=VALUE"):gsub("{i, n}", "i,n"):gsub("`", ""))
end

---@param option dttplus.CommandOption
---@return string[] row
local function option_row(option)
  local parameter, is_switch = option.parameter, options.is_switch(option)
  local default, notes = parameter.default, {}
  if not is_switch then notes[1] = values.is_model(parameter[2]) and values.MODEL
    or parameter[2].name end
  if default ~= nil then
    notes[#notes + 1] = "default " .. (type(default) == "table" and default[1]
      and table.concat(plain.map(default, tostring), ",") or help.literal(default))
  end
  return { is_switch and "--[no-]" .. option.flag:sub(3) or option.flag,
    usage.reworded((parameter[3] or "") .. (notes[1] and " (" .. table.concat(notes, "; ") .. ")"
      or "")) }
end

---@param subcommand dttplus.Subcommand
---@return string
function usage.line(subcommand)
  return ("Usage: dttplus %s %s [OPTION...]"):format(subcommand.name, subcommand.operands)
end

---@param subcommand dttplus.Subcommand
---@param list dttplus.CommandOption[]
---@return string
function usage.page(subcommand, list)
  local own, settings = {}, {}
  for _, option in ipairs(list) do
    table.insert(option.group == "settings" and settings or own, option_row(option))
  end
  return help.page {
    usage.line(subcommand), help.wrap(subcommand.summary .. " " .. subcommand.details),
    help.glossary("Options", own), help.glossary("Settings, which change no result", settings),
    help.wrap(NOTES), "Example\n  dttplus " .. subcommand.name .. " " .. subcommand.example,
  }
end

---@param subcommands dttplus.Subcommand[]
---@return string
function usage.overview(subcommands)
  return help.page {
    "Usage: dttplus COMMAND [OPERAND...] [OPTION...]",
    help.glossary("Commands", plain.map(subcommands, function(subcommand)
      return { subcommand.name, subcommand.summary }
    end)),
    "dttplus COMMAND --help lists its options. dttplus --version gives the version.",
    help.wrap(NOTES),
  }
end

return usage
