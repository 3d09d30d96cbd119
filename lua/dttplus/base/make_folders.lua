-- Makes a folder, and those above it that are missing.
local core = require "dttplus.core"

---@param path string
local function make_folders(path)
  if core.path_kind(path) then return end
  local parent = path:match("^(.*[^/])/+[^/]+/*$")
  if parent then make_folders(parent) end
  core.make_folder(path)
end

return make_folders
