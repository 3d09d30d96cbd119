-- A model for other programs: as a C header, or as arrays for NumPy.
local api = require "dttplus.interface.api"
local arrays_of = require "dttplus.export.arrays"
local core = require "dttplus.core"
local extension = require "dttplus.storage.extension"
local file = require "dttplus.model.file"
local header_of = require "dttplus.export.header"
local model = require "dttplus.model"
local types = require "dttplus.interface.types"

local C_EXTENSIONS = { h = true, hh = true, hpp = true, hxx = true, c = true, cc = true, cpp = true,
  cxx = true, inc = true, inl = true }

-- C and C++ reserve names that start with an underscore or hold two in a row.
local identifier = types.where("a C identifier of up to 32 characters, with underscores only "
  .. "singly and inside it", function(value)
  return type(value) == "string" and #value <= 32 and value:find("^[A-Za-z][A-Za-z0-9_]*$")
    and not (value .. "_"):find("__")
end)

model.type:method({
  name = "model:export",
  topic = "Models",
  summary = "Writes the model as one header for C99 and C++, or as arrays for NumPy, atomically.",
  details = "The header has the tables, the mode map, forward and inverse functions that match the "
    .. "library bit for bit, the index's bins, and test vectors. Its first lines say how to call "
    .. "it. A .npz file has every candidate's basis, and the mode map.",
  arguments = { { "path", types.path, "It ends in .h or .npz; .json is as `model:save`." } },
  options = {
    { "prefix", identifier, "Starts every name in a header, in capitals for constants.",
      default = "dttplus" },
  },
  example = [[
local graph = dtt.graph { size = 4, alpha = 2 }
local model = dtt.model { { transforms = dtt.transform { row = graph, column = graph } } }
local path = os.tmpname()
model:integer({ form = "lifting" }):export(path)
os.remove(path)]],
}, function(self, path, options)
  if self.shards then api.fail("this model is one shard; `dtt.merge` them all first") end
  if not next(self.sizes) then api.fail("the model has no candidates to export") end
  local format = extension.of(path)
  if format == "npz" then return core.write_npz(path, arrays_of(self)) end
  if format == "json" then return file.save(self, path) end
  core.write_file(path, header_of(self, options.prefix))
  if format and not C_EXTENSIONS[format] then
    api.warn("%s: this is a C header; the other formats are .npz, for NumPy, and .json", path)
  end
end)
