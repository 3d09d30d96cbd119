-- What a path's extension says of its format.
local api = require "dttplus.interface.api"

local extension = {}

-- These tell of a file's state, and not of its format.
local NEUTRAL = { tmp = true, temp = true, part = true, new = true, old = true, bak = true }

---@param path string
---@return string? in lower case, without the dot
function extension.of(path)
  return path:lower():match("%.(%w+)$")
end

---Warns if the path seems to name another format than the one that was written.
---@param path string
---@param own string the extension of that format
---@param advice string says what was written, and what else can be
function extension.warn_unless(path, own, advice)
  local given = extension.of(path)
  if given and given ~= own and given:find("^%a%w?%w?%w?%w?%w?$") and not NEUTRAL[given] then
    api.warn("%s: %s", path, advice)
  end
end

return extension
