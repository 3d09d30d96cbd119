-- Our JSON files: each has a format name and a version, and is checked field by field on loading.
local api = require "dttplus.interface.api"
local core = require "dttplus.core"
local text = require "dttplus.base.text"
local types = require "dttplus.interface.types"

local MAX_BYTES = 64 << 20

---@class dttplus.Format
---@field name string such as "dttplus-model"
---@field version integer the newest
---@field fields dttplus.Parameter[]
---@field longest? table<string, integer> the most items in these fields
---@field open fun(contents: table): table gives a state from the checked fields

local document = { formats = {} } ---@type { formats: table<string, dttplus.Format> }

---A table with these named fields and no others.
---@param fields dttplus.Parameter[]
---@return dttplus.Type
function document.record(fields)
  return {
    name = "an object",
    accept = function(value)
      return types.table.accept(value) and api.check_options(fields, value, "field")
    end,
  }
end

---@param name string
---@param kind dttplus.Type
---@return dttplus.Parameter
function document.required(name, kind)
  return { name, kind, required = true }
end

document.shards = document.record {
  document.required("count", types.integer(1, 1 << 20)),
  document.required("parts", types.set(types.integer(1, 1 << 20), "shards")),
}

---@param format dttplus.Format
---@return dttplus.Format
function document.register(format)
  table.insert(format.fields, document.required("format", types.string))
  table.insert(format.fields, document.required("version", types.any))
  document.formats[format.name] = format
  return format
end

---@param format dttplus.Format
---@param contents table
---@param path string
---@param version? integer an older one that can hold the contents
function document.save(format, contents, path, version)
  contents.format, contents.version = format.name, version or format.version
  local json = core.encode_json(contents)
  if #json > MAX_BYTES then api.fail("%s: the file would be past the limit of 64 MiB", path) end
  core.write_file(path, json)
end

---@param format dttplus.Format
---@param length_of fun(field: string): integer
local function check_lengths(format, length_of)
  for name, most in pairs(format.longest or {}) do
    local count = length_of(name)
    if count > most then api.fail("there are %d %s; the limit is %d", count, name, most) end
  end
end

---@param json string
---@return table state
local function parse(json)
  -- Parsing takes many times the memory of the text, so it waits for every format's limits.
  for _, format in pairs(document.formats) do
    check_lengths(format, function(name) return core.count_json_items(json, name) end)
  end
  local contents = core.decode_json(json)
  local format = type(contents) == "table" and document.formats[contents.format]
  if not format then
    api.fail('this JSON is not a dttplus file: its "format" is %s',
      text.show(type(contents) == "table" and contents.format or nil))
  end
  local version = api.check(types.integer(1, math.maxinteger), contents.version, "the version")
  if version > format.version then
    api.fail("this %s file has format version %d, which is newer than this release reads (%d)",
      format.name, version, format.version)
  end
  contents = api.check_options(format.fields, contents, "field")
  contents.version = version
  -- The count in the text misses a key that is spelt with escapes.
  check_lengths(format, function(name) return #(contents[name] or {}) end)
  return format.open(contents)
end

---@param path string
---@return table state
function document.load(path)
  local ok, result = pcall(parse, core.read_file(path, MAX_BYTES))
  if not ok then api.fail("%s: %s", path, result) end
  return result
end

return document
