-- Reading everything outside slice data.
local coding = require "spec.support.coding"
local decode_elsewhere = require "spec.support.other_decoder"
local dtt = require "dttplus"
local headers = require "spec.support.headers"
local support = require "spec.support"
local vvc = require "spec.support.vvc_stream"

local u, ue, se = vvc.u, vvc.ue, vvc.se
local sps, pps, picture = vvc.sps, vvc.pps, vvc.picture

-- Slice data of 8x8 pictures that all differ, and their samples by its hexadecimal digits.
local data, samples = {}, {}
for i = 1, 12 do
  local flat = coding.picture(8, 8, 8, function() return 20 * i end)
  local stream, reconstruction = dtt.encode(flat, { qp = 26 })
  data[i] = stream:match("\0\0\1\0\65..(.-)\0\0\1")
  samples[data[i]:gsub(".", function(byte) return ("%02x"):format(byte:byte()) end)] =
    reconstruction:samples()
end

-- Checks the pictures' order counts, and that the other decoder puts out the same pictures.
local function check_output(stream, pocs)
  local listing, found, ours = headers.list(stream), {}, {}
  for poc, digits in listing:gmatch("poc=(%S+).-data=(%x+)") do
    found[#found + 1], ours[#ours + 1] = tonumber(poc), assert(samples[digits])
  end
  assert.same(pocs, found, listing)
  if decode_elsewhere then
    assert.is_true(assert(decode_elsewhere(stream)) == table.concat(ours))
  end
end

describe("the order of output", function()
  local EOS = vvc.nal("EOS", "")
  local function trail(poc) return { type = "TRAIL", poc = poc } end
  local cases = {
    ["follows the order counts within each sequence"] = { reorder = 2, pocs = { 0, 1, 2, 4, 0, 3 },
      {}, trail(4), trail(2), trail(1), {}, trail(3) },
    ["counts past the bits that are sent, both ways"] = { reorder = 1, pocs = { 0, 7, 14, 15, 18 },
      {}, trail(7), trail(14), trail(18), trail(15) },
    ["counts from reference pictures of the lowest sublayer"] = { reorder = 1, pocs = { 6, 7, 13 },
      { poc = 6 }, { type = "TRAIL", poc = 13, kind = "01", output = "" }, trail(7) },
    ["drops RASL pictures after a first CRA only"] = { reorder = 2, pocs = { 3, 4, 6, 8 },
      { type = "CRA", poc = 4 }, { type = "RASL", poc = 2 }, { type = "RADL", poc = 3 },
      { type = "CRA", poc = 8 }, { type = "RASL", poc = 6 } },
    ["starts afresh after an end of sequence"] = { reorder = 1, pocs = { 7, 14, 3, 5 },
      { poc = 7 }, trail(14), EOS, { type = "CRA", poc = 3 }, { type = "RASL", poc = 1 },
      trail(5) },
    ["waits for a first GDR picture to recover"] = { reorder = 0, pocs = { 2, 3, 4 },
      { type = "GDR", recovery = ue(2) }, trail(1), trail(2),
      { type = "GDR", poc = 3, recovery = ue(2) }, trail(4) },
    ["obeys ph_pic_output_flag"] = { reorder = 0, pocs = { 0, 2 },
      { apart = true }, { type = "TRAIL", poc = 1, output = "0", apart = true }, trail(2) },
    ["drops the waiting pictures when asked to"] = { reorder = 2, pocs = { 0, 1, 0, 1 },
      {}, trail(1), trail(2), trail(3), { discard = "1" }, trail(1) },
  }
  for name, case in pairs(cases) do
    it(name, function()
      local units = { sps { dpb = ue(5, case.reorder, 0) }, pps() }
      for i, item in ipairs(case) do
        if item ~= EOS then item.data = data[i] end
        units[#units + 1] = item == EOS and item or picture(item)
      end
      check_output(table.concat(units), case.pocs)
    end)
  end
end)

describe("the header reader", function()
  it("gets past syntax that intra pictures seldom have", function()
    local hrd = ue(1000, 1 << 31, 5, 6) .. "0"
    local stream = sps {
      sublayers = "001", constraints = "1" .. u(71, 0) .. u(8, 6) .. "000000|",
      sublayer_levels = "1|" .. u(8, 35), sub_profiles = u(8, 1) .. u(32, 7), resampling = "1 0",
      subpictures = "1" .. ue(0, 2) .. "1 0", wavefronts = "1 1", poc = u(4, 0) .. "1" .. ue(2),
      extra_bits = "01 10100000 01 00000001", dpb = "1" .. ue(4, 0, 0, 5, 0, 9), override = "1",
      limits = ue(1, 0), inter_limits = ue(0, 1, 1, 1), sao = "1", alf = "1", lmcs = "1",
      references = "111 1 0" .. ue(2, 1) .. "1 1" .. ue(3) .. "1" -- one short-term entry
        .. ue(2) .. "0 1" .. ue(0) .. "1 0" .. u(4, 0) -- one of each term
        .. ue(0),
      inter = "0 11 1 11 1 11 11" .. ue(1) .. "1 1" .. ue(1) .. "11 11 11 1" .. ue(1, 1),
      ladf = "1 01" .. se(1) .. se(-2) .. ue(9) .. se(3) .. ue(9), scaling_lists = "1",
      quantization = "11", boundaries = "1 0",
      hrd = "1" .. u(32, 1) .. u(32, 50) .. "11 1 1" .. u(20, 0) .. ue(0) .. "1"
        .. "00 0" .. hrd:rep(2) .. "1" .. ue(0) .. hrd:rep(2),
      vui = "0 1" .. ue(0) .. "| 10000000",
    } .. pps {
      scaling_window = "1" .. ue(0, 0, 0, 0),
      partition = "0 1" .. ue(0, 2) .. "101 00" .. ue(0, 0, 0, 0) .. "1 0",
      inter = "1" .. ue(1, 1) .. "1 11 0", deblocking = "1 1 0 1" .. se(2) .. se(-2),
      in_ph = "111 1 1", extensions = "110",
    }
    local extension = ue(2) .. u(16, 0xabcd)
    local function ending(qp) return se(qp) .. "0 1 1" .. extension end
    local shared = { apart = true, sh_start = "101 1", lists = "", qp = "",
      sh_end = "00" .. extension }
    local function rare(fields) return picture(setmetatable(fields, { __index = shared })) end
    local lmcs = vvc.nal("APS", vvc.rbsp("001 00000 0" .. ue(1, 1, 0) .. u(14, 0) .. "0"))
    stream = stream .. lmcs .. rare { data = data[1], lsb = u(4, 0) .. "11 1" .. u(3, 2),
      tools = "0 1 00 1 000 0", ph_end = "0" .. ue(0, 0) .. "1" .. ue(0, 0) .. ending(0),
      sh_tools = "0 0" }
    stream = stream .. rare { type = "TRAIL", data = data[2], inter = "1 1",
      lsb = u(4, 1) .. "00 0", tools = "0 0 0 0", sh_start = "101 0" .. ue(2),
      ph_end = "1 1 0" -- the second list of the SPS
        .. ue(1) .. "0" .. u(4, 0) .. "1" .. ue(0) -- a long-term entry
        .. "1" .. ue(0, 0) .. ue(0, 1, 1, 1) .. "1 1" .. ue(1) .. "1 111 1"
        .. ue(3, 2) .. "01" .. se(5) .. se(-5) .. ue(1) .. "0" .. ending(0) }
    check_output(stream, { 32, 33 })
  end)

  it("passes over units that are not its own", function()
    local others = vvc.nal(20, "\136") .. vvc.nal(23, "\200\2ab\128") .. vvc.nal(25, "\255\128")
      .. vvc.nal(4, "\1") .. vvc.nal(11, "\1") .. vvc.nal(26, "\1") .. vvc.nal(28, "other")
      .. vvc.nal("IDR", "\1", 60) .. vvc.nal("IDR", "\1", 64) .. vvc.nal("SEI", "\128\1a\128")
      .. vvc.nal("APS", "\224\128") .. sps { ids = "0001 0000", chroma = "11" }
    local plain = headers.list(sps() .. pps() .. picture {})
    assert.matches("^8x8 gray poc=0 qp=26 version=0 size=1 data=80\n$", plain)
    assert.equal(plain, headers.list(others .. sps() .. pps() .. picture {} .. others .. "\0\0"))
  end)

  it("takes the window from the PPS of a smaller picture", function()
    assert.matches("^5x1 ", headers.list(sps { size = ue(16, 16), window = "1" .. ue(1, 1, 1, 1) }
      .. pps { window = "1" .. ue(1, 2, 3, 4) } .. picture {}))
  end)

  local function refuses(cases)
    local streams, deblocked = {}, { deblocking = "0" }
    for i, case in ipairs(cases) do
      streams[i] = sps(case.sps) .. pps(case.pps or deblocked) .. (case.before or "")
        .. picture(case.picture or {})
    end
    for i, listing in ipairs(headers.list_all(streams)) do
      assert.matches("^error: .*" .. cases[i][1], listing)
    end
  end
  local large = ue(64, 64)

  it("names what it does not support", function()
    refuses {
      { "4:2:2", sps = { chroma = "10" } }, { "4:4:4", sps = { chroma = "11" } },
      { "depth", sps = { depth = ue(1) } }, { "palettes", sps = { palette = "1" } },
      { "LADF", sps = { ladf = "1 00" .. ue(0, 0, 0) } },
      { "subpictures", sps = { subpictures = "1" .. ue(1) } },
      { "virtual boundaries", sps = { boundaries = "1 1" .. ue(1, 0, 0) } },
      { "virtual boundaries", sps = { boundaries = "1 0" },
        picture = { tools = "1" .. ue(0, 1, 0) } },
      { "scaling lists", sps = { scaling_lists = "1" }, picture = { tools = "1 000" } },
      { "range extensions",
        sps = { profile = u(16, 2 << 9) .. "10", extension = "1 10000000 0100" } },
      { "wavefronts", sps = { size = large, wavefronts = "1 0" }, pps = { size = large } },
      { "tiles", sps = { size = large },
        pps = { size = large, partition = "0 0 00" .. ue(0, 0, 0, 1) } },
      { "several slices", sps = { size = large },
        pps = { size = large, partition = "0 0 00" .. ue(0, 0, 1, 1) .. "0" .. ue(1) } },
      { "inter slices", before = picture {}, picture = { type = "TRAIL", inter = "1 0" } },
      { "inter slices",
        picture = { type = "TRAIL", inter = "1 1", ph_end = "0", sh_start = ue(1) } },
      { "several layers", before = picture {}, picture = { layer = 1 } },
      { "format version 3", picture = { prefix = "DTT+\3" .. ("x"):rep(8) } },
    }
  end)

  it("refuses values that slice decoding could not trust", function()
    local function lmcs(fields) return vvc.nal("APS", vvc.rbsp("001 00000 0" .. fields .. "0")) end
    local mapped, filtered = { tools = "1 00" }, { sh_tools = "1 001 000" }
    local chroma_filter = vvc.nal("APS", vvc.rbsp("000 00000 1 0100 0" .. ue(0):rep(7) .. "0"))
    local function sized(size) return { "limits", sps = { size = size }, pps = { size = size } } end
    refuses {
      { "damaged in its sequence", sps = { ctu = "11 1" } },
      { "damaged in its sequence", sps = { min_cb = ue(4) } },
      { "damaged in its sequence", sps = { limits = ue(4, 0) } },
      { "damaged in its sequence", sps = { limits = ue(0, 7, 0, 0) } },
      { "damaged in its sequence", sps = { limits = ue(1, 1, 3, 0) } },
      { "damaged in its sequence", sps = { limits = ue(1, 1, 0, 3) } },
      { "damaged in its slice", sps = { override = "1" }, picture = { ph_end = "1" .. ue(4, 0) } },
      { "whole coding blocks", sps = { min_cb = ue(2) } },
      { "larger than", pps = { size = ue(16, 8) } },
      { "window is empty", sps = { window = "1" .. ue(4, 4, 0, 0) } },
      { "window is empty", pps = { size = ue(0, 8) } },
      sized(ue(16392, 8)), sized(ue(16384, 16384)),
      { "limits", sps = { size = ue(1 << 20, 8), window = "1" .. ue(0, (1 << 20) - 8, 0, 0) },
        pps = { size = ue(1 << 20, 8) } },
      { "cannot hold", sps = { size = ue(4096, 4096) }, pps = { size = ue(4096, 4096) } },
      { "QP is out of range", picture = { qp = se(38) } },
      { "QP is out of range", picture = { qp = se(-27) } },
      { "LMCS parameter set that is missing", sps = { lmcs = "1" }, picture = mapped },
      { "LMCS codewords", sps = { lmcs = "1" }, picture = mapped, -- they add up to 256
        before = lmcs(ue(0, 0, 0) .. u(16, 0)) },
      { "LMCS codewords", sps = { lmcs = "1" }, picture = mapped,
        before = lmcs(ue(0, 15, 3) .. u(4, 15) .. "1") },
      { "ALF filters that are missing", sps = { alf = "1" }, picture = filtered },
      { "ALF filters that are missing", sps = { alf = "1" }, picture = filtered,
        before = chroma_filter },
      { "no parameter sets", picture = { pps = ue(1) } },
      { "none of its pictures", picture = { output = "0" } },
      { "lacks its picture hash", picture = { prefix = "DTT+\1" .. ("x"):rep(8) } },
    }
  end)

  it("opens release 1's streams, and takes no cut one for whole", function()
    local stream = support.read("spec/fixtures/stream-version-1.266")
    assert.matches("^%d+x%d+ gray%w* poc=0 qp=%d+ version=1 ", headers.list(stream))
    local cuts = {}
    for length = 4, #stream - 1 do
      if length < 80 or length > #stream - 40 then cuts[#cuts + 1] = stream:sub(1, length) end
    end
    for _, listing in ipairs(headers.list_all(cuts)) do assert.matches("cut short", listing) end
  end)

  it("finds the pictures of JVET's streams", function()
    local table_path = support.shared("conformance/expected.csv")
    if not table_path then pending("JVET's streams: needs ../shared") end
    local paths, expected = {}, {}
    for name, count, size, format in support.read(table_path):gmatch("(%S+),(%d+),(%w+),(%w+),") do
      paths[#paths + 1] = support.shared("conformance/" .. name)
      expected[#paths] = (size .. " " .. format .. "\n"):rep(tonumber(count))
    end
    assert.is_true(#paths > 0)
    for i, listing in ipairs(headers.list_files(paths)) do
      assert.equal(expected[i], (listing:gsub(" poc[^\n]*", "")), paths[i])
    end
  end)
end)
