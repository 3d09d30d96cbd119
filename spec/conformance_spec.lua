-- Another VVC decoder must reproduce our pictures exactly.
local coding = require "spec.support.coding"
local decode_elsewhere = require "spec.support.other_decoder"
local dtt = require "dttplus"
local support = require "spec.support"

local quote = support.quote

local function check(picture, qp)
  local stream, reconstruction = dtt.encode(picture, { qp = qp })
  local label = ("%dx%d at QP %d"):format(picture.width, picture.height, qp)
  assert.is_true(assert(decode_elsewhere(stream)) == reconstruction:samples(), label)
  assert.is_true(dtt.decode(stream):samples() == reconstruction:samples(), label)
end

describe("another VVC decoder", function()
  if not decode_elsewhere then
    pending("conformance: needs DTTPLUS_VVC_DECODER, or an ffmpeg with VVC")
    return
  end

  it("agrees from 1x1 up, at odd sizes and both depths", function()
    for i, size in ipairs { { 1, 1 }, { 2, 9 }, { 8, 8 }, { 33, 7 }, { 71, 65 }, { 200, 136 } } do
      check(dtt.scene { width = size[1], height = size[2], depth = 8 + i % 2 * 2 }, 7 * i - 2)
    end
  end)

  local kinds = {
    flat = function(top) return top // 3 end,
    noisy = function(top) return math.random(0, top) end,
    ["full-swing"] = function(top, x, y) return (x // (1 + y // 12) + y // 5) % 2 * top end,
  }
  for name, sample in pairs(kinds) do
    it(("agrees on %s pictures at QP 0 and 63"):format(name), function()
      math.randomseed(1)
      for depth = 8, 10, 2 do
        local top = (1 << depth) - 1
        local picture = coding.picture(67, 70, depth, function(x, y) return sample(top, x, y) end)
        check(picture, 0)
        check(picture, 63)
      end
    end)
  end

  it("refuses a stream made with a model, and one whose hash is wrong", function()
    local picture = dtt.scene { width = 64, height = 64 }
    assert.is_nil((decode_elsewhere(dtt.encode(picture, { model = coding.model("sparse") }))))
    local stream = dtt.encode(picture)
    local flipped = string.char(stream:byte(-4) ~ 0x40)
    assert.is_nil((decode_elsewhere(stream:sub(1, -5) .. flipped .. stream:sub(-3))))
  end)

  if os.getenv("DTTPLUS_FULL") then
    it("agrees on all the test pictures at QP 22 and 37", function()
      local folder = assert(support.shared("images/test"), "needs ../shared")
      for path in support.run(("ls %s/*.png"):format(quote(folder))):gmatch("[^\n]+") do
        check(dtt.picture(path), 22)
        check(dtt.picture(path), 37)
      end
    end)
  end
end)
