-- The C text of constant tables.
local LINE = 100

local source = {}

---@param items (string|integer)[]
---@return string such as "{1, 2}"
function source.braces(items)
  return "{" .. table.concat(items, ", ") .. "}"
end

---@param kind string the C type of an item
---@param name string
---@param items (string|integer)[] at least one, since C has no empty arrays
---@param group? integer a new line starts after every so many
---@return string
function source.array(kind, name, items, group)
  local lines, line = {}, nil
  for i, item in ipairs(items) do
    local cell = " " .. item .. ","
    if line and (#line + #cell > LINE or group and (i - 1) % group == 0) then
      lines[#lines + 1], line = line, nil
    end
    line = (line or "   ") .. cell
  end
  lines[#lines + 1] = line
  return ("static const %s %s[%d] = {\n%s\n};"):format(kind, name, #items,
    table.concat(lines, "\n"))
end

---@param rows integer[][]
---@return integer[] in row order
function source.flatten(rows)
  local values = {}
  for _, row in ipairs(rows) do table.move(row, 1, #row, #values + 1, values) end
  return values
end

return source
