-- One check of a finding: whether it passes, and the numbers that it rests on.

---@class dttplus.Check
---@field passes? boolean nil if there is too little data to tell
---@field text string the numbers

local check = { LEAST_MODES = 10, UNTESTED = { text = "too few blocks" } }

---@param passes? boolean
---@param format string
---@param ... any
---@return dttplus.Check
function check.of(passes, format, ...)
  return { passes = passes, text = format:format(...) }
end

return check
