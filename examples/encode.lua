-- Encodes a picture with and without a model, decodes both, and prints the saving.
--   lua5.4 encode.lua [PICTURE [MODEL.json]]
local dtt = require "dttplus"

if not arg[1] then print("No picture was given, so this uses a generated one.") end
local picture = arg[1] and dtt.picture(arg[1]) or dtt.scene { width = 192, height = 128 }
local model = arg[2] and dtt.load(arg[2]) or dtt.pretrained()

---@param qp integer
---@param candidates? table a model; without one, the stream is plain VVC
---@return { rate: integer, psnr: number }
local function measure(qp, candidates)
  local stream, reconstruction = dtt.encode(picture, { qp = qp, model = candidates })
  local decoded = dtt.decode(stream, { model = candidates })
  assert(decoded:samples() == reconstruction:samples(), "the decoder differs from the encoder")
  -- As in `dtt.compare`, the 13 bytes that name a model do not count.
  return { rate = 8 * (#stream - (candidates and 13 or 0)), psnr = dtt.psnr(picture, decoded) }
end

local anchor, test = {}, {}
print("QP   VVC bits      dB   model bits      dB")
for i, qp in ipairs { 22, 27, 32, 37 } do
  anchor[i], test[i] = measure(qp), measure(qp, model)
  print(("%2d %10d %7.3f %12d %7.3f"):format(qp, anchor[i].rate, anchor[i].psnr, test[i].rate,
    test[i].psnr))
end

-- At one QP both the size and the quality change, so the saving is taken at equal PSNR.
local bd_rate = dtt.bd_rate(anchor, test)
print(("At equal PSNR the model %s %.2f %% of the bits."):format(bd_rate > 0 and "adds" or "saves",
  math.abs(bd_rate)))
