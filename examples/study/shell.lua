-- Lua alone can neither list a folder nor make one.

---@param script string for sh
---@param argument string reaches it as $1, and never as code
---@return string? output nil if it failed
return function(script, argument)
  local pipe = assert(io.popen(("set -- '%s'\n%s"):format(argument:gsub("'", [['\'']]), script)))
  local output = pipe:read("a")
  return pipe:close() and output or nil
end
