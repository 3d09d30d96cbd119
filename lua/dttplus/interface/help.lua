-- `dtt.help`, written from the declarations that check every call. The reference page is made from
-- the same parts.
local api = require "dttplus.interface.api"
local class = require "dttplus.interface.class"
local plain = require "dttplus.base.plain"
local text = require "dttplus.base.text"
local types = require "dttplus.interface.types"

local WIDTH = 80

local help = {}

help.topics = {
  "Graphs and kernels", "Blocks and transforms", "Residual sets", "Models", "Measuring",
  "Pictures and streams", "Plots and reports", "Settings and help",
}

---@param topic string
---@return dttplus.Entry[] entries functions first, and then each class's methods together
function help.entries_of(topic)
  local entries = {}
  for _, noun in ipairs { false, table.unpack(plain.sorted_keys(class.all)) } do
    for _, entry in ipairs(api.entries) do
      if entry.topic == topic and entry.receiver == class.all[noun] then
        entries[#entries + 1] = entry
      end
    end
  end
  return entries
end

---@param entry dttplus.Entry
---@return string signature such as "model:cluster(k, [options])"
function help.signature(entry)
  local words = plain.map(entry.arguments or {}, function(argument)
    local optional = argument.optional or argument.default ~= nil
    return optional and ("[%s]"):format(argument[1]) or argument[1]
  end)
  if entry.options then
    local required = false
    for _, option in ipairs(entry.options) do required = required or option.required end
    words[#words + 1] = required and "options" or "[options]"
  end
  return ("%s(%s)"):format(entry.name, table.concat(words, ", "))
end

---@param value any a default
---@return string as a user would write it
function help.literal(value)
  if type(value) ~= "table" then return text.show(value) end
  return "{" .. table.concat(plain.map(value, help.literal), ", ") .. "}"
end

---@param source string
---@return string the lines without their common indent, and with no blank ones around them
function help.unindent(source)
  source = "\n" .. source:gsub("^%s*\n", ""):gsub("%s+$", "")
  local least = math.huge
  for indent in source:gmatch("\n( *)%S") do least = math.min(least, #indent) end
  return source:gsub("\n" .. (" "):rep(least), "\n"):sub(2)
end

---@param paragraph string
---@param lead? string starts the first line; the others are indented to match
---@return string
local function wrap(paragraph, lead)
  lead = lead or ""
  local lines = {}
  for word in paragraph:gmatch("%S+") do
    if lines[1] and #lines[#lines] + 1 + #word <= WIDTH then
      lines[#lines] = lines[#lines] .. " " .. word
    else
      lines[#lines + 1] = (lines[1] and (" "):rep(#lead) or lead) .. word
    end
  end
  return table.concat(lines, "\n")
end
help.wrap = wrap

---@param title string
---@param rows string[][] each a term and its meaning
---@return string section empty when there are no rows
local function glossary(title, rows)
  local width, lines = 0, { title }
  for _, row in ipairs(rows) do width = math.max(width, #row[1]) end
  for _, row in ipairs(rows) do
    lines[#lines + 1] = wrap(row[2], "  " .. row[1] .. (" "):rep(width - #row[1] + 2))
  end
  return rows[1] and table.concat(lines, "\n") or ""
end
help.glossary = glossary

---@param sections string[]
---@return string the sections that are not empty, with a blank line between them
local function page(sections)
  return (table.concat(sections, "\n\n"):gsub("\n\n+", "\n\n"):gsub("\n+$", ""))
end
help.page = page

---@param parameter dttplus.Parameter
---@return string[]
local function parameter_row(parameter)
  local note = parameter.required and "; required"
    or parameter.default ~= nil and "; default " .. help.literal(parameter.default) or ""
  return { parameter[1], ("%s (%s%s)"):format(parameter[3] or "", parameter[2].name, note) }
end

---@param entry dttplus.Entry
---@return string[]
local function summary_row(entry)
  return { entry.name, entry.summary }
end

---@param entry dttplus.Entry
---@return string
local function entry_page(entry)
  return page {
    help.signature(entry) .. "\n" .. wrap(entry.summary, "  "),
    wrap(entry.details or "", "  "),
    glossary("Arguments", plain.map(entry.arguments or {}, parameter_row)),
    glossary("Options", plain.map(entry.options or {}, parameter_row)),
    entry.returns and "Returns\n" .. wrap(entry.returns, "  ") or "",
    "Example\n  " .. help.unindent(entry.example):gsub("\n", "\n  "),
  }
end

---@param kind dttplus.Class
---@return string
local function class_page(kind)
  local first = kind.entries[1]
  return page {
    kind.noun .. "\n" .. wrap(kind.summary, "  "),
    glossary("Fields", kind.fields or {}),
    glossary("Methods", plain.map(kind.entries, summary_row)),
    first and "Example\n  " .. help.unindent(first.example):gsub("\n", "\n  ") or "",
    first and ('dtt.help("%s") gives a method\'s options and defaults.'):format(first.name) or "",
  }
end

---@param topic string
---@return string
local function topic_page(topic)
  return glossary(topic, plain.map(help.entries_of(topic), summary_row))
end

---@return string
local function overview()
  local sections = plain.map(help.topics, topic_page)
  table.insert(sections, 1, ("dttplus %s (dtt.version)"):format((require "dttplus.version")))
  sections[#sections + 1] = 'dtt.help("name") or dtt.help(object) tells more.'
  return page(sections)
end

---A name may stand for several things: "save" is a method of more than one class.
---@param name string
---@return string
local function named_pages(name)
  local pages, known = {}, {}
  ---@param candidate string
  ---@return boolean
  local function is_asked(candidate)
    known[#known + 1] = candidate
    return candidate:lower():gsub(":", ".") == name:lower():gsub(":", ".")
  end
  for _, entry in ipairs(api.entries) do
    local short = is_asked(entry.name:match("[.:](.+)"))
    if is_asked(entry.name) or short then pages[#pages + 1] = entry_page(entry) end
  end
  for _, noun in ipairs(plain.sorted_keys(class.all)) do
    if is_asked(noun) then pages[#pages + 1] = class_page(class.all[noun]) end
  end
  for _, topic in ipairs(help.topics) do
    if is_asked(topic) then pages[#pages + 1] = topic_page(topic) end
  end
  if is_asked("version") or is_asked("dtt.version") then
    pages[#pages + 1] = "dtt.version\n  The library's version, as a string."
  end
  if not pages[1] then
    api.fail("nothing is named %s%s; dtt.help() lists the interface", text.show(name),
      text.suggestion(name, known))
  end
  return table.concat(pages, "\n\n" .. ("-"):rep(WIDTH) .. "\n\n")
end

local subject_type = types.where("a name, or a function or an object of dttplus", function(value)
  return type(value) == "string" or api.entry_of[value] or class.of(value)
end)

api.define({
  name = "dtt.help",
  topic = "Settings and help",
  summary = "Lists the interface, or explains one part of it.",
  arguments = {
    { "subject", subject_type, 'Such as "train", "model:cluster" or dtt.train.', optional = true },
  },
  returns = "The text. The REPL shows it; a script prints it.",
  example = 'print(dtt.help("configure"))',
}, function(subject)
  if subject == nil then return overview() end
  if type(subject) == "string" then return named_pages(subject) end
  return api.entry_of[subject] and entry_page(api.entry_of[subject])
    or class_page((class.of(subject)))
end)

return help
