local coding = require "spec.support.coding"
local core = require "dttplus.core"
local dtt = require "dttplus"
local refuses = require("spec.support.blocks").refuses
local support = require "spec.support"

local reloaded, load_edited = coding.reloaded, coding.load_edited
local scenes = coding.scenes(1, 4, 128)
local set = dtt.extract(scenes, { sizes = 8, samples = 60 })
local model = coding.model("lifting")

local function evaluate(...)
  return coding.quietly(dtt.evaluate, ...)
end

describe("dtt.evaluate", function()
  local result = evaluate(set, model)
  local figures = result["8x8"]

  it("measures the streams of dtt.code, less their header", function()
    local one = set:blocks { mode = 0 }:select { 1 }
    local copies = one:select { 1, 1, 1, 1, 1, 1, 1, 1, 1, 1 }
    local own = evaluate(dtt.residuals { copies }, model, { qps = { 10, 20 } })["8x8"].modes[0]
    local transforms = dtt.mts(8)
    for _, arm in ipairs { "anchor", "test" } do
      for _, point in ipairs(own[arm]) do
        local coded = dtt.code(copies, transforms, { qp = point.qp })
        assert.equal(coded.rate - 48, point.rate)
        assert.near(coded.psnr, point.psnr, 1e-9)
      end
      table.move(model:transforms(8, 0), 1, 2, 6, transforms)
    end
  end)

  it("averages the modes, and pools them by how often they were chosen", function()
    local _, chosen = set:counts()
    local sum, count, pooled = 0, 0, { anchor = {}, test = {} }
    for mode, own in pairs(figures.modes) do
      if own.bd_rate then
        assert.near(coding.quietly(dtt.bd_rate, own.anchor, own.test), own.bd_rate, 1e-9)
        sum, count = sum + own.bd_rate, count + 1
      end
      for arm, curve in pairs(pooled) do
        for q, point in ipairs(own[arm]) do
          local total, times = curve[q] or { rate = 0, error = 0 }, chosen["8x8"][mode]
          total.rate = total.rate + times / own.blocks * point.rate
          total.error = total.error + times * 10 ^ (-point.psnr / 10)
          total.psnr, curve[q] = -10 * math.log(total.error, 10), total
        end
      end
    end
    assert.near(sum / count, figures.bd_rate, 1e-9)
    assert.near(dtt.bd_rate(pooled.anchor, pooled.test), figures.pooled_bd_rate, 1e-6)
  end)

  it("codes a set's anchor once, and gives what a fresh set gives", function()
    local path, other = support.folder() .. "/set.npz", dtt.pretrained()
    set:save(path)
    local used, block_study, reused = dtt.load(path), core.block_study, nil
    finally(function() core.block_study = block_study end)
    function core.block_study(study)
      reused = study.lists[1].anchor_tallies ~= nil
      return block_study(study)
    end
    for _, options in ipairs { {}, { index_bits = false }, { seed = 2 }, { seed = 2, samples = 5 },
      { seed = 2, samples = 5, qps = { 20, 27, 32, 37 } } } do
      evaluate(used, model, options)
      assert.is_false(reused)
      local second = coding.saved(evaluate(used, other, options))
      assert.is_true(reused)
      assert.equal(coding.saved(evaluate(dtt.load(path), other, options)), second)
    end
  end)

  it("holds shares only for the pictures that a mode has blocks of #unsanitized", function()
    -- A table of modes by pictures would take 260 MB.
    local output = support.run('ulimit -v 150000 && "$LUA" -e ' .. support.quote [[
      local dtt, blocks, modes, pictures = require "dttplus", {}, {}, {}
      dtt.configure { threads = 1, warnings = false }
      for i = 1, 8000 do
        local row = { i * 37 % 101 - 50, i % 61, i % 7, -(i % 43) }
        blocks[i], modes[i], pictures[i] = { row, row, row, row }, i % 256, i
      end
      local result = dtt.evaluate(dtt.residuals { blocks, modes, pictures }, dtt.pretrained())
      print(result["4x4"].blocks, #result["4x4"].interval)]])
    assert.equal("8000\t2\n", output)
  end)

  it("resamples whole pictures for its interval", function()
    -- Two pictures give three resamples: either one twice, or both.
    local graphs = { dtt.graph { size = 8, alpha = 0.0008, beta = 0.002 },
      dtt.graph { size = 8, alpha = 0.0032, beta = 0.002 } }
    local blocks, pictures = coding.field(300, graphs[1], graphs[2], 1), {}
    local other = coding.field(300, dtt.graph { size = 8, alpha = 1e-5, beta = 0.002 },
      dtt.graph { size = 8, alpha = 0.002, beta = 0.002, node = 8 }, 2)
    local alone = evaluate(dtt.residuals { blocks }, model)["8x8"]
    assert.is_nil(alone.interval)
    assert.is_nil(alone.pooled_bd_rate)
    table.move(other, 1, 300, 301, blocks)
    for i = 1, 600 do pictures[i] = i <= 300 and 5 or 900 end
    local both = evaluate(dtt.residuals { blocks, 0, pictures }, model)["8x8"]
    assert.near(alone.bd_rate, both.interval[1], 0.35)
    assert.is_true(both.interval[1] < both.bd_rate - 0.1 and both.bd_rate + 0.1 < both.interval[2])
  end)

  it("finds nothing in a repeated transform, and labels free indices an estimate", function()
    local again = dtt.model { { transforms = dtt.mts(8)[2] } }
    local free = evaluate(dtt.residuals { set:blocks() }, again, { index_bits = false })
    assert.equal(0, free["8x8"].usage)
    assert.near(0, free["8x8"].bd_rate, 0.03)
    assert.matches("estimate", tostring(free))
    assert.not_matches("estimate", tostring(result))
  end)

  it("gives one result at any setting, which saves whole", function()
    support.each_setting(function(label)
      assert.equal(result:csv(), evaluate(set, model):csv(), label)
    end)
    assert.same(figures, reloaded(result)["8x8"])
  end)

  for words, edit in pairs {
    ["size 8x8 comes twice"] = function(file) file.sizes[2] = file.sizes[1] end,
    ["mode 0 of 8x8 comes twice"] = function(file) file.sizes[1].modes[2].mode = 0 end,
    ["must be {low, high}"] = function(file) file.sizes[1].interval = { 1, -1 } end,
    ["in rising order"] = function(file) file.qps = { 37, 32, 27, 22 } end,
  } do
    it("is not loaded with: " .. words, function() refuses(words, load_edited, result, edit) end)
  end

  it("warns of pictures and depths that training and test should not share or mix", function()
    local trained = dtt.train(set, { method = "rdot" })
    local test = dtt.extract({ scenes[2], dtt.scene { width = 64, height = 64, seed = 9 } })
    assert.matches("training and test share 1 picture",
      (support.warnings(function() dtt.evaluate(test, reloaded(trained):cluster(2)) end)))
    assert.matches("trained at 8 bits, and is tested at 10", (support.warnings(function()
      dtt.compare(dtt.scene { width = 64, height = 64, depth = 10 }, trained)
    end)))
  end)

  it("warns of a model that is one shard, or that serves none of the modes", function()
    local shard = dtt.train(set, { method = "rdot", shard = { 1, 2 } })
    assert.matches("only one shard of 2",
      (support.warnings(function() dtt.evaluate(set, shard) end)))
    assert.matches("only one shard of 2",
      (support.warnings(function() dtt.encode(scenes[1], { model = shard }) end)))
    assert.matches("no candidates for any of the set's modes of 8x8, such as mode 100",
      (support.warnings(function() dtt.evaluate(dtt.residuals { set:blocks(), 100 }, model) end)))
    assert.not_matches("candidates", (support.warnings(function() dtt.evaluate(set, model) end)))
  end)

  it("does not take a Ctrl-C for a mode whose curves are refused", function()
    debug.sethook(function()
      if debug.getinfo(2, "f").func ~= core.bd_rate then return end
      debug.sethook()
      error("interrupted!")
    end, "c")
    local finished, cause = pcall(dtt.evaluate, set, model)
    debug.sethook()
    assert.is_false(finished)
    assert.equal("dtt.evaluate: interrupted!", cause)
  end)

  it("refuses what gives no curves", function()
    local zeros = { 0, 0, 0, 0 }
    local flat = dtt.residuals { { { zeros, zeros, zeros, zeros } } }
    refuses("without loss", dtt.evaluate, flat, model)
    refuses("no blocks of 16x16", dtt.evaluate, set, model, { sizes = 16 })
    refuses("and the set none", dtt.evaluate, dtt.extract(scenes[1], { shard = { 2, 2 } }), model)
    refuses("two or more QPs", dtt.evaluate, set, model, { qps = { 22 } })
  end)
end)
