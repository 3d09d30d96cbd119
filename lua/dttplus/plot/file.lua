-- Saves an SVG as its path says. The program rsvg-convert makes the other formats.
local api = require "dttplus.interface.api"
local core = require "dttplus.core"
local extension = require "dttplus.storage.extension"

local file = {}

-- How each format starts.
local SIGNATURES = { png = "\137PNG", pdf = "%PDF", eps = "%!PS" }

---@param image string
---@param format string
---@param zoom integer
---@return string? bytes nil if the program is absent or fails
local function convert(image, format, zoom)
  local source = os.tmpname()
  local _ <close> = setmetatable({}, { __close = function() os.remove(source) end })
  core.write_file(source, image)
  local pipe <close> = io.popen(("rsvg-convert --format %s --zoom %d <'%s' 2>/dev/null")
    :format(format, zoom, (source:gsub("'", [['\'']]))))
  local bytes = pipe and pipe:read("a")
  return bytes and pipe:close() and bytes:sub(1, 4) == SIGNATURES[format] and bytes or nil
end

---@param image string
---@param path string
---@param is_sized boolean whether the user chose its pixels; if not, a PNG is twice as fine
function file.save(image, path, is_sized)
  local format = extension.of(path)
  local converted = SIGNATURES[format]
    and convert(image, format, format == "png" and not is_sized and 2 or 1)
  core.write_file(path, converted or image)
  if not SIGNATURES[format] then
    extension.warn_unless(path, "svg", "this is saved as SVG; the other formats are .png, .pdf "
      .. "and .eps")
  elseif not converted then
    api.warn("%s: this is saved as SVG, since the program rsvg-convert is missing or failed; "
      .. "Debian has it in librsvg2-bin, and Homebrew in librsvg", path)
  end
end

return file
