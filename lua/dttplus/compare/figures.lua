-- From the bits, errors and times of each picture to BD-rates, time ratios and their means.
local core = require "dttplus.core"
local curves = require "dttplus.measure.curves"
local plain = require "dttplus.base.plain"
local sides = require "dttplus.compare.sides"

---@class dttplus.Doubt
---@field name string
---@field bd_rate? number
---@field doubt string

---@class dttplus.Row some frames that are measured together
---@field figures table as users see them
---@field pictures dttplus.ComparedPicture[]
---@field doubts table<string, dttplus.Doubt> by the plane's suffix
---@field frames? dttplus.Row[] of a sequence, each on its own

local figures = {}

-- Each plane's fields end in its suffix: `bd_rate`, `bd_rate_u`, `psnr_v`.
figures.PLANES = { "", "_u", "_v" }

---@param data dttplus.ComparisonData
---@param picture dttplus.ComparedPicture
---@param side string
---@param q integer
---@param plane string
---@return number decibels
local function psnr_of(data, picture, side, q, plane)
  local samples = plane == "" and picture.width * picture.height
    or ((picture.width + 1) // 2) * ((picture.height + 1) // 2)
  return curves.psnr(picture[side][q]["error" .. plane], samples,
    data[side].preset == "basic" and picture.depth or 10,
    sides.follow_jvet(data) and "jvet" or "full")
end

---One frame without error, such as a black one, would make a whole sequence's PSNR infinite. It is
---left out at every point of both curves alike.
---@param pictures dttplus.ComparedPicture[]
---@param plane string
---@return dttplus.ComparedPicture[] those whose PSNR is averaged
local function lossy_frames(pictures, plane)
  local lossy = {}
  for _, picture in ipairs(pictures) do
    local least, field = math.huge, "error" .. plane
    for q = 1, #picture.anchor do
      least = math.min(least, picture.anchor[q][field], picture.test[q][field])
    end
    lossy[#lossy + 1] = least > 0 and picture or nil
  end
  return lossy[1] and lossy or pictures
end

---@param pictures dttplus.ComparedPicture[]
---@param side string
---@param q integer
---@param field string
---@return number
local function total(pictures, side, q, field)
  local sum = 0
  for _, picture in ipairs(pictures) do sum = sum + picture[side][q][field] end
  return math.tointeger(sum) or sum
end

---JVET takes the geometric mean over sequences and QPs. Release 1 divides the sums.
---@param data dttplus.ComparisonData
---@param rows dttplus.Row[]
---@param field string
---@return number? ratio of the test's time to the anchor's
local function time_ratio(data, rows, field)
  local anchors, tests, logs, count = 0, 0, 0, 0
  for _, row in ipairs(rows) do
    for q = 1, #data.qps do
      local anchor = total(row.pictures, "anchor", q, field)
      local test = total(row.pictures, "test", q, field)
      anchors, tests = anchors + anchor, tests + test
      if anchor > 0 and test > 0 then logs, count = logs + math.log(test / anchor), count + 1 end
    end
  end
  if sides.follow_jvet(data) then return count > 0 and math.exp(logs / count) or nil end
  return anchors > 0 and tests / anchors or nil
end

---@param data dttplus.ComparisonData
---@param rows dttplus.Row[]
---@param own table gets the ratios
local function add_times(data, rows, own)
  own.encode_time = time_ratio(data, rows, "encode_seconds")
  own.decode_time = time_ratio(data, rows, "decode_seconds")
end

---@param data dttplus.ComparisonData
---@param row dttplus.Row gets the plane's PSNRs and its BD-rate
---@param plane string
local function add_plane(data, row, plane)
  local own, counted, curve = row.figures, lossy_frames(row.pictures, plane), {}
  for _, side in ipairs(sides.NAMES) do
    curve[side] = plain.map(own[side], function(point, q)
      local sum = 0
      for _, picture in ipairs(counted) do sum = sum + psnr_of(data, picture, side, q, plane) end
      point["psnr" .. plane] = sum / #counted
      return { qp = point.qp, rate = point.rate, psnr = sum / #counted }
    end)
  end
  local bd_rate, doubt = curves.bd_rate(curve.anchor, curve.test)
  own["bd_rate" .. plane] = bd_rate
  row.doubts[plane] = doubt and { name = own.name, bd_rate = bd_rate, doubt = doubt }
end

---@param data dttplus.ComparisonData
---@param name string
---@param pictures dttplus.ComparedPicture[]
---@return dttplus.Row
local function row_of(data, name, pictures)
  local row = { figures = { name = name }, pictures = pictures, doubts = {} }
  for _, side in ipairs(sides.NAMES) do
    row.figures[side] = plain.map(data.qps, function(qp, q)
      return { qp = qp, rate = total(pictures, side, q, "bits") }
    end)
  end
  for _, plane in ipairs(figures.PLANES) do
    if pictures[1].anchor[1]["error" .. plane] then add_plane(data, row, plane) end
  end
  add_times(data, { row }, row.figures)
  return row
end

---@generic T
---@param list T[]
---@param name_of fun(item: T): string?
---@return { name: string, members: T[] }[] groups in order of first appearance
local function grouped(list, name_of)
  local groups, by_name = {}, {}
  for _, item in ipairs(list) do
    local name = name_of(item)
    if name and not by_name[name] then
      by_name[name] = { name = name, members = {} }
      groups[#groups + 1] = by_name[name]
    end
    if name then table.insert(by_name[name].members, item) end
  end
  return groups
end

---@param data dttplus.ComparisonData
---@param name string
---@param frames dttplus.Row[]
---@return dttplus.Row
local function sequence_of(data, name, frames)
  local row = row_of(data, name, plain.map(frames, function(each) return each.pictures[1] end))
  local own, first = row.figures, row.pictures[1]
  row.frames = frames
  own.class, own.frames, own.frame_rate = first.class, #frames, first.frame_rate
  own.width, own.height = first.width, first.height
  -- As in JVET's software, a coded frame stands for the time until the next coded one.
  local seconds = first.frame_rate and #frames * data.every / first.frame_rate
  for _, side in ipairs(sides.NAMES) do
    for _, point in ipairs(own[side]) do point.kbps = seconds and point.rate / seconds / 1000 end
  end
  return row
end

---JVET averages the BD-rates of sequences, and release 1 those of their frames.
---@param data dttplus.ComparisonData
---@param sequence dttplus.Row
---@return dttplus.Row[] rows that it adds to a mean
local function terms_of(data, sequence)
  return sides.follow_jvet(data) and { sequence } or sequence.frames
end

---@param data dttplus.ComparisonData
---@param sequences dttplus.Row[]
---@return table means
local function means_of(data, sequences)
  local means = {}
  for _, plane in ipairs(figures.PLANES) do
    local values, weights, sum, count = {}, {}, 0, 0
    for _, sequence in ipairs(sequences) do
      local own_sum, own_count = 0, 0
      for _, term in ipairs(terms_of(data, sequence)) do
        local value = term.figures["bd_rate" .. plane]
        if value then own_sum, own_count = own_sum + value, own_count + 1 end
      end
      if own_count > 0 then
        values[#values + 1], weights[#weights + 1] = own_sum / own_count, own_count
      end
      sum, count = sum + own_sum, count + own_count
    end
    if count > 0 then
      means["bd_rate" .. plane] = sum / count
      means["interval" .. plane] = core.interval_of_mean(values, weights)
    end
  end
  add_times(data, sequences, means)
  return means
end

---@param data dttplus.ComparisonData
---@param sequences dttplus.Row[]
---@return table<string, dttplus.Doubt[]> by the plane's suffix
local function doubts_of(data, sequences)
  local doubts = {}
  for _, plane in ipairs(figures.PLANES) do
    doubts[plane] = {}
    for _, sequence in ipairs(sequences) do
      for _, term in ipairs(terms_of(data, sequence)) do
        doubts[plane][#doubts[plane] + 1] = term.doubts[plane]
      end
    end
  end
  return doubts
end

---@param rows dttplus.Row[]
---@return table[]
local function public(rows)
  return plain.map(rows, function(row) return row.figures end)
end

---@param data dttplus.ComparisonData
---@return table fields of the comparison
---@return table<string, dttplus.Doubt[]> doubts about the mean of each plane
function figures.of(data)
  local frames = plain.map(data.pictures, function(picture)
    return row_of(data, picture.name, { picture })
  end)
  local sequences = plain.map(grouped(frames, function(row) return row.pictures[1].sequence end),
    function(group) return sequence_of(data, group.name, group.members) end)
  local fields = means_of(data, sequences)
  fields.pictures, fields.sequences = public(frames), public(sequences)
  fields.classes = plain.map(grouped(sequences, function(row) return row.figures.class end),
    function(group)
      local means = means_of(data, group.members)
      means.name = group.name
      return means
    end)
  return fields, doubts_of(data, sequences)
end

return figures
