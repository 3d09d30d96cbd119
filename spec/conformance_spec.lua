-- Our decoder and another one must both reproduce the encoder's pictures exactly.
local clips = require "spec.support.clips"
local coding = require "spec.support.coding"
local decode_elsewhere = require "spec.support.other_decoder"
local dtt = require "dttplus"
local plain = require "dttplus.base.plain"
local support = require "spec.support"

local FULL = os.getenv("DTTPLUS_FULL")
local PRESETS = { "basic", "fast", "medium", "slow", "thorough" }
local CHROMA_TOOLS = { dual_tree = true, cclm = true, joint_cbcr = true, cc_alf = true }
local TOOLS = plain.sorted_keys(dtt.extract(dtt.scene { width = 8, height = 8 }).tools)

local function label_of(picture, options)
  local tools = plain.map(plain.sorted_keys(options.tools or {}), function(tool)
    return (options.tools[tool] and "+" or "-") .. tool
  end)
  return ("%s by %s at QP %d %s"):format(picture, options.preset or "basic", options.qp,
    table.concat(tools))
end

-- Declares a spec whose `make` calls check(picture, options) for each case. The other decoder is
-- slow to start, so it gets all the streams at once.
local function agrees(name, make)
  it(name, function()
    local streams, expected, labels = {}, {}, {}
    make(function(picture, options)
      local stream, reconstruction = coding.quietly(dtt.encode, picture, options)
      local label, samples = label_of(picture, options), reconstruction:samples("yuv")
      assert.is_true(dtt.decode(stream, { model = options.model }):samples("yuv") == samples, label)
      if not options.model then
        table.insert(streams, stream)
        table.insert(expected, samples)
        table.insert(labels, label)
      end
      return stream, reconstruction
    end)
    if not decode_elsewhere or not streams[1] then return end
    local theirs, at = assert(decode_elsewhere(table.concat(streams))), 1
    for i, samples in ipairs(expected) do
      assert.is_true(theirs:sub(at, at + #samples - 1) == samples, labels[i])
      at = at + #samples
    end
    assert.equal(#theirs + 1, at)
  end)
end

local function scene(width, height, depth, colour, seed)
  return colour and clips.scene(width, height, depth, seed)
    or dtt.scene { width = width, height = height, depth = depth, seed = seed }
end

local function random_tools(colour)
  local tools = {}
  for _, tool in ipairs(TOOLS) do
    tools[tool] = math.random(2) == 1 and (colour or not CHROMA_TOOLS[tool])
  end
  tools.cc_alf = tools.cc_alf and tools.alf
  return tools
end

describe("the decoders agree with the encoder", function()
  if not decode_elsewhere then
    pending("another decoder: needs DTTPLUS_VVC_DECODER, or an ffmpeg with VVC")
  end

  agrees("from 1x1 up, at odd sizes and both depths", function(check)
    for i, size in ipairs { { 1, 1 }, { 2, 9 }, { 8, 8 }, { 33, 7 }, { 71, 65 }, { 200, 136 } } do
      check(scene(size[1], size[2], 8 + i % 2 * 2), { qp = 7 * i - 2 })
    end
    for i, size in ipairs { { 1, 1 }, { 2, 9 }, { 8, 8 }, { 33, 7 }, { 5, 131 }, { 139, 17 } } do
      for p = 2, #PRESETS do
        for _, colour in ipairs { false, true } do
          local _, coded = check(scene(size[1], size[2], 8 + (i + p) % 2 * 2, colour),
            { preset = PRESETS[p], qp = 7 * i - 2 })
          local odd = colour and 1 or 0
          assert.same({ size[1] + (size[1] & odd), size[2] + (size[2] & odd), 10, colour },
            { coded.width, coded.height, coded.depth, coded.colour })
        end
      end
    end
  end)

  agrees("for each preset, over several CTUs", function(check)
    local picture = clips.scene(152, 136, 8)
    for _, preset in ipairs(PRESETS) do
      local _, coded = check(picture, { preset = preset, qp = 37 })
      for _, plane in ipairs(coded.colour and { "y", "u", "v" } or { "y" }) do
        assert.is_true(dtt.psnr(picture, coded, { plane = plane }) > 29, preset .. " " .. plane)
      end
    end
  end)

  local kinds = {
    flat = function(top) return top // 3 end,
    noisy = function(top) return math.random(0, top) end,
    ["full-swing"] = function(top, x, y) return (x // (1 + y // 12) + y // 5) % 2 * top end,
  }
  for name, sample in pairs(kinds) do
    agrees(("on %s pictures at QP 0 and 63"):format(name), function(check)
      math.randomseed(1)
      for depth = 8, 10, 2 do
        local function samples(x, y) return sample((1 << depth) - 1, x, y) end
        local grey = coding.picture(67, 70, depth, samples)
        local colour = clips.picture(FULL and 72 or 24, FULL and 66 or 32, depth, samples)
        for _, preset in ipairs(PRESETS) do
          local picture = preset == "basic" and grey or colour
          local _, finest = check(picture, { preset = preset, qp = 0 })
          assert.is_true(dtt.psnr(picture, finest) > 50, preset)
          check(picture, { preset = preset, qp = 63 })
        end
      end
    end)
  end

  agrees("with each tool off alone", function(check)
    local picture = clips.scene(FULL and 136 or 40, FULL and 72 or 32, 8)
    for _, tool in ipairs(TOOLS) do
      check(picture, { preset = "slow", qp = 32, tools = { [tool] = false } })
    end
  end)

  agrees("with random sets of tools", function(check)
    math.randomseed(2)
    for seed = 1, FULL and 400 or 24 do
      local preset, colour = PRESETS[seed % 4 + 1], math.random(4) > 1
      check(scene(math.random(72), math.random(72), 6 + 2 * math.random(2), colour, seed),
        { preset = preset, qp = math.random(0, 63),
          tools = random_tools(colour and preset ~= "basic") })
    end
  end)

  agrees("with a model, whichever of MTS and LFNST stand beside it", function(check)
    local picture = clips.scene(64, 56, 8)
    for i, model in ipairs { dtt.pretrained(), coding.model("sparse", "lifting", "unary") } do
      local used = 0
      for case = 0, 3 do
        local stream = check(picture, { preset = PRESETS[2 + (case + i) % 3], qp = 27,
          model = model, tools = { mts = case & 1 > 0, lfnst = case & 2 > 0 } })
        used = used + select(2, dtt.inspect(stream, { model = model }):csv():gsub("candidate", ""))
      end
      assert.is_true(used >= 4)
    end
  end)

  if FULL then
    agrees("on all the test pictures at QP 22 and 37", function(check)
      local folder = assert(support.shared("images"), "needs ../shared")
      local listing = support.run(("cd %s && ls test/*.png test-colour/*.y4m")
        :format(support.quote(folder)))
      for name in listing:gmatch("[^\n]+") do
        local picture = dtt.picture(folder .. "/" .. name, { colour = true })
        for _, qp in ipairs { 22, 37 } do
          check(picture, { qp = qp, preset = picture.colour and "fast" or "basic" })
        end
      end
    end)
  end
end)

describe("another VVC decoder", function()
  it("refuses a stream made with a model, and one whose hash is wrong", function()
    if not decode_elsewhere then pending("needs DTTPLUS_VVC_DECODER, or an ffmpeg with VVC") end
    local picture = dtt.scene { width = 64, height = 64 }
    assert.is_nil((decode_elsewhere(dtt.encode(picture, { model = coding.model("sparse") }))))
    local stream = dtt.encode(picture)
    local flipped = string.char(stream:byte(-4) ~ 0x40)
    assert.is_nil((decode_elsewhere(stream:sub(1, -5) .. flipped .. stream:sub(-3))))
  end)
end)
