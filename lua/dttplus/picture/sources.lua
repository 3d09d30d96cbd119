-- From the `paths` that users give to an ordered list of pictures. Listing reads only headers.
local api = require "dttplus.interface.api"
local core = require "dttplus.core"
local glob = require "dttplus.base.glob"
local other_formats = require "dttplus.picture.other_formats"
local picture = require "dttplus.picture"
local picture_file = require "dttplus.picture.file"
local plain = require "dttplus.base.plain"
local raw_video = require "dttplus.picture.raw_video"
local text = require "dttplus.base.text"
local types = require "dttplus.interface.types"

local sources = { load = picture.load }

local item = types.either(types.path, picture.type)
local items = types.list(item, "paths or pictures")

---Gives a list of paths and of pictures' states.
---@type dttplus.Type
sources.type = {
  name = "a file, a folder, a glob pattern, a picture, or a list of these",
  accept = function(value, what)
    local one = item.accept(value, what)
    return one and { one } or items.accept(value, what)
  end,
}

local frame = types.integer(1, 1 << 20)

---@type dttplus.Parameter[]
sources.options = {
  { "frames", types.either(frame, types.set(frame, "frame numbers")),
    "Of each video: the first n frames, or a list of frame numbers from 1. By default all." },
  { "every", frame, "Of those frames, each n-th one, starting with the first.", default = 1 },
  table.unpack(raw_video.options),
}

---@class dttplus.Search
---@field options table
---@field colour boolean
---@field found dttplus.Source[]
---@field passed_over string[] paths

---@param path string
---@return string
local function base_name(path)
  return path:match("([^/]*)/*$")
end

---@param names string[]
---@return string the first few
local function some_of(names)
  local shown = table.move(names, 1, 3, 1, {})
  if #names > #shown then shown[#shown + 1] = ("%d more"):format(#names - #shown) end
  return text.series(shown, "and")
end

---@param file dttplus.Source
---@param options { frames?: integer|integer[], every?: integer }
---@return integer[]
local function chosen_frames(file, options)
  local frames, numbers = picture_file.is_video(file) and options.frames or file.frames, {}
  local listed = type(frames) == "table" and frames
  for place = 1, listed and #listed or math.min(frames, file.frames), options.every or 1 do
    numbers[#numbers + 1] = listed and listed[place] or place
  end
  return numbers
end

---@param search dttplus.Search
---@param path string
local function add_file(search, path)
  local frames = search.options.frames
  local file = picture_file.probe(path, search.options,
    { colour = search.colour, frames = type(frames) == "table" and frames[#frames] or frames })
  for _, number in ipairs(chosen_frames(file, search.options)) do
    table.insert(search.found, picture_file.frame(file, number))
  end
end

---Whether a file that the user did not name is meant as a picture, even a damaged one. Hidden
---files are not: macOS leaves a "._name.png" beside each picture. Nor is a pipe, which may never
---get a writer.
---@param path string
---@return boolean
local function is_picture(path)
  local kind = core.path_kind(path)
  if base_name(path):find("^%.") or kind == "folder" or kind == "other" then return false end
  if picture_file.named_format(path) then return true end
  local readable <close> = kind == "file" and io.open(path) or nil
  return readable ~= nil and core.probe_picture(path) ~= nil
end

---@param search dttplus.Search
---@param path string
local function add_member(search, path)
  if is_picture(path) then
    add_file(search, path)
  else
    table.insert(search.passed_over, path)
  end
end

---@param folder string
---@return string[] paths
local function members(folder)
  local prefix = folder:gsub("/*$", "/", 1)
  return plain.map(core.list_folder(folder), function(name) return prefix .. name end)
end

---With `**`, a pattern can match a folder and what is in it too. Each is taken once.
---@param search dttplus.Search
---@param pattern string
local function add_matches(search, pattern)
  local matches, matched = glob(pattern), {}
  if #matches == 0 then
    api.fail("%s: no file matches this pattern; it may use *, **, ? and [...]", pattern)
  end
  for _, path in ipairs(matches) do matched[path:gsub("/+$", "")] = true end
  for _, path in ipairs(matches) do
    local is_folder = core.path_kind(path) == "folder"
    for _, member in ipairs(is_folder and members(path) or { path }) do
      if not (is_folder and matched[member]) then add_member(search, member) end
    end
  end
end

---@param paths string[] of what was passed over
---@return string advice on the first that is of a well-known format, or ""
local function advice_on(paths)
  for _, path in ipairs(paths) do
    local is_file = core.path_kind(path) == "file" and not base_name(path):find("^%.")
    local readable <close> = is_file and io.open(path, "rb") or nil
    local advice = readable and other_formats.advice(path, readable:read(512) or "", true)
    if advice then return ("; %s %s"):format(base_name(path), advice) end
  end
  return ""
end

---A name that exists is taken as it is, whatever characters it holds.
---@param search dttplus.Search
---@param path string
local function add_path(search, path)
  local kind, found, passed_over = core.path_kind(path), #search.found, #search.passed_over
  if kind == "folder" and path ~= "-" then
    for _, member in ipairs(members(path)) do add_member(search, member) end
  elseif not kind and path:find("[*?[]") then
    add_matches(search, path)
  else
    add_file(search, path)
  end
  if #search.found == found then
    local others = table.move(search.passed_over, passed_over + 1, #search.passed_over, 1, {})
    api.fail("%s: there are no pictures here%s; they must be %s, and only a pattern with ** "
      .. "searches subfolders%s", path,
      others[1] and ", only " .. some_of(plain.map(others, base_name)) or "", picture_file.formats,
      advice_on(others))
  end
end

---Names each source by its file, with the folder only where two files share a name.
---@param list dttplus.Source[]
local function give_names(list)
  local owner, shared = {}, {}
  for _, source in ipairs(list) do
    if source.path then
      local name = base_name(source.path)
      owner[name] = owner[name] or source.path
      shared[name] = shared[name] or owner[name] ~= source.path
    end
  end
  for _, source in ipairs(list) do
    if source.path then
      local name = shared[base_name(source.path)] and source.path or base_name(source.path)
      source.sequence = name
      source.name = source.frames > 1 and ("%s frame %d"):format(name, source.frame) or name
    end
  end
end

---@param paths (string|dttplus.Picture)[] as `sources.type` gives them
---@param options table with those of `sources.options`
---@param colour? boolean read the chroma of those that have any; their `colour` is then true
---@return dttplus.Source[] list in the order given, and by name within a folder or a pattern
function sources.list(paths, options, colour)
  local search = { options = options, colour = colour == true, found = {}, passed_over = {} }
  for index, given in ipairs(paths) do
    if type(given) == "string" then
      add_path(search, given)
    else
      local fields = given.fields
      table.insert(search.found, {
        name = "picture " .. index, handle = given.handle,
        format = given.source and given.source.format,
        width = fields.width, height = fields.height, depth = fields.depth,
        colour = search.colour and fields.colour,
      })
    end
  end
  give_names(search.found)
  if search.passed_over[1] then
    api.warn("passed over what is not a picture: %s%s",
      some_of(plain.map(search.passed_over, base_name)), advice_on(search.passed_over))
  end
  return search.found
end

---Tells what reading these sources will find, once for all the files that share a note. The core's
---threads, which read them later, cannot warn.
---@param list dttplus.Source[]
function sources.warn_of_notes(list)
  local files, frames_of = {}, {}
  for _, source in ipairs(list) do
    if source.note or source.needs_read_for_notes then
      if not frames_of[source.path] then files[#files + 1], frames_of[source.path] = source, {} end
      table.insert(frames_of[source.path], source)
    end
  end
  local notes, paths_with = {}, {}
  for _, file in ipairs(files) do
    local note = picture_file.note(frames_of[file.path])
    if note then
      if not paths_with[note] then notes[#notes + 1], paths_with[note] = note, {} end
      table.insert(paths_with[note], file.path)
    end
  end
  for _, note in ipairs(notes) do api.warn("%s: %s", some_of(paths_with[note]), note) end
end

---@param list dttplus.Source[]
function sources.warn_of_bias(list)
  local jpegs = {}
  for _, source in ipairs(list) do
    if source.format == "jpeg" then jpegs[#jpegs + 1] = source end
  end
  if #jpegs == 0 then return end
  api.warn("JPEG sources (%d of %d: %s) have been through an 8x8 DCT already, which will bias "
    .. "training and measured gains; prefer pictures that were never compressed with loss",
    #jpegs, #list, some_of(plain.map(jpegs, function(source) return source.name end)))
end

return sources
