-- Preset "basic", extraction and training stay near release 1. The figures are what it gave: never
-- regenerate them.
local coding = require "spec.support.coding"
local dtt = require "dttplus"

local function scenes(first_seed, count)
  local list = {}
  for i = 1, count do
    list[i] = dtt.scene { width = 256, height = 192, seed = first_seed + i - 1 }
  end
  return list
end

describe("against release 1", function()
  it("the encoder is within 0.2 % BD-rate", function()
    -- Bytes and PSNR at QP 22, 27, 32 and 37, by seed. The last four scenes have 10 bits.
    local curves = {
      { { 12494, 42.971 }, { 7916, 39.329 }, { 4983, 35.955 }, { 3046, 32.560 } },
      { { 10644, 43.496 }, { 6900, 40.031 }, { 4323, 36.503 }, { 2705, 33.211 } },
      { { 8448, 43.676 }, { 5354, 40.550 }, { 3316, 37.311 }, { 2050, 34.049 } },
      { { 9123, 43.723 }, { 5785, 40.354 }, { 3599, 36.995 }, { 2208, 33.675 } },
      { { 11149, 43.184 }, { 6955, 39.646 }, { 4226, 36.205 }, { 2643, 33.064 } },
      { { 8044, 43.980 }, { 5036, 40.719 }, { 3137, 37.528 }, { 1961, 34.380 } },
      { { 10722, 43.556 }, { 6943, 40.079 }, { 4537, 36.584 }, { 2824, 33.122 } },
      { { 6756, 44.284 }, { 4268, 41.328 }, { 2683, 38.138 }, { 1703, 34.765 } },
      { { 8763, 43.876 }, { 5703, 40.583 }, { 3612, 37.203 }, { 2235, 33.781 } },
      { { 12516, 42.980 }, { 7603, 39.248 }, { 4396, 35.770 }, { 2629, 32.738 } },
      { { 9551, 43.874 }, { 6129, 40.397 }, { 3843, 36.928 }, { 2339, 33.505 } },
      { { 7065, 44.278 }, { 4307, 41.156 }, { 2613, 38.026 }, { 1633, 34.926 } },
      { { 10970, 43.547 }, { 7097, 39.988 }, { 4479, 36.427 }, { 2794, 33.058 } },
      { { 7830, 44.275 }, { 5038, 41.033 }, { 3157, 37.625 }, { 1953, 34.358 } },
    }
    local mean = 0
    for seed, curve in ipairs(curves) do
      local depth = seed > 10 and 10 or 8
      local scene = dtt.scene { width = 384, height = 256, seed = seed, depth = depth }
      local old, new = {}, {}
      for i, point in ipairs(curve) do
        local stream, reconstruction = dtt.encode(scene, { qp = 17 + 5 * i })
        old[i] = { rate = point[1], psnr = point[2] }
        new[i] = { rate = #stream, psnr = dtt.psnr(scene, reconstruction) }
        assert.near(old[i].psnr, new[i].psnr, 0.15)
      end
      mean = mean + dtt.bd_rate(old, new) / #curves
    end
    assert.near(0, mean, 0.2)
  end)

  local train, test
  setup(function()
    train = dtt.extract(scenes(1, 3), { sizes = { 4, 8, 16 } })
    test = dtt.extract(scenes(11, 2), { sizes = 8 })
  end)

  it("extraction gives as many blocks, as many of them planar, and the same graphs", function()
    -- The blocks, the share of planar, and the edge weights that fit rows and columns.
    for side, old in pairs { [4] = { 8520, 0.350, 0.004901, 0.005093 },
      [8] = { 3714, 0.365, 0.013988, 0.017516 }, [16] = { 715, 0.338, 0.030122, 0.046023 } } do
      local blocks = train:blocks { size = side }
      assert.near(1, #blocks / old[1], 0.05)
      local deviation = math.sqrt(2 * old[2] * (1 - old[2]) / old[1]) -- between two samples
      assert.near(old[2], #train:blocks { size = side, mode = 0 } / #blocks, 3 * deviation)
      local fit = dtt.fit(blocks)
      assert.near(1, fit.row.beta / old[3], 8 / math.sqrt(old[1]))
      assert.near(1, fit.column.beta / old[4], 8 / math.sqrt(old[1]))
    end
  end)

  it("a pretrained model and a newly trained one gain as much", function()
    local function gain(set, model)
      return coding.quietly(dtt.evaluate, set, model, { sizes = 8 })["8x8"].bd_rate
    end
    local trained = dtt.train(train, { sizes = 8, candidates = 4, kernels = 8, rounds = 3 })
    assert.near(-2.745, gain(test, dtt.pretrained()), 0.5)
    assert.near(-2.561, gain(train, trained), 0.5)
    assert.near(-2.559, gain(test, trained), 0.8)
  end)
end)
