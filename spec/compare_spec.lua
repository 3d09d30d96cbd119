local clips = require "spec.support.clips"
local coding = require "spec.support.coding"
local dtt = require "dttplus"
local markup = require "spec.support.markup"
local plain = require "dttplus.base.plain"
local refuses = require("spec.support.blocks").refuses
local support = require "spec.support"

local reloaded, load_edited = coding.reloaded, coding.load_edited
local scenes, model = coding.scenes(1, 4, 64), coding.model("lifting")
local MODEL_HEADER, QPS = 13, { 24, 36 }

local function mean(values)
  local sum = 0
  for _, value in ipairs(values) do sum = sum + value end
  return sum / #values
end

local function column(list, field)
  return plain.map(list, function(item) return item[field] end)
end

local function parsed(extension, content)
  return markup.parse(support.write(support.folder() .. "/file." .. extension, content))
end

-- The bits of a stream's NAL units, but for SEI: types 23 and 24.
local function bits_without_sei(stream)
  local bytes, is_sei, last = 0, false, 1
  for start, header in stream:gmatch("()%z?%z%z\1.(.)") do
    bytes = bytes + (is_sei and 0 or start - last)
    is_sei, last = header:byte() >> 3 == 23 or header:byte() >> 3 == 24, start
  end
  return 8 * (bytes + (is_sei and 0 or #stream + 1 - last))
end

-- From the samples of an 8-bit source, and those of a reconstruction at 8 or 10 bits.
local function jvet_psnr(source, coded, plane)
  local shrink, scale = plane == "y" and 1 or 2, coded.depth == 10 and 4 or 1
  local width, height = math.ceil(source.width / shrink), math.ceil(source.height / shrink)
  local wanted, got, sum = source:samples(plane), coded:samples(plane), 0
  for y = 0, height - 1 do
    for x = 0, width - 1 do
      local at = y * (coded.width // shrink) + x
      local value = scale == 4 and ("<I2"):unpack(got, 2 * at + 1) or got:byte(at + 1)
      sum = sum + (value / scale - wanted:byte(y * width + x + 1)) ^ 2
    end
  end
  return 10 * math.log(255 ^ 2 * width * height / sum, 10)
end

-- One side's curves of some frames, by plane, from `dtt.encode` alone.
local function curves_by_hand(frames, options)
  local curves = {}
  for q, qp in ipairs(QPS) do
    options.qp = qp
    for _, frame in ipairs(frames) do
      local stream, coded = coding.quietly(dtt.encode, frame, options)
      local bits = bits_without_sei(stream) - (options.model and 8 * MODEL_HEADER or 0)
      for _, plane in ipairs(coded.colour and { "y", "u", "v" } or { "y" }) do
        curves[plane] = curves[plane] or {}
        local point = curves[plane][q] or { rate = 0, psnr = 0 }
        point.rate = point.rate + bits
        point.psnr, curves[plane][q] = point.psnr + jvet_psnr(frame, coded, plane) / #frames, point
      end
    end
  end
  return curves
end

describe("dtt.compare with the basic preset", function()
  local comparison = dtt.compare(scenes, model)

  it("measures the streams of dtt.encode", function()
    local sum = 0
    for i, scene in ipairs(scenes) do
      local curves = {}
      for arm, used in pairs { anchor = false, test = model } do
        curves[arm] = {}
        for q, qp in ipairs { 22, 27, 32, 37 } do
          local stream, reconstruction = dtt.encode(scene, { qp = qp, model = used or nil })
          local rate = 8 * (#stream - (used and MODEL_HEADER or 0))
          curves[arm][q] = { rate = rate, psnr = dtt.psnr(scene, reconstruction) }
          assert.equal(rate, comparison.pictures[i][arm][q].rate)
        end
      end
      sum = sum + dtt.bd_rate(curves.anchor, curves.test)
    end
    assert.near(sum / #scenes, comparison.bd_rate, 1e-9)
    assert.is_true(comparison.interval[1] < comparison.bd_rate)
    assert.is_true(comparison.interval[2] > comparison.bd_rate)
  end)

  it("merges from saved shards", function()
    local parts = {}
    for i = 1, 5 do parts[6 - i] = reloaded(dtt.compare(scenes, model, { shard = { i, 5 } })) end
    local merged = dtt.merge(parts)
    assert.equal(comparison.bd_rate, merged.bd_rate)
    assert.same(comparison.interval, merged.interval)
    assert.same(comparison.pictures[3].test, merged.pictures[3].test)
    parts[1] = dtt.compare(scenes, coding.model("dense"), { shard = { 5, 5 } })
    refuses('"model"', dtt.merge, parts)
    refuses("part 2 is a model", dtt.merge, { comparison, model })
  end)

  it("is not loaded with a picture twice", function()
    refuses('"picture 1" comes twice', load_edited, comparison, function(file)
      file.pictures[2] = file.pictures[1]
    end)
  end)

  it("leaves a flat picture out of the mean, and says so", function()
    local flat = coding.picture(32, 32, 8, function() return 128 end)
    local warned, mixed = support.warnings(function()
      return dtt.compare({ flat, scenes[1] }, model)
    end)
    assert.matches("leaves out 1 picture", warned)
    assert.equal(comparison.pictures[1].bd_rate, mixed.bd_rate)
    refuses("no picture has curves", dtt.compare, flat, model)
  end)

  it("codes pictures of mixed depths each at its own, and says so", function()
    local deep = dtt.scene { width = 32, height = 32, depth = 10 }
    local warned, mixed = support.warnings(function()
      return dtt.compare({ scenes[1], deep }, model)
    end)
    assert.matches("each is coded at its own depth", warned)
    assert.same(comparison.pictures[1].test, mixed.pictures[1].test)
  end)

  it("keeps a file's name as text in CSV", function()
    local path = support.folder() .. '/=1+1,"a".png'
    scenes[1]:save(path)
    assert.matches('\n"\'=1+1,""a"".png",', dtt.compare(path, model):csv(), 1, true)
  end)

  it("finds the sequences in a file of version 1, which does not merge with version 2", function()
    local path = clips.y4m(support.folder() .. "/clip.y4m", 32, 32, nil, { 1, 2, 3, 4 })
    local parts = plain.map({ 1, 2 }, function(i)
      return dtt.compare(path, model, { qps = QPS, shard = { i, 2 } })
    end)
    parts[1] = load_edited(parts[1], function(file)
      file.version, file.model = 1, file.test.model
      file.test, file.anchor, file.every, file.reused = nil, nil, nil, nil
      for _, picture in ipairs(file.pictures) do picture.sequence, picture.class = nil, nil end
    end)
    local old = reloaded(parts[1])
    assert.same({ "clip.y4m", 2 }, { old.sequences[1].name, old.sequences[1].frames })
    assert.matches("include the 13 bytes", tostring(old))
    refuses('"format version"', dtt.merge, parts)
  end)

  it("keeps the peak of 1023 at 10 bits", function()
    local deep = dtt.scene { width = 32, height = 32, depth = 10 }
    assert.near(dtt.psnr(deep, select(2, dtt.encode(deep, { qp = 22 }))),
      dtt.compare(deep, model).pictures[1].anchor[1].psnr, 1e-9)
  end)

  it("keeps its mean over frames and its CSV, but resamples sequences", function()
    local folder = support.folder()
    local long = clips.y4m(folder .. "/long.y4m", 32, 32, "25:1", { 1, 2, 3 })
    clips.y4m(folder .. "/short.y4m", 32, 32, "25:1", { 4 })
    local both = dtt.compare(folder, model, { qps = QPS })
    local gains = column(both.pictures, "bd_rate")
    assert.near(mean(gains), both.bd_rate, 1e-9)
    -- A quarter of the resamples hold only one clip, and a quarter only the other.
    local ends = { mean { table.unpack(gains, 1, 3) }, gains[4] }
    assert.near(math.min(table.unpack(ends)), both.interval[1], 1e-9)
    assert.near(math.max(table.unpack(ends)), both.interval[2], 1e-9)
    assert.matches("\nWith only 2 sequences, the interval is too narrow.\n", tostring(both))
    local alone = dtt.compare(long, model, { qps = QPS })
    assert.is_nil(alone.interval)
    assert.not_matches("interval", tostring(alone))

    assert.equal("picture,bd_rate,low,high,encode_time,decode_time,anchor_rate_24,anchor_psnr_24,"
      .. "test_rate_24,test_psnr_24,anchor_rate_36,anchor_psnr_36,test_rate_36,test_psnr_36",
      both:csv():match("[^\n]*"))
    assert.same({ "picture", "long.y4m frame 1", "long.y4m frame 2", "long.y4m frame 3",
      "short.y4m", "mean" }, column(parsed("csv", both:csv()), 1))
    assert.same({ "picture", "long.y4m", "short.y4m", "mean" },
      column(parsed("csv", both:csv { rows = "sequences" }), 1))
  end)
end)

describe("dtt.compare with a full preset", function()
  local folder, comparison = support.folder(), nil
  local FILES = { "A/one.y4m", "A/two_32x16_60fps.yuv", "B/odd.y4m", "B/still.png" }

  local function compare(shard)
    return dtt.compare(folder .. "/*/*", model, { preset = "fast", tools = { mrl = false },
      anchor = { tools = { mts = false } }, every = 2, qps = QPS, shard = shard })
  end

  setup(function()
    clips.y4m(folder .. "/" .. FILES[1], 32, 32, "30000:1001", { 1, 2, 3 })
    support.write(folder .. "/" .. FILES[2], clips.frame(32, 16, 4))
    clips.y4m(folder .. "/" .. FILES[3], 23, 17, nil, { 5 })
    dtt.scene { width = 32, height = 32, seed = 6 }:save(folder .. "/" .. FILES[4])
    comparison = compare()
  end)

  it("gives each sequence the figures that JVET's rules give", function()
    for i, file in ipairs(FILES) do
      local frames = plain.map(i == 1 and { 1, 3 } or { 1 }, function(frame)
        return dtt.picture(folder .. "/" .. file, { frame = frame, colour = true })
      end)
      local test =
        curves_by_hand(frames, { preset = "fast", tools = { mrl = false }, model = model })
      local anchor =
        curves_by_hand(frames, { preset = "fast", tools = { mrl = false, mts = false } })
      local row = comparison.sequences[i]
      assert.same({ file, #frames }, { row.class .. "/" .. row.name, row.frames })
      for plane, suffix in pairs { y = "", u = "_u", v = "_v" } do
        if test[plane] then
          assert.equal(test[plane][2].rate, row.test[2].rate)
          assert.near(anchor[plane][1].psnr, row.anchor[1]["psnr" .. suffix], 1e-9)
          assert.near(dtt.bd_rate(anchor[plane], test[plane]), row["bd_rate" .. suffix], 1e-6)
        else
          assert.is_nil(row["bd_rate" .. suffix])
        end
      end
    end
  end)

  it("gives kbit/s where the frame rate is known", function()
    local points = plain.map(comparison.sequences, function(row) return row.anchor[1] end)
    assert.near(points[1].rate / 2 * (30000 / 1001 / 2) / 1000, points[1].kbps, 1e-9)
    assert.near(points[2].rate * (60 / 2) / 1000, points[2].kbps, 1e-9)
    assert.same({}, { points[3].kbps, points[4].kbps })
  end)

  it("averages sequences, by class and in all", function()
    local rows, classes = comparison.sequences, comparison.classes
    assert.same({ "A", "B" }, column(classes, "name"))
    assert.near((rows[1].bd_rate + rows[2].bd_rate) / 2, classes[1].bd_rate, 1e-9)
    assert.equal(rows[3].bd_rate_v, classes[2].bd_rate_v)
    assert.near(mean(column(rows, "bd_rate")), comparison.bd_rate, 1e-9)
    assert.near(mean(column(rows, "bd_rate_u")), comparison.bd_rate_u, 1e-9)
  end)

  it("takes the geometric mean of times", function()
    local timed = load_edited(comparison, function(file)
      for i, picture in ipairs(file.pictures) do
        for q = 1, #QPS do
          picture.anchor[q].encode_seconds = i
          picture.test[q].encode_seconds = i * (i == 5 and q == 1 and 256 or 1)
        end
      end
    end)
    assert.near(16, timed.sequences[4].encode_time, 1e-9)
    assert.near(4, timed.classes[2].encode_time, 1e-9)
    assert.near(2, timed.encode_time, 1e-9)
  end)

  it("prints its anchor, and a row for each sequence and mean", function()
    local printed = tostring(comparison)
    assert.matches("of fast without mrl, with model " .. model.fingerprint
      .. ", against the anchor: fast without mrl and mts\n", printed, 1, true)
    assert.matches(("\nA +mean +%%%+.2f +%%%+.2f "):format(comparison.classes[1].bd_rate,
      comparison.classes[1].bd_rate_u), printed)
    assert.matches("\nB +still%.png +1 +[-+][%d.]+ +%- +%- +%- +[%d.]+x +[%d.]+x\n", printed)
  end)

  it("saves what the extension says", function()
    local path = support.folder() .. "/t."
    for _, extension in ipairs { "CSV", "csv", "tex", "html" } do
      comparison:save(path .. extension)
    end
    assert.equal(comparison:csv(), support.read(path .. "CSV"))
    assert.equal(comparison:latex(), support.read(path .. "tex"))
    local rows, place = markup.parse(path .. "csv"), {}
    for i, heading in ipairs(rows[1]) do place[heading] = i end
    assert.same({ "class", "A", "A", "A", "B", "B", "B", "all" }, column(rows, place.class))
    assert.near(comparison.sequences[1].test[2].kbps, tonumber(rows[2][place.test_kbps_36]), 1e-6)
    assert.near(comparison.interval_v[2], tonumber(rows[8][place.high_v]), 1e-6)
    local page = markup.parse(path .. "html")
    markup.check_self_contained(page)
    assert.equal(8, #markup.all(page, "tr"))
    local warned = support.warnings(function() comparison:save(path .. "pdf") end)
    assert.matches("saved as JSON", warned)
  end)

  it("merges from saved shards that split a sequence", function()
    local parts = plain.map({ 2, 1 }, function(i) return reloaded(compare { i, 2 }) end)
    local merged = dtt.merge(parts)
    for _, field in ipairs { "bd_rate", "bd_rate_u", "interval", "interval_v", "anchor", "test" } do
      assert.same(comparison[field], merged[field])
    end
    assert.same(comparison.sequences[1].test, merged.sequences[1].test)
    parts[1] = load_edited(parts[1], function(file) file.anchor.preset = "slow" end)
    refuses('"anchor"', dtt.merge, parts)
  end)

  it("is not loaded with parts missing", function()
    refuses("both chroma errors", load_edited, comparison, function(file)
      file.pictures[2].test[2].error_v = nil
    end)
    refuses('"anchor" is missing', load_edited, comparison, function(file) file.anchor = nil end)
  end)

  it("leaves a frame without loss out of a sequence's PSNR, but counts its bits", function()
    local path = clips.y4m(support.folder() .. "/fade.y4m", 32, 32, nil, { ("\128"):rep(1536), 1 })
    local own = dtt.compare(path, false, { preset = "fast", anchor = { tools = { mts = false } } })
    local flat, busy = own.pictures[1].test[1], own.pictures[2].test[1]
    assert.equal(math.huge, flat.psnr)
    assert.equal(busy.psnr, own.sequences[1].test[1].psnr)
    assert.equal(flat.rate + busy.rate, own.sequences[1].test[1].rate)
  end)
end)

describe("an anchor", function()
  local path = clips.y4m(support.folder() .. "/clip.y4m", 32, 32, "25:1", { 7 })
  local grey = dtt.picture(path)

  it("of the basic preset makes both sides code luma alone, by JVET's rules", function()
    local own =
      dtt.compare(path, false, { preset = "fast", anchor = { preset = "basic" }, qps = QPS })
    assert.near(dtt.bd_rate(curves_by_hand({ grey }, {}).y,
      curves_by_hand({ grey }, { preset = "fast" }).y), own.bd_rate, 1e-6)
    assert.is_nil(own.bd_rate_u)
    assert.matches("Both sides code luma alone", tostring(own))
  end)

  it("may have a model, whose header is not counted either", function()
    local forward = dtt.compare(grey, model)
    local backward = dtt.compare(grey, false, { anchor = { model = model } })
    assert.same(forward.pictures[1].test, backward.pictures[1].anchor)
    assert.near(1, (1 + forward.bd_rate / 100) * (1 + backward.bd_rate / 100), 1e-9)
    assert.equal(model.fingerprint, backward.anchor.model)
  end)

  it("without ALF does not inherit CC-ALF", function()
    local own = dtt.compare(path, false, { preset = "fast", tools = { cc_alf = true }, qps = QPS,
      anchor = { tools = { alf = false } } })
    assert.same({ alf = false, cc_alf = false }, own.anchor.tools)
  end)

  it("that is the test too gets a warning", function()
    local warned, own = support.warnings(function()
      return dtt.compare(grey, false, { tools = { mts = false } })
    end)
    assert.matches("both basic without mts", warned)
    assert.same({ 0, 1 }, { own.bd_rate, own.encode_time })
  end)

  it("is refused with the cause", function()
    for cause, options in pairs {
      ['"anchor": unknown field "tool"'] = { anchor = { tool = {} } },
      ["must be a table {model, preset, tools}, not a model"] = { anchor = model },
      ['the anchor: VVC forbids tool "cc_alf"'] = { anchor = { tools = { cc_alf = true } } },
      ["both sides code luma alone"] =
        { preset = "fast", tools = { cclm = true }, anchor = { preset = "basic" } },
    } do
      assert.error_matches(function() dtt.compare(path, model, options) end, cause, 1, true)
    end
  end)
end)

describe("a comparison's table", function()
  it("tells apart two folders of one name", function()
    local root = support.folder()
    local paths = plain.map({ "/a/set/1.y4m", "/b/set/2.y4m", "/b/other/3.y4m" }, function(name, i)
      return clips.y4m(root .. name, 16, 16, nil, { i })
    end)
    assert.same({ root .. "/a/set", root .. "/b/set", "other" },
      column(coding.quietly(dtt.compare, paths, model, { qps = QPS }).classes, "name"))
  end)

  it("keeps a file's name as text in LaTeX", function()
    local path = support.folder() .. "/[1]_a&b%$#{}~^\\end--\nx.png"
    scenes[1]:save(path)
    assert.matches("\n{[}1{]}\\_a\\&b\\%\\$\\#\\{\\}\\textasciitilde{}\\textasciicircum{}"
      .. "\\textbackslash{}end-{}-?x.png & $", dtt.compare(path, model):latex(), 1, true)
  end)
end)

describe("the name of raw video", function()
  it("gives its frame rate only where that is plain", function()
    local frame_rate = require("dttplus.picture.raw_video").frame_rate
    for name, rate in pairs {
      ["RaceHorses_416x240_30.yuv"] = 30, ["Tango2_3840x2160_60fps_10bit_420.yuv"] = 60,
      ["ArenaOfValor_1920x1080_60_8bit_420.yuv"] = 60, ["park_joy_1080p50.yuv"] = 50,
      ["a_64x64_29.97.yuv"] = 29.97, ["a_64x64_444_fps_50.yuv"] = 50, ["a 64x64 24 FPS.yuv"] = 24,
      ["a_64x64_12.5Hz.yuv"] = 12.5, ["a_64x64_10.yuv"] = false, ["a_64x64_420.yuv"] = false,
      ["a_64x64_30frames.yuv"] = false, ["a_64x64_30_frames.yuv"] = false,
      ["60fps/a_cif.yuv"] = false, ["a_64x64_0fps.yuv"] = false,
    } do
      assert.same({ name, rate }, { name, frame_rate(name) or false })
    end
  end)
end)
