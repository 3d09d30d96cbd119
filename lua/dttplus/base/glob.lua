-- Patterns of paths: the shell's, and `**` for any depth of folders.
local core = require "dttplus.core"

---Adds a folder and those below it, apart from hidden ones. A link is followed unless it leads back
---to a folder that holds it.
---@param folder string empty, or ending in a slash
---@param folders string[]
---@param above table<string, true> the identities of the folders that hold it
---@param loops string[] gets the links that lead back
local function add_tree(folder, folders, above, loops)
  local kind, identity = core.path_kind(folder .. ".")
  if above[identity] then loops[#loops + 1] = folder:sub(1, -2) end
  if kind ~= "folder" or above[identity] then return end
  above[identity] = true
  folders[#folders + 1] = folder
  for _, name in ipairs(core.list_folder(folder == "" and "." or folder)) do
    if not name:find("^%.") then add_tree(folder .. name .. "/", folders, above, loops) end
  end
  above[identity] = nil
end

---@param prefix string a folder, taken literally: empty, or ending in a slash
---@param pattern string
---@param found table<string, true>
local function add_matches(prefix, pattern, found)
  local escaped = prefix:gsub("[*?[\\]", "\\%0")
  local before, after = ("/" .. pattern):match("^/(.-)%f[^/]%*%*+(.*)$")
  if not before then
    for _, path in ipairs(core.glob(escaped .. pattern)) do found[path] = true end
    return
  end
  while after:find("^/+%*%*") do after = after:gsub("^/+%*+", "") end
  -- `**` and `**/` are all that lies below, and `**.png` is short for `**/*.png`.
  local rest = after:match("^/+([^/].*)") or "*" .. after:gsub("^/+", "")
  local folders, loops = {}, {}
  for _, top in ipairs(before == "" and { prefix } or core.glob(escaped .. before)) do
    add_tree(top, folders, {}, loops)
  end
  for _, folder in ipairs(folders) do add_matches(folder, rest, found) end
  for _, link in ipairs(loops) do found[link] = nil end
end

---Lua's `<` follows the locale, which must not change the order of pictures.
---@param a string
---@param b string
---@return boolean
local function in_byte_order(a, b)
  for i = 1, math.min(#a, #b) do
    if a:byte(i) ~= b:byte(i) then return a:byte(i) < b:byte(i) end
  end
  return #a < #b
end

---@param pattern string
---@return string[] paths that match, in byte order
return function(pattern)
  local found, paths = {}, {}
  add_matches("", pattern, found)
  for path in pairs(found) do paths[#paths + 1] = path end
  table.sort(paths, in_byte_order)
  return paths
end
