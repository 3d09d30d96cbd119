-- Writes the headers of grey 8-bit VVC streams with release 1's tools, apart from the library's
-- writer. Each function takes a table that may replace any named run of fields.
local vvc = {}

vvc.TYPES = { TRAIL = 0, RADL = 2, RASL = 3, IDR = 8, CRA = 9, GDR = 10, SPS = 15, PPS = 16,
  APS = 17, PH = 19, EOS = 21, SEI = 24, UNSPECIFIED = 28 }

-- Fields are strings of the digits 0 and 1. Anything else in them is ignored.
function vvc.u(count, value)
  local digits = {}
  for i = 1, count do digits[i] = value >> count - i & 1 end
  return table.concat(digits)
end

function vvc.ue(...)
  local codes = {}
  for i, value in ipairs { ... } do
    local digits = vvc.u(33, value + 1):match("1.*")
    codes[i] = ("0"):rep(#digits - 1) .. digits
  end
  return table.concat(codes)
end

function vvc.se(value)
  return vvc.ue(value > 0 and 2 * value - 1 or -2 * value)
end

local u, ue = vvc.u, vvc.ue

-- A bar stands for zeros up to the end of the byte, and the stop bit comes last.
function vvc.rbsp(fields)
  local digits = ""
  for run in (fields .. "1|"):gsub("[^01|]", ""):gmatch("(%d*)|") do
    digits = digits .. run .. ("0"):rep(-#run % 8)
  end
  return (digits:gsub(("."):rep(8), function(byte) return string.char(tonumber(byte, 2)) end))
end

function vvc.nal(type, payload, layer, temporal_id)
  local header = string.char(layer or 0, (vvc.TYPES[type] or type) << 3 | (temporal_id or 0) + 1)
  local bytes, zeros = {}, 0
  for i, byte in ipairs { payload:byte(1, -1) } do
    local escaped = zeros == 2 and byte <= 3
    bytes[i] = (escaped and "\3" or "") .. string.char(byte)
    zeros = byte > 0 and 0 or escaped and 1 or zeros + 1
  end
  return "\0\0\0\1" .. header .. table.concat(bytes)
end

local function joined(runs, changes)
  local fields = {}
  for i, run in ipairs(runs) do fields[i] = changes and changes[run[1]] or run[2] end
  return table.concat(fields)
end

local SPS = {
  { "ids", "0000 0000" }, { "sublayers", "000" }, { "chroma", "00" }, { "ctu", "00 1" },
  { "profile", u(7, 1) .. "0" .. u(8, 102) .. "1 0" }, { "constraints", "0|" },
  { "sublayer_levels", "" }, { "sub_profiles", u(8, 0) }, { "gdr", "1" }, { "resampling", "0" },
  { "size", ue(8, 8) }, { "window", "0" }, { "subpictures", "0" }, { "depth", ue(0) },
  { "wavefronts", "0 0" }, { "poc", u(4, 0) .. "0" }, { "extra_bits", "00 00" },
  { "dpb", ue(5, 0, 0) }, { "min_cb", ue(0) }, { "override", "0" }, { "limits", ue(0, 0) },
  { "inter_limits", ue(0, 0) }, { "transforms", "0 110 0" }, { "sao", "0" }, { "alf", "0" },
  { "lmcs", "0" }, { "references", "000 0 1" .. ue(0) },
  { "inter", "0000000" .. ue(0) .. "00000" .. ue(0) }, { "intra", "000" }, { "palette", "0" },
  { "ibc", "0" }, { "ladf", "0" }, { "scaling_lists", "0" }, { "quantization", "00" },
  { "boundaries", "0" }, { "hrd", "0" }, { "vui", "0 0" }, { "extension", "0" },
}

local PPS = {
  { "ids", "000000 0000" }, { "mixed", "0" }, { "size", ue(8, 8) }, { "window", "0" },
  { "scaling_window", "0" }, { "output", "1" }, { "partition", "1 0" },
  { "inter", "0" .. ue(0, 0) .. "0000" }, { "qp", vvc.se(0) .. "0" }, { "chroma", "0" },
  { "deblocking", "1 0 1" }, { "in_ph", "" }, { "extensions", "000" },
}

function vvc.sps(changes)
  return vvc.nal("SPS", vvc.rbsp(joined(SPS, changes)))
end

function vvc.pps(changes)
  return vvc.nal("PPS", vvc.rbsp(joined(PPS, changes)))
end

-- One picture, whose header stands `apart` or in its slice. The table also has its `type`, its
-- `poc`, its slice `data`, and a `prefix` to put before its slice header.
function vvc.picture(picture)
  local type = picture.type or "IDR"
  local starts = type == "IDR" or type == "CRA" or type == "GDR"
  local header = joined({
    { "kind", type == "GDR" and "101" or starts and "100" or "00" }, { "inter", "0" },
    { "pps", ue(0) }, { "lsb", u(4, picture.poc or 0) },
    { "recovery", type == "GDR" and ue(0) or "" }, { "tools", "" }, { "output", "1" },
    { "ph_end", "" },
  }, picture)
  local slice = joined({
    { "sh_start", "" }, { "discard", starts and "0" or "" }, { "sh_tools", "" },
    { "lists", type == "IDR" and "" or ue(0, 0) }, { "qp", vvc.se(0) }, { "sh_end", "" },
  }, picture)
  local function nal(name, payload)
    return vvc.nal(name, payload, picture.layer, picture.temporal_id)
  end
  local payload = vvc.rbsp(picture.apart and "0" .. slice or "1" .. header .. slice)
  return (picture.apart and nal("PH", vvc.rbsp(header)) or "")
    .. nal(picture.prefix and "UNSPECIFIED" or type,
      (picture.prefix or "") .. payload .. (picture.data or "\128"))
end

return vvc
