local api = require "dttplus.interface.api"
local core = require "dttplus.core"
local dtt = require "dttplus"
local output = require "dttplus.command.output"
local types = require "dttplus.interface.types"

local FORMATS = { "y4m", "yuv", "png", "pgm", "ppm" }
local FRAME_LINES = { y4m = "FRAME\n", yuv = "" }

---@param picture table
---@return string
local function shape_of(picture)
  return ("%dx%d at %d bits%s"):format(picture.width, picture.height, picture.depth,
    picture.colour and " in colour" or "")
end

---@param target dttplus.Output
---@param next_picture fun(): table?
---@return fun(): string? next_piece the bytes of each frame, the first with the file's header
local function video(target, next_picture)
  local shape, is_converted
  return function()
    local picture = next_picture()
    if not picture then return nil end
    if shape and shape_of(picture) ~= shape then
      api.fail("the pictures change from %s to %s, which one file cannot hold; --frame takes one",
        shape, shape_of(picture))
    end
    local samples = picture:samples("yuv")
    if shape and not is_converted then return FRAME_LINES[target.format] .. samples end
    local bytes = output.saved_bytes(target, function(path) picture:save(path) end)
    -- Raw YUV has the chroma format of its name, which need not be the picture's.
    shape, is_converted = shape_of(picture), target.format == "yuv" and bytes ~= samples
    return bytes
  end
end

---@param call dttplus.Call
local function run(call)
  local target, options = call.outputs[1], call.options.decode
  local stream, frame = core.read_file(call.operands[1], math.maxinteger), call.options.own.frame
  if FRAME_LINES[target.format] and not frame then
    return output.write(target, video(target, dtt.decode_all(stream, options)))
  end
  options.frame = frame
  local picture = dtt.decode(stream, options)
  if picture.frames > 1 and not frame then
    api.fail("the stream has %d frames, but a .%s file holds one; choose it with --frame",
      picture.frames, target.format)
  end
  output.save(target, function(path) picture:save(path) end)
end

---@type dttplus.Subcommand
return {
  name = "decode",
  operands = "IN OUT",
  counts = function(count) return count == 2 end,
  summary = "Decodes a stream of intra pictures, and checks their hashes.",
  details = "OUT is .y4m or .yuv, or for one frame .png, .pgm or .ppm. Raw YUV is 4:2:0 unless its "
    .. "name says otherwise, as in out_400.yuv.",
  example = "clip.266 clip.y4m",
  groups = {
    { "decode", api.entry_of[dtt.decode_all].options },
    { "own", { { "frame", types.integer(1, 1 << 30), "Only this one, in output order." },
      output.format_option(FORMATS) } },
  },
  outputs = function(call)
    return { output.named(table.remove(call.operands), FORMATS, call.options.own.format) }
  end,
  run = run,
}
