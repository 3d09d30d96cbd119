-- The study's tables, as `dtt.report` takes them.
local dtt = require "dttplus"
local published = require "study.published"
local read = require "study.read"
local util = require "study.util"

local tables = {}

local TRIO, TRIO_LABELS = { "klt", "dtt", "int" }, { "sep-KLT", "DTT+", "INT-DTT+" }
local VERDICTS = { holds = "Holds", fails = "Does not hold", open = "Too little data" }
local MARKS = { [true] = "✓ ", [false] = "✗ " }

---@param figures table with `bd_rate` and `interval`
---@param reference? number
---@return table cell
local function gain(figures, reference)
  return { value = figures.bd_rate, interval = figures.interval, reference = reference }
end

---@param spread { min: number, median: number, max: number }
---@return table cell
local function range(spread)
  local varies = spread.min < spread.max
  return { value = spread.median, interval = varies and { spread.min, spread.max } or nil }
end

---@param study study.Study
---@param suffix string
---@param side integer
---@param references? table<string, number>
---@return table[] cells
local function trio(study, suffix, side, references)
  return util.map(TRIO, function(name)
    return gain(read.figures(study, name .. suffix, side), references and references[name])
  end)
end

---@param study study.Study
---@param names string[]
---@param bits "counted"|"free"
---@param caption string
---@param with_pictures? boolean
---@return table
function tables.gains(study, names, bits, caption, with_pictures)
  return { caption = caption, reference = "paper",
    columns = util.join({ "Added to MTS" }, util.map(study.sides, util.size),
      { with_pictures and "Whole pictures" or nil }),
    rows = util.map(names, function(name)
      local entry = study.entries[name]
      return util.join({ entry.label }, util.map(study.sides, function(side)
        return gain(read.figures(study, name, side, bits), published.by_size[side][name])
      end), { with_pictures and gain(entry.pictures or {}) or nil })
    end) }
end

---@param findings study.Finding[]
---@return table
function tables.findings(findings)
  return { caption = "A finding holds if every one of its checks (✓) passes.",
    columns = { "Finding", "Verdict", "Criterion", "Measured" },
    rows = util.map(findings, function(finding)
      return { finding.claim, VERDICTS[finding.verdict], finding.criterion,
        table.concat(util.map(finding.checks, function(check)
          return (MARKS[check.passes] or "? ") .. check.text
        end), "\n") }
    end) }
end

---@param study study.Study
---@return table
function tables.training_size(study)
  return { caption = "BD-rate (%) at 8×8 by the most training blocks a mode. The last column is "
      .. "what the modes really had: the median, least and most.", reference = "paper",
    columns = util.join({ "Samples" }, TRIO_LABELS, { "Real blocks" }),
    rows = util.map(study.training_sizes, function(samples)
      return util.join({ samples },
        trio(study, "-samples-" .. samples, 8, published.by_samples[samples]),
        { range(util.spread(read.blocks(study.train, 8, samples))) })
    end) }
end

---@param study study.Study
---@return table
function tables.block_size(study)
  return { caption = ("BD-rate (%%) by block size, from up to %d training blocks a mode. The paper "
      .. "had 2000."):format(study.settings.samples), reference = "paper",
    columns = util.join({ "Size" }, TRIO_LABELS, { "Real blocks" }),
    rows = util.map(study.sides, function(side)
      return util.join({ util.size(side) }, trio(study, "", side, published.by_size[side]),
        { range(util.spread(read.blocks(study.train, side, study.settings.samples))) })
    end) }
end

---@param study study.Study
---@return table
function tables.clusters(study)
  local rows = util.map(study.clusters, function(k)
    return util.join({ k }, trio(study, "-clusters-" .. k, 8, published.by_clusters[k]),
      { gain(read.figures(study, "angle-clusters-" .. k, 8)) })
  end)
  rows[#rows + 1] = util.join({ "None" }, trio(study, "", 8, published.by_size[8]), { {} })
  return { caption = "BD-rate (%) at 8×8 by the number of clusters. DTT+ and INT-DTT+ are "
      .. "clustered by their weights, and sep-KLT by angle. Each cluster learns again from its "
      .. "modes' blocks.", reference = "paper",
    columns = util.join({ "Clusters" }, TRIO_LABELS, { "DTT+ by angle" }), rows = rows }
end

---@param study study.Study
---@return table
function tables.memory(study)
  local rows = util.map(study.clusters, function(k)
    return util.join({ k .. " clusters" }, util.map(study.sides, function(side)
      return { value = read.cost(study, "int-clusters-" .. k, side).bits,
        reference = published.bits[side][k] }
    end))
  end)
  rows[#rows + 1] = util.join({ "One sep-KLT" }, util.map(study.sides, function(side)
    return { value = read.klt_bits(side), reference = published.bits[side].klt }
  end))
  local implied = util.map({ 8, 16, 32 }, function(side)
    return ("%.0f"):format(100 - 100 * published.bits[side][6] / (6 * published.bits[side].klt))
  end)
  return { caption = ("Bits that store INT-DTT+, with the positions of sparse entries and the "
      .. "table of modes. The paper's text gives savings of 66, 82 and 94 %% without a number of "
      .. "clusters; its own table gives %s %% at six."):format(util.series(implied)),
    reference = "paper", columns = util.join({ "Kernels" }, util.map(study.sides, util.size)),
    rows = rows }
end

---@param study study.Study
---@param names string[]
---@return table
function tables.costs(study, names)
  local rows = {}
  for _, name in ipairs(names) do
    rows[#rows + 1] = util.join({ study.entries[name].label }, util.map(study.sides, function(side)
      return range(read.cost(study, name, side).multiplies)
    end), util.map(study.sides, function(side) return read.cost(study, name, side).bits end))
  end
  ---@param noun string
  ---@return string[]
  local function headings(noun)
    return util.map(study.sides, function(side) return noun .. ", " .. util.size(side) end)
  end
  return { caption = ("Multiplies of a 1-D kernel (median, least and most), and bits for all the "
      .. "modes. INT-DTT+ and the search count the transition alone. The DCT-2 takes %s "
      .. "multiplies."):format(util.series(util.map(study.sides, function(side)
        return dtt.kernel("dct2", side):cost().multiplies
      end))),
    columns = util.join({ "Model" }, headings("Multiplies"), headings("Bits")), rows = rows }
end

---@param study study.Study
---@param names string[]
---@return table
function tables.whole_pictures(study, names)
  return { caption = "The mean over pictures. Times are processor time over the anchor's.",
    columns = { "Added to MTS", "BD-rate (%)", "Encode time", "Decode time" },
    rows = util.map(names, function(name)
      local comparison = study.entries[name].pictures
      return { study.entries[name].label, gain(comparison), { value = comparison.encode_time },
        { value = comparison.decode_time } }
    end) }
end

---@param study study.Study
---@param names string[]
---@return table
function tables.each_picture(study, names)
  local lists = util.map(names, function(name) return study.entries[name].pictures.pictures end)
  return { caption = "BD-rate (%) of each test picture.",
    columns = util.join({ "Picture" }, util.map(names, function(name)
      return study.entries[name].label
    end)),
    rows = util.map(lists[1], function(picture, i)
      return util.join({ picture.name }, util.map(lists, function(list) return gain(list[i]) end))
    end) }
end

---@param study study.Study
---@return table
function tables.blocks(study)
  local columns, lists = { "Mode" }, {}
  for _, role in ipairs { "Train", "Test" } do
    for _, side in ipairs(study.sides) do
      columns[#columns + 1] = role .. " " .. util.size(side)
      lists[#lists + 1] = role == "Test" and read.blocks(study.test, side, study.test_samples[side])
        or read.blocks(study.train, side, study.settings.samples)
    end
  end
  return { caption = "Blocks of each mode that trained the paper's models, and that tested all.",
    columns = columns, rows = util.map(util.MODES, function(mode, i)
      return util.join({ mode }, util.map(lists, function(list) return list[i] end))
    end) }
end

---Warnings that differ only in their numbers share a row.
---@param study study.Study
---@return table? nil if there were none
function tables.warnings(study)
  local rows, row_of = {}, {}
  for _, warning in ipairs(study.store.warnings) do
    local kind = warning:gsub("such as .*", ""):gsub("[%d.]+", ""):gsub("s%f[%A]", "")
    if not row_of[kind] then
      row_of[kind] = { warning, 0 }
      rows[#rows + 1] = row_of[kind]
    end
    row_of[kind][2] = row_of[kind][2] + 1
  end
  return rows[1] and { caption = "The library's warnings: the first of each kind. "
    .. "stages/journal.txt has them all.", columns = { "Warning", "Stages" }, rows = rows }
end

---@param study study.Study
---@return table? nil for generated pictures
function tables.files(study)
  return study.inputs.files[1] and { caption = "The input files, with the CRC that cksum gives.",
    columns = { "File", "Use", "Bytes", "CRC" },
    rows = util.map(study.inputs.files, function(file)
      return { file.name, file.role, file.bytes, file.checksum }
    end) }
end

return tables
