-- The block study and the anchor against other programs' figures for the same data.
local coding = require "spec.support.coding"
local dtt = require "dttplus"
local support = require "spec.support"

-- From a floating-point implementation with ideal code lengths: the anchor in bits and dB, and
-- the BD-rates of sep-KLT, DTT+ and INT-DTT+.
local REFERENCE = {
  [8] = { { 12914720, 41.555, 8155396, 37.529, 4648900, 33.850, 2356765, 30.614 },
    klt = -1.02, exact = -0.34, integer = -0.14 },
  [16] = { { 6654016, 42.971, 3635949, 39.849, 1833062, 37.025, 857576, 34.550 },
    klt = -0.06, exact = -0.39, integer = -0.09 },
  [32] = { { 2420547, 45.746, 1100465, 43.624, 473367, 41.777, 212777, 40.215 },
    klt = -0.03, exact = -0.60, integer = -0.09 },
}

-- Some gains are smaller than the tolerance, so at least half of each must be there too.
local function assert_gain(expected, measured)
  assert.near(expected, measured, 0.05)
  assert.is_true(measured < expected / 2, measured .. " is not half of " .. expected)
end

describe("on VVenC's residuals and pictures #unsanitized", function()
  if not support.shared("residuals/vvenc-test.npz") then
    pending("reference figures: needs ../shared")
    return
  end
  local train, test
  setup(function()
    train = dtt.load(support.shared("residuals/vvenc-train.npz"))
    test = dtt.load(support.shared("residuals/vvenc-test.npz"))
  end)

  for side, expected in pairs(REFERENCE) do
    it(("the paper's methods match the reference at %dx%d"):format(side, side), function()
      local function figures(model) return dtt.evaluate(test, model)[side .. "x" .. side] end
      local control = figures(dtt.model { { transforms = dtt.mts(side)[2] } })
      local curve = {}
      for q = 1, 4 do curve[q] = { rate = expected[1][2 * q - 1], psnr = expected[1][2 * q] } end
      assert.near(0, dtt.bd_rate(curve, control.anchor), 0.5)
      assert.is_true(control.bd_rate > 0 and control.bd_rate < 0.05) -- it only lengthens the index

      local exact = dtt.train(train, { method = "rdot", sizes = side })
      local integer = figures(coding.quietly(exact.integer, exact)).bd_rate
      assert_gain(expected.exact, figures(exact).bd_rate)
      assert_gain(expected.integer, integer)
      local klt = dtt.train(train, { method = "klt", sizes = side })
      assert_gain(expected.klt, figures(klt).bd_rate)
    end)
  end

  it("a small search beats the reference's largest", function()
    local model = dtt.train(train,
      { sizes = 32, candidates = 16, samples = 60, rounds = 3, kernels = 12 })
    assert.is_true(dtt.evaluate(test, model)["32x32"].bd_rate < -1.52)
  end)

  -- That VVenC had no 4x4 blocks, so merely to match it would hide a loss. The bound is the
  -- encoder's measured lead of 2.43 %, less 0.2 for changes to its search.
  it("the anchor keeps its lead over VVenC", function()
    local theirs, ours = {}, {}
    local picture = dtt.picture(support.shared("images/train/kodak23.png"))
    local rows = support.read(support.shared("reference/vvenc-anchor.csv"))
    for qp, bytes, psnr in rows:gmatch("kodak23.png,(%d+),(%d+),([%d.]+)") do
      local stream, reconstruction = dtt.encode(picture, { qp = tonumber(qp) })
      theirs[#theirs + 1] = { rate = tonumber(bytes), psnr = tonumber(psnr) }
      ours[#ours + 1] = { rate = #stream, psnr = dtt.psnr(picture, reconstruction) }
    end
    assert.is_true(dtt.bd_rate(theirs, ours) < -2.23)
  end)
end)
