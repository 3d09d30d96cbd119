-- Text for people: values in messages, numbers, aligned tables and near misses.
local text = {}

---Formats as `string.format` does, but with a decimal point in every locale.
---@param format string one numeric conversion, such as "%.2f"
---@param value number
---@return string
function text.number(format, value)
  return (format:format(value):gsub(",", "."))
end

---Shows a value in a message, briefly and without running any of its metamethods.
---@param value any
---@return string
function text.show(value)
  if type(value) == "string" then
    local shown = #value > 60 and value:sub(1, 57) .. "..." or value
    return '"' .. shown:gsub("%c", function(c) return ("\\%03d"):format(c:byte()) end) .. '"'
  elseif type(value) == "number" then
    return math.type(value) == "integer" and tostring(value) or text.number("%.14g", value)
  elseif value == nil or type(value) == "boolean" then
    return tostring(value)
  end
  return "a " .. type(value)
end

---@param word string
---@return string the word after "a" or "an"
function text.article(word)
  return (word:find("^[aeiou]") and "an " or "a ") .. word
end

---@param count integer
---@param noun string singular
---@return string such as "1 block" or "2 blocks"
function text.count(count, noun)
  return ("%d %s%s"):format(count, noun, count == 1 and "" or "s")
end

---@param words string[]
---@param conjunction string such as "or"
---@return string such as "a, b or c"
function text.series(words, conjunction)
  if #words < 2 then return words[1] or "" end
  return ("%s %s %s"):format(table.concat(words, ", ", 1, #words - 1), conjunction, words[#words])
end

---@param a string
---@param b string
---@return integer edits insertions, deletions, changes and swaps that turn a into b
function text.distance(a, b)
  local rows = {}
  for i = 0, #a do
    rows[i] = { [0] = i }
    for j = 1, #b do
      local best = j
      if i > 0 then
        local change = a:byte(i) == b:byte(j) and 0 or 1
        best = math.min(rows[i - 1][j] + 1, rows[i][j - 1] + 1, rows[i - 1][j - 1] + change)
        if i > 1 and j > 1 and a:byte(i) == b:byte(j - 1) and a:byte(i - 1) == b:byte(j) then
          best = math.min(best, rows[i - 2][j - 2] + 1)
        end
      end
      rows[i][j] = best
    end
  end
  return rows[#a][#b]
end

---@param word any
---@param valid string[]
---@return string hint ` (did you mean "x"?)`, or nothing if no valid word is near
function text.suggestion(word, valid)
  if type(word) ~= "string" or #word > 60 then return "" end
  local nearest, least = nil, math.max(2, #word // 2) + 1
  for _, candidate in ipairs(valid) do
    local edits = text.distance(word:lower(), candidate)
    local start = #word > 2 and candidate:find(word, 1, true)
    if start then edits = math.min(edits, start == 1 and 1.5 or 2) end
    if edits < least then nearest, least = candidate, edits end
  end
  return nearest and (' (did you mean "%s"?)'):format(nearest) or ""
end

---Aligns cells in columns: the first `left` columns to the left, and the others to the right.
---@param rows string[][]
---@param left? integer 0 by default
---@return string
function text.columns(rows, left)
  local widths, lines = {}, {}
  for _, row in ipairs(rows) do
    for i, cell in ipairs(row) do widths[i] = math.max(widths[i] or 0, utf8.len(cell) or #cell) end
  end
  for r, row in ipairs(rows) do
    local cells = {}
    for i, cell in ipairs(row) do
      local gap = (" "):rep(widths[i] - (utf8.len(cell) or #cell))
      cells[i] = i <= (left or 0) and cell .. gap or gap .. cell
    end
    lines[r] = table.concat(cells, "  "):gsub(" +$", "")
  end
  return table.concat(lines, "\n")
end

---@param matrix number[][]|number[] a list of numbers is shown as one row
---@return string
function text.matrix(matrix)
  local rows = {}
  for i, row in ipairs(type(matrix[1]) == "table" and matrix or { matrix }) do
    rows[i] = {}
    for j, value in ipairs(row) do
      rows[i][j] = type(value) ~= "number" and text.show(value)
        or text.number(math.type(value) == "integer" and "%d" or "%.4f", value)
    end
  end
  return text.columns(rows)
end

return text
