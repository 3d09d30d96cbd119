-- Prints docs/reference.md, from the declarations behind `dtt.help`.
require "dttplus"
local class = require "dttplus.interface.class"
local help = require "dttplus.interface.help"
local plain = require "dttplus.base.plain"

---Keeps prose from being read as HTML, emphasis or the end of a table cell.
---@param prose string
---@return string
local function escape(prose)
  local escaped = (prose:gsub("%s+", " ") .. "``"):gsub("([^`]*)(`[^`]*`)", function(words, code)
    return words:gsub("[<*]", "\\%0") .. code
  end)
  return (escaped:sub(1, -3):gsub("|", "\\|"))
end

---@param block string
local function write(block)
  io.write("\n", block, "\n")
end

---@param headings string[]
---@param rows string[][] the first cell of each is a name
local function write_table(headings, rows)
  if not rows[1] then return end
  local lines = { "| " .. table.concat(headings, " | ") .. " |", ("| --- "):rep(#headings) .. "|" }
  for _, row in ipairs(rows) do
    lines[#lines + 1] = ("| `%s` | %s |"):format(row[1],
      table.concat(plain.map(row, escape), " | ", 2))
  end
  write(table.concat(lines, "\n"))
end

---@param noun string
---@param parameters? dttplus.Parameter[]
local function write_parameters(noun, parameters)
  write_table({ noun, "Takes", "Default", "Meaning" }, plain.map(parameters or {}, function(item)
    local default = item.default ~= nil and "`" .. help.literal(item.default) .. "`"
    return { item[1], item[2].name, default or item.required and "required" or "", item[3] or "" }
  end))
end

---@param entry dttplus.Entry
local function write_entry(entry)
  write("### `" .. help.signature(entry) .. "`")
  write(escape(entry.summary .. (entry.details and " " .. entry.details or "")))
  write_parameters("Argument", entry.arguments)
  write_parameters("Option", entry.options)
  if entry.returns then write("Returns: " .. escape(entry.returns)) end
  write("```lua\n" .. help.unindent(entry.example) .. "\n```")
end

io.write("# Reference\n")
write("`make docs` writes this page from the declarations in lua/dttplus, which also check every\n"
  .. 'call and answer `dtt.help`. The examples assume `local dtt = require "dttplus"`.')
for _, topic in ipairs(help.topics) do
  write("## " .. topic)
  for _, entry in ipairs(help.entries_of(topic)) do write_entry(entry) end
end
write("## Objects")
for _, noun in ipairs(plain.sorted_keys(class.all)) do
  write("### " .. noun)
  write(escape(class.all[noun].summary))
  write_table({ "Field", "Meaning" }, class.all[noun].fields or {})
end
