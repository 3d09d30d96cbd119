-- Where a subcommand's product goes: to a file, atomically, or as it comes to a pipe or a device.
local api = require "dttplus.interface.api"
local core = require "dttplus.core"
local extension = require "dttplus.storage.extension"
local plain = require "dttplus.base.plain"
local text = require "dttplus.base.text"
local types = require "dttplus.interface.types"

---@class dttplus.Output
---@field path string
---@field format? string an extension

local output = {}

---@param path string
---@return boolean
local function is_piped(path)
  return path == "-" or path == "/dev/stdout" or path:find("^/dev/fd/") ~= nil
    or core.path_kind(path) == "other"
end

---@param formats string[]
---@return dttplus.Parameter
function output.format_option(formats)
  return { "format", types.choice(table.unpack(formats)),
    "For a pipe. A file's extension gives its format.", default = formats[1] }
end

---A file's name must give a format, which also keeps a forgotten operand from costing an input.
---@param path string
---@param formats string[] a pipe has the first by default
---@param asked? string the option --format
---@return dttplus.Output
function output.named(path, formats, asked)
  local format = types.choice(table.unpack(formats)).accept(extension.of(path))
  if is_piped(path) then return { path = path, format = asked or format or formats[1] } end
  if not format then
    api.fail("%s: the output's name must end in %s", path,
      text.series(plain.map(formats, function(each) return "." .. each end), "or"))
  elseif asked and asked ~= format then
    api.fail("%s: the name says %s, but --format says %s", path, format, asked)
  end
  return { path = path, format = format }
end

---For a subcommand that prints its result, and may also save it.
---@param formats string[]
---@return dttplus.Parameter[]
function output.options(formats)
  return {
    { "output", types.list(types.path, "paths"), "Also saves the result. It may be repeated." },
    output.format_option(formats),
  }
end

---@param given { output: string[]?, format: string? } the values of `output.options`
---@param formats string[]
---@return dttplus.Output[]
function output.listed(given, formats)
  local paths, has_pipe = given.output or { given.format and "-" }, false
  for _, path in ipairs(paths) do has_pipe = has_pipe or is_piped(path) end
  return plain.map(paths, function(path)
    return output.named(path, formats, (is_piped(path) or not has_pipe) and given.format or nil)
  end)
end

---Fails now, and not after long work, if the file cannot be written or is one of the inputs.
---@param self dttplus.Output
---@param inputs string[]
function output.check(self, inputs)
  if is_piped(self.path) then return end
  local _, identity = core.path_kind(self.path)
  for _, input in ipairs(identity and inputs or {}) do
    if select(2, core.path_kind(input)) == identity then
      api.fail("%s: this is both an input and the output", self.path)
    end
  end
  local _, cause = pcall(core.write_pieces, self.path, function() error(self) end)
  if cause ~= self then error(cause, 0) end
end

---@param self dttplus.Output
---@param next_piece fun(): string? nil at the end
function output.write(self, next_piece)
  if not is_piped(self.path) then return core.write_pieces(self.path, next_piece) end
  local file, cause = io.stdout, nil
  if self.path ~= "-" then file, cause = io.open(self.path, "ab") end
  if not file then api.fail("%s", cause) end
  local _ <close> = file ~= io.stdout and file
  for piece in next_piece do
    local written, reason = file:write(piece)
    if written then written, reason = file:flush() end
    if not written then api.fail("%s: cannot write: %s", self.path, reason) end
  end
end

---@param self dttplus.Output
---@param bytes? string
function output.write_all(self, bytes)
  output.write(self, function()
    local piece = bytes
    bytes = nil
    return piece
  end)
end

---The library saves only to files, so bytes for anything else pass through a temporary one.
---@param self dttplus.Output
---@param save fun(path: string)
---@return string bytes
function output.saved_bytes(self, save)
  local base = os.getenv("TMPDIR") or ""
  local folder = core.make_private_folder((base ~= "" and base or "/tmp") .. "/dttplus-")
  local name = is_piped(self.path) and "out." .. self.format or self.path:match("[^/]*$")
  local path = folder .. "/" .. name
  local _ <close> = setmetatable({}, { __close = function()
    os.remove(path)
    os.remove(folder)
  end })
  local saved, cause = pcall(save, path)
  if not saved then error(cause:gsub(path:gsub("%p", "%%%0"), { [path] = self.path }), 0) end
  return core.read_file(path, math.maxinteger)
end

---@param self dttplus.Output
---@param save fun(path: string)
function output.save(self, save)
  if not is_piped(self.path) then return save(self.path) end
  output.write_all(self, output.saved_bytes(self, save))
end

---Prints a summary, on stderr if standard output may carry a product.
---@param outputs dttplus.Output[]
---@param summary any
function output.summarise(outputs, summary)
  for _, each in ipairs(outputs) do
    if is_piped(each.path) and each.path ~= "/dev/null" then
      io.stderr:write(tostring(summary), "\n")
      return
    end
  end
  output.write_all({ path = "-" }, tostring(summary) .. "\n")
end

return output
