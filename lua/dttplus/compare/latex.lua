-- A comparison's table in LaTeX. It needs no package.
local comparison_table = require "dttplus.compare.table"
local markup = require "dttplus.base.markup"
local plain = require "dttplus.base.plain"

local latex = {}

-- Brackets and the star would be read as arguments of the \\ that ends the row before.
local COMMANDS = {
  ["\\"] = "\\textbackslash{}", ["^"] = "\\textasciicircum{}", ["~"] = "\\textasciitilde{}",
  ["<"] = "\\textless{}", [">"] = "\\textgreater{}", ["|"] = "\\textbar{}", ['"'] = "''",
  ["["] = "{[}", ["]"] = "{]}", ["*"] = "{*}", ["`"] = "{`}", ["\u{FFFD}"] = "?",
}
for character in ("#$%&_{}"):gmatch(".") do COMMANDS[character] = "\\" .. character end

---@param words string
---@return string
local function escape(words)
  return (markup.clean(words):gsub(utf8.charpattern, COMMANDS):gsub("%-%f[^-]", "\0")
    :gsub("%-", "-{}"):gsub("\0", "-"))
end

local CELLS = {
  label = escape,
  count = tostring,
  percent = function(cell) return "$" .. cell .. "$" end,
  range = function(cell) return (cell:gsub(" to ", "--")) end,
  ratio = function(cell) return (cell:gsub("x", "$\\times$")) end,
}

---@param cells string[]
---@return string
local function line(cells)
  return table.concat(cells, " & ") .. " \\\\"
end

---@param state table
---@return string
function latex.of(state)
  local layout = comparison_table.of(state)
  local lines = plain.map({ layout.title, table.unpack(layout.notes) }, function(sentence)
    return "% " .. markup.clean(sentence)
  end)
  local intervals = comparison_table.intervals(layout)
  lines[#lines + 1] = intervals and "% " .. intervals
  lines[#lines + 1] = ("\\begin{tabular}{%s}\n\\hline"):format(table.concat(plain.map(
    layout.columns, function(column) return column.kind == "label" and "l" or "r" end)))
  lines[#lines + 1] = line(plain.map(layout.columns, function(column)
    return escape(column.long_heading)
  end))
  for i, row in ipairs(layout.rows) do
    if i == 1 or i == #layout.rows or layout.rows[i - 1].is_mean then
      lines[#lines + 1] = "\\hline"
    end
    lines[#lines + 1] = line(plain.map(layout.columns, function(column)
      local cell = comparison_table.cell(column, row)
      if not column.value(row) then return cell == "" and "" or "--" end
      cell = CELLS[column.kind](cell)
      if not row.is_mean then return cell end
      return ("\\textbf{%s%s}"):format(column.kind == "percent" and "\\boldmath" or "", cell)
    end))
  end
  return table.concat(lines, "\n") .. "\n\\hline\n\\end{tabular}\n"
end

return latex
