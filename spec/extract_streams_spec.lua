-- dtt.extract with the option `streams`.
local clips = require "spec.support.clips"
local coding = require "spec.support.coding"
local decode_elsewhere = require "spec.support.other_decoder"
local dtt = require "dttplus"
local headers = require "spec.support.headers"
local known = require "spec.support.blocks"
local random_stream = require "spec.support.random_streams"
local support = require "spec.support"
local vvc = require "spec.support.vvc_stream"

local refuses = known.refuses
local SQUARES = { 4, 8, 16, 32 }

-- All that a set holds, but for where it came from.
local function contents(set)
  local found = { depth = set.depth, counts = { set:counts() } }
  for _, size in ipairs(set.sizes) do
    found[size] = { known.plain(set:blocks { size = size }),
      setmetatable(set:qps { size = size }, nil) }
  end
  return found
end

local function area_of(set)
  local area = 0
  for _, size in ipairs(set.sizes) do
    local blocks = set:blocks { size = size }
    area = area + #blocks * blocks.width * blocks.height
  end
  return area
end

local function encoded(source, options)
  return (coding.quietly(dtt.encode, source, options))
end

describe("our own streams give the set of their pictures", function()
  local function check(pictures, options)
    local streams = {}
    for _, qp in ipairs { 37, 24 } do
      for _, picture in ipairs(pictures) do
        table.insert(streams, 1,
          encoded(picture, { preset = options.preset, model = options.model, qp = qp }))
      end
    end
    local set = dtt.extract(pictures,
      { streams = streams, sizes = options.sizes, samples = 3, model = options.model })
    options.qps, options.samples = { 24, 37 }, 3
    assert.same(contents(dtt.extract(pictures, options)), contents(set))
    return set
  end

  it("with several sources and streams, in any order", function()
    local set = check(coding.scenes(1, 3, 64), { sizes = SQUARES })
    assert.same({ 8, nil, { mts = true, lfnst = false, dep_quant = false } },
      { set.depth, set.preset, set.tools })
  end)

  it("with 8-bit sources coded at 10 bits, of odd sizes, in colour and grey", function()
    local pictures = { clips.scene(45, 51, 8), dtt.scene { width = 45, height = 51, seed = 2 } }
    assert.equal(10, check(pictures, { preset = "fast" }).depth)
  end)

  it("with a model, which must be given", function()
    local model, picture = dtt.pretrained(), dtt.scene { width = 64, height = 48 }
    check({ picture }, { model = model, sizes = SQUARES })
    refuses("stream 1: missing model", dtt.extract, picture,
      { streams = encoded(picture, { model = model }) })
  end)
end)

describe("a stream's residuals", function()
  it("have every shape, and tile the picture", function()
    local stream = random_stream("shapes", 1, 10, 30)
    local picture = coding.quietly(dtt.decode, stream)
    local set = dtt.extract(picture, { streams = stream })
    assert.equal(picture.width * picture.height, area_of(set))
    assert.equal(39, #set.sizes) -- sides of 1 to 64, and 16 samples or more
  end)

  it("are the source, shifted up to 10 bits, minus the prediction", function()
    local picture = dtt.scene { width = 96, height = 96, seed = 3 }
    local stream, reconstruction = dtt.encode(picture, { preset = "fast", qp = 30,
      tools = { deblocking = false, sao = false, alf = false } })
    local source, coded = clips.luma_of(picture), clips.luma_of(reconstruction)

    -- A block without levels is its prediction. Modes 18 and 50 follow 8.4.5.2.15 of H.266.
    local function predictor(block)
      if block.transform == "none" then
        return function(x, y) return coded(block.x + x, block.y + y) end
      end
      if block.mode ~= 18 and block.mode ~= 50 or block.x * block.y == 0 or block.isp or block.mip
        or (block.ref_line or 0) > 0 then return nil end
      local scale = math.floor(math.log(block.width * block.height, 2) + 0.5) - 2 >> 2
      return function(x, y)
        local along, across, distance = coded(block.x + x, block.y - 1),
          coded(block.x - 1, block.y + y), x
        if block.mode == 18 then along, across, distance = across, along, y end
        local pull = (32 >> (2 * distance >> scale)) * (across - coded(block.x - 1, block.y - 1))
        return math.max(0, math.min(1023, along + (pull + 32) // 64))
      end
    end

    local set, held = dtt.extract(picture, { streams = stream }), {}
    for size, modes in pairs((set:counts())) do
      for mode in pairs(modes) do
        local choice = { size = size, mode = mode }
        for _, block in ipairs(set:blocks(choice)) do
          local values = { size, mode }
          for _, row in ipairs(block) do values[#values + 1] = table.concat(row, " ") end
          held[table.concat(values, " ")] = true
        end
      end
    end
    local checked = {}
    for _, block in ipairs(dtt.inspect(stream).blocks) do
      local predict = predictor(block)
      if predict then
        local values = { block.width .. "x" .. block.height, block.mip and 0 or block.mode }
        for y = 0, block.height - 1 do
          for x = 0, block.width - 1 do
            values[#values + 1] = 4 * source(block.x + x, block.y + y) - predict(x, y)
          end
        end
        assert.is_true(held[table.concat(values, " ")], ("at (%d, %d)"):format(block.x, block.y))
        checked[block.transform == "none" and "uncoded" or "coded"] = true
      end
    end
    assert.same({ coded = true, uncoded = true }, checked)
  end)

  it("are in the mapped domain under LMCS", function()
    -- The codewords of the 16 bins, and the forward mapping of 8.7.5.2 for them.
    local codewords = { 8, 8, 12, 12, 20, 24, 24, 20, 22, 18, 16, 16, 14, 12, 12, 12 }
    local pivots, deltas = { 0 }, {}
    for i, count in ipairs(codewords) do
      pivots[i + 1] = pivots[i] + count
      deltas[i] = vvc.u(4, math.abs(count - 16)) .. (count < 16 and "1" or count > 16 and "0" or "")
    end
    local source = dtt.scene { width = 64, height = 64 }
    local luma = clips.luma_of(source)
    local mapped = coding.picture(64, 64, 8, function(x, y)
      local bin = luma(x, y) // 16 + 1
      return pivots[bin] + (codewords[bin] * (luma(x, y) % 16) + 8) // 16
    end)

    -- LMCS changes nothing in the slice data of a grey picture, so new headers are all it takes.
    local plain, size = encoded(mapped, { qp = 26 }), vvc.ue(64, 64)
    local data = plain:match("(.*)\0\0\1\0\193"):sub(-headers.list(plain):match("size=(%d+)"))
    local stream = vvc.sps { size = size, lmcs = "1" } .. vvc.pps { size = size }
      .. vvc.nal("APS", vvc.rbsp("001 00000 0" .. vvc.ue(0, 0, 3) .. table.concat(deltas) .. "0"))
      .. vvc.picture { tools = "1 00", data = data }
    local decoded = coding.quietly(dtt.decode, stream)
    assert.is_true(dtt.psnr(source, decoded) > 35)
    assert.is_true(not decode_elsewhere or decode_elsewhere(stream) == decoded:samples())
    assert.same(contents(dtt.extract(mapped, { qps = 26, sizes = SQUARES })),
      contents(dtt.extract(source, { streams = stream, sizes = SQUARES })))
    refuses("not of this source", dtt.extract, mapped, { streams = stream })
  end)
end)

describe("the streams of a clip", function()
  local scene, frames = clips.scene_samples(96, 48, 8, 1), {}
  for i = 1, 18 do
    frames[i] = function(x, y, c) return scene(x + (c > 0 and i or 2 * i), y, c) end
  end
  local clip = clips.file(56, 48, 8, frames)
  local function stream_of(qp, ...)
    local parts = {}
    for i, frame in ipairs { ... } do
      parts[i] = encoded(dtt.picture(clip, { frame = frame }), { qp = qp })
    end
    return table.concat(parts)
  end
  local eighths = { stream_of(22, 1, 9, 17), stream_of(32, 1, 9, 17) }
  local function from(streams, options)
    options.streams, options.sizes = streams, SQUARES
    return dtt.extract(clip, options)
  end

  it("may hold each eighth frame, whether or not the call says so", function()
    local expected = dtt.extract(clip, { every = 8, qps = { 22, 32 }, sizes = SQUARES })
    assert.same(contents(expected), contents(from(eighths, { every = 8 })))
    assert.same({ expected:counts() }, { from(eighths, {}):counts() })
  end)

  it("may start at any frame", function()
    local expected = dtt.extract(clip, { frames = { 4, 7, 10 }, qps = 27, sizes = SQUARES })
    assert.same({ expected:counts() }, { from(stream_of(27, 4, 7, 10), {}):counts() })
  end)

  it("give only the frames that the options choose", function()
    assert.equal(2 * 2 * 56 * 48, area_of(from(eighths, { frames = 9 })))
    refuses("no stream has any of the frames", from, eighths, { frames = { 2, 3 } })
  end)

  it("may be files, named by a pattern", function()
    local folder = support.folder()
    for i, stream in ipairs(eighths) do support.write(("%s/%d.266"):format(folder, i), stream) end
    assert.is_true(coding.saved(from(folder .. "/*.266", {})) == coding.saved(from(eighths, {})))
    refuses("no file matches", from, folder .. "/*.bin", {})
    refuses(folder .. "/3.266", from, folder .. "/3.266", {})
    refuses("not a VVC stream", from, clip, {})
  end)

  it("give one set at any thread count, and in shards", function()
    local whole, parts = coding.saved(from(eighths, { samples = 2 })), {}
    support.each_setting(function(label)
      assert.is_true(coding.saved(from(eighths, { samples = 2 })) == whole, label)
    end)
    for i = 1, 4 do parts[5 - i] = from(eighths, { samples = 2, shard = { i, 4 } }) end
    assert.is_true(coding.saved(dtt.merge(parts)) == whole)
    parts[1] = from({ eighths[1], stream_of(32, 2, 10, 18) }, { samples = 2, shard = { 4, 4 } })
    refuses("inputs", dtt.merge, parts)
  end)

  it("are refused if their frames are unevenly spaced, or too many", function()
    refuses("stream 1 frame 2: the stream is not of this source", from, stream_of(27, 1, 2, 5), {})
    refuses("it has 21 frames of 56x48, but the source has only 18", from, eighths[1]:rep(7), {})
  end)
end)

describe("a stream is refused", function()
  local scene = clips.luma_of(dtt.scene { width = 132, height = 100 })
  local function picture(sample)
    return coding.picture(128, 96, 8, function(x, y)
      return math.max(0, math.min(255, sample(x + 1, y + 1)))
    end)
  end
  local source = picture(scene)
  local misses = {
    ["another picture"] = dtt.scene { width = 128, height = 96, seed = 2 },
    ["a shift to the left"] = picture(function(x, y) return scene(x + 1, y) end),
    ["a shift down"] = picture(function(x, y) return scene(x, y - 1) end),
    ["another brightness"] = picture(function(x, y) return scene(x, y) + 8 end),
    ["another range"] = picture(function(x, y) return 16 + scene(x, y) * 219 // 255 end),
  }
  local streams = {}
  setup(function()
    for i, qp in ipairs { 0, 22, 37, 63 } do streams[i] = encoded(source, { qp = qp }) end
  end)

  it("never with its own source", function()
    assert.equal(4 * 128 * 96, area_of(dtt.extract(source, { streams = streams })))
    math.randomseed(1)
    for seed = 1, 150 do
      local width, height, slope = math.random(40), math.random(40), math.random(0, 6)
      local small = ({
        function() return dtt.scene { width = width, height = height, seed = seed } end,
        function() return coding.picture(width, height, 8, function(x) return x * slope end) end,
        function()
          return coding.picture(width, height, 10, function() return math.random(0, 1) * 1023 end)
        end,
      })[seed % 3 + 1]()
      dtt.extract(small, { streams = encoded(small, { qp = math.random(0, 63) }) })
    end
  end)

  for name, miss in pairs(misses) do
    it("with " .. name, function()
      for i = 1, 3 do
        refuses("stream 1: the stream is not of this source", dtt.extract, miss,
          { streams = streams[i] })
      end
    end)
  end

  it("with a source of another size, or if its own size or depth changes", function()
    local other = dtt.scene { width = 128, height = 88, depth = 10 }
    refuses("it has 1 frame of 128x96, but", dtt.extract, other, { streams = streams[2] })
    refuses("frame 1 is 128x96 and frame 2 is 128x88", dtt.extract, { source, source, other },
      { streams = streams[2] .. encoded(other) })
    refuses("a set has one depth", dtt.extract, { source, other },
      { streams = { streams[2], encoded(other) } })
  end)

  it("beside the options of our encoder", function()
    for name, value in pairs { preset = "fast", tools = {}, qps = 22 } do
      refuses(('option "%s" is for our encoder'):format(name), dtt.extract, source,
        { streams = streams, [name] = value })
    end
  end)
end)
