-- The arrays of a NumPy file, by name. Errors name the file and the array.
local api = require "dttplus.interface.api"
local core = require "dttplus.core"
local other_formats = require "dttplus.picture.other_formats"
local shapes = require "dttplus.residuals.shapes"
local text = require "dttplus.base.text"

---@class dttplus.Arrays
---@field path string
---@field file userdata
---@field names string[] in the file's order; a .npy file has the one name ""
---@field index table<string, integer>
local Arrays = {}
Arrays.__index = Arrays

local arrays = {}

---Tells a file's format by its content.
---@param path string
---@return "npy"|"npz"|"text"
function arrays.format_of(path)
  local start = core.read_file(path, 1 << 34, 512)
  if start:find("^\x93NUMPY") then return "npy" end
  local advice = other_formats.advice_on_blocks(path, start)
  if advice then api.fail("%s: this %s", path, advice) end
  return (start:find("^PK\3\4") or start:find("^PK\5\6")) and "npz" or "text"
end

---@param path string
---@param format "npy"|"npz"
---@return dttplus.Arrays arrays to close
function arrays.open(path, format)
  local file, members = core.open_arrays(path, format == "npz")
  local self = setmetatable({ path = path, file = file, names = {}, index = {} }, Arrays)
  for index, member in ipairs(format == "npz" and members or { ".npy" }) do
    local name = member:match("^([^/]*)%.npy$")
    if name and self.index[name] then
      self:__close()
      api.fail("%s: the archive has the array %s twice", path, text.show(name))
    elseif name then
      self.names[#self.names + 1], self.index[name] = name, index
    end
  end
  return self
end

---@return nil
function Arrays:__close()
  getmetatable(self.file).__close(self.file)
end

---@param name string
---@return string what names the array in a message
function Arrays:subject(name)
  return name == "" and self.path or ("%s, array %s"):format(self.path, text.show(name))
end

---@param name string
---@param format string
---@param ... any
function Arrays:fail(name, format, ...)
  api.fail("%s: %s", self:subject(name), format:format(...))
end

---@param name string
---@param read function of the core, which takes a file and an index
---@param ... any
---@return any ...
function Arrays:call(name, read, ...)
  if not self.index[name] then
    api.fail("%s: the array %s is missing", self.path, text.show(name))
  end
  return api.blame(self:subject(name), read, self.file, self.index[name], ...)
end

---Reads the header alone.
---@param name string
---@param size? dttplus.Size
---@return dttplus.Size size of the array's blocks
---@return integer count of them
---@return boolean unsigned whether their type has no negative values
---@return boolean may_count_last whether that is possible, and has not been warned of
function Arrays:measure(name, size)
  local shape, values, layout = self:call(name, core.array_shape)
  local subject = self:subject(name)
  local found = api.blame(subject, shapes.of_array, shape, size, subject)
  local may_count_last = not size and shapes.doubt_axes(shape, layout.fortran_order, found, subject)
  return found, values // shapes.area(found), layout.unsigned, may_count_last
end

---@param name string
---@param size dttplus.Size as measured
---@param depth integer
---@return userdata handle
function Arrays:blocks(name, size, depth)
  return self:call(name, core.read_block_array, size.width, size.height, depth)
end

---@class dttplus.ListKind
---@field type "uint8"|"int8"|"int32"|"int64"|"uint64"
---@field code string for string.pack
---@field low? integer 0 by default
---@field high integer uint64 has no range

arrays.BYTES = { type = "uint8", code = "B", high = 255 }
arrays.QPS = { type = "int8", code = "b", low = -12, high = 63 }
arrays.IDS = { type = "int32", code = "i4", high = 0x7fffffff }
arrays.COUNTS = { type = "int64", code = "i8", high = 1 << 40 }
arrays.BITS = { type = "uint64", code = "i8", high = 0 }

---@param kind dttplus.ListKind
---@param list integer[]
---@return string
function arrays.pack(kind, list)
  local items = {}
  for i, value in ipairs(list) do items[i] = string.pack(kind.code, value) end
  return table.concat(items)
end

---Checks the length before it reads the values.
---@param name string
---@param kind dttplus.ListKind
---@param least integer
---@param most integer
---@return string values packed
function Arrays:packed(name, kind, least, most)
  local shape, count = self:call(name, core.array_shape)
  if count < least or count > most then
    self:fail(name, "it has %s; it must have %s", text.count(count, "value"),
      least == most and most or ("%d to %d"):format(least, most))
  elseif count ~= math.max(shape[1] or 1, table.unpack(shape)) then
    self:fail(name, "the shape is %s; it must be a list", shapes.show(shape))
  end
  return self:call(name, core.read_list_array, kind.type, kind.high, kind.low or 0)
end

---@param name string
---@param kind dttplus.ListKind
---@param least integer
---@param most integer
---@return integer[]
function Arrays:list(name, kind, least, most)
  local packed, list = self:packed(name, kind, least, most), {}
  for position = 1, #packed, string.packsize(kind.code) do
    list[#list + 1] = string.unpack(kind.code, packed, position)
  end
  return list
end

---@param name string
---@param kind dttplus.ListKind
---@return integer
function Arrays:scalar(name, kind)
  return self:list(name, kind, 1, 1)[1]
end

return arrays
