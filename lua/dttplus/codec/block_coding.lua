-- Coding lists of blocks with a list of transforms.
local api = require "dttplus.interface.api"
local blocks = require "dttplus.residuals.blocks"
local core = require "dttplus.core"
local curves = require "dttplus.measure.curves"
local model = require "dttplus.model"
local transform = require "dttplus.transform"
local types = require "dttplus.interface.types"

local TOPIC = "Blocks and transforms"
local BLOCKS = { "blocks", blocks.type, "Residuals." }
local TRANSFORMS = { "transforms", transform.list, "Up to 64, of the blocks' size." }
local QP = { "qp", types.qp, "The quantisation parameter.", default = 27 }
local SETUP = [[
local blocks = dtt.extract(dtt.scene { width = 96, height = 96 }):blocks { size = 8 }
]]

api.define({
  name = "dtt.assign",
  topic = TOPIC,
  summary = "Finds each block's best transform.",
  details = '"l1" is the sum of the coefficients\' magnitudes at unit scale, with none zeroed '
    .. 'out. "rd" is SSE + lambda bits, with the choices that `dtt.code` makes.',
  arguments = { BLOCKS, TRANSFORMS },
  options = { { "cost", types.choice("l1", "rd"), "What to minimise.", default = "l1" }, QP },
  returns = "A list of each block's index into `transforms`, and the total cost.",
  example = SETUP .. "local choices, cost = dtt.assign(blocks, dtt.mts(8))\n"
    .. "print(choices[1], cost)",
}, function(input, transforms, options)
  return core.assign(input.handle, transform.handles(transforms), options)
end)

api.define({
  name = "dtt.code",
  topic = TOPIC,
  summary = "Codes blocks as one CABAC stream, each with the transform of least RD cost.",
  details = "The first transform takes DCT-2's place: it serves wherever VVC sends no `mts_idx`.",
  arguments = { BLOCKS, TRANSFORMS },
  options = { QP, model.INDEX_OPTION },
  returns = "`{rate, psnr, stream, choices}`. `rate` is the stream's length in bits, with its "
    .. "6 to 9 bytes of header and checks.",
  example = SETUP .. "local coded = dtt.code(blocks, dtt.mts(8), { qp = 32 })\n"
    .. "print(coded.rate, coded.psnr)",
}, function(input, transforms, options)
  if input.count == 0 then api.fail("there are no blocks to code") end
  local stream, squared_error, choices =
    core.code_blocks(input.handle, transform.handles(transforms), options)
  local samples = input.count * input.size.width * input.size.height
  return { rate = 8 * #stream, psnr = curves.psnr(squared_error, samples, input.depth),
    stream = stream, choices = choices }
end)

api.define({
  name = "dtt.decode_blocks",
  topic = TOPIC,
  summary = "Decodes a stream from `dtt.code`.",
  arguments = {
    { "stream", types.string, "The bytes." },
    { "transforms", transform.list, "The same that it was coded with." },
  },
  returns = "The reconstructed blocks.",
  example = SETUP .. "print(dtt.decode_blocks(dtt.code(blocks, dtt.mts(8)).stream, dtt.mts(8)))",
}, function(stream, transforms)
  local size, handles = transforms[1].size, transform.handles(transforms)
  return blocks.wrap(core.decode_blocks(stream, handles, size.width, size.height)).object
end)
