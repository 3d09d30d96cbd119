-- The tables of the study's results, as `dtt.report` takes them.
local dtt = require "dttplus"
local lists = require "dttplus.study.lists"
local measured = require "dttplus.study.measured"
local published = require "dttplus.study.published"
local statistics = require "dttplus.study.statistics"
local words = require "dttplus.study.words"

local tables = {}

local METHODS, METHOD_LABELS = { "klt", "dtt", "int" }, { "sep-KLT", "DTT+", "INT-DTT+" }
local VERDICTS = { holds = "Holds", fails = "Does not hold", open = "Too little data" }
local MARKS = { [true] = "✓ ", [false] = "✗ " }

---@param figures table with `bd_rate` and `interval`
---@param reference? number
---@return table cell
local function gain(figures, reference)
  return { value = figures.bd_rate, interval = figures.interval, reference = reference,
    signed = true }
end

---@param spread { min: number, median: number, max: number }
---@return table cell
local function range(spread)
  local varies = spread.min < spread.max
  return { value = spread.median, interval = varies and { spread.min, spread.max } or nil }
end

---@param study dttplus.Study
---@param suffix string
---@param side integer
---@param references? table<string, number>
---@return table[] cells
local function paper_methods(study, suffix, side, references)
  return lists.collect(METHODS, function(name)
    return gain(measured.figures(study, name .. suffix, side), references and references[name])
  end)
end

---@param study dttplus.Study
---@param names string[]
---@param bits "counted"|"free"
---@param caption string
---@return table
function tables.gains(study, names, bits, caption)
  local with_pictures = bits == "counted"
  return { caption = caption, reference = "paper",
    columns = lists.join({ "Added to the anchor" }, lists.collect(study.sides, words.size),
      { with_pictures and "Whole pictures" or nil }),
    rows = lists.collect(names, function(name)
      local entry = study.entries[name]
      return lists.join({ entry.label }, lists.collect(study.sides, function(side)
        return gain(measured.figures(study, name, side, bits),
          with_pictures and published.by_size[side][name] or nil)
      end), { with_pictures and gain(entry.pictures or {}) or nil })
    end) }
end

---@param findings dttplus.Finding[]
---@param is_judged boolean whether the run is fit to give verdicts
---@return table
function tables.findings(findings, is_judged)
  return { caption = is_judged and "A finding holds if every one of its checks (✓) passes."
      or "The criteria, and what this run measured. Only a full run on real pictures judges them.",
    columns = { "Finding", "Verdict", "Criterion", "Measured" },
    rows = lists.collect(findings, function(finding)
      return { finding.claim, is_judged and VERDICTS[finding.verdict] or "Not judged",
        finding.criterion, table.concat(lists.collect(finding.checks, function(check)
          return (not is_judged and "" or MARKS[check.passes] or "? ") .. check.text
        end), "\n") }
    end) }
end

---@param study dttplus.Study
---@return table
function tables.training_size(study)
  return { caption = "BD-rate (%) at 8×8 by the most training blocks a mode. The last column is "
      .. "what the modes really had: the median, least and most.", reference = "paper",
    columns = lists.join({ "Samples" }, METHOD_LABELS, { "Real blocks" }),
    rows = lists.collect(study.training_sizes, function(samples)
      return lists.join({ samples },
        paper_methods(study, "-samples-" .. samples, 8, published.by_samples[samples]),
        { range(statistics.spread(measured.blocks(study.train, 8, samples))) })
    end) }
end

---@param study dttplus.Study
---@return table
function tables.clusters(study)
  local rows = lists.collect(study.clusters, function(k)
    return lists.join({ k }, paper_methods(study, "-clusters-" .. k, 8, published.by_clusters[k]),
      { gain(measured.figures(study, "angle-clusters-" .. k, 8)) })
  end)
  return { caption = "BD-rate (%) at 8×8 by the number of clusters. DTT+ and INT-DTT+ are "
      .. "clustered by their weights, and sep-KLT by angle. Each cluster learns again from its "
      .. "modes' blocks.", reference = "paper",
    columns = lists.join({ "Clusters" }, METHOD_LABELS, { "DTT+ by angle" }), rows = rows }
end

---@param study dttplus.Study
---@return table
function tables.memory(study)
  local rows = lists.collect(study.clusters, function(k)
    return lists.join({ k .. " clusters" }, lists.collect(study.sides, function(side)
      return { value = measured.cost(study, "int-clusters-" .. k, side).bits,
        reference = published.bits[side][k] }
    end))
  end)
  rows[#rows + 1] = lists.join({ "One sep-KLT" }, lists.collect(study.sides, function(side)
    return { value = measured.klt_bits(side), reference = published.bits[side].klt }
  end))
  local implied = lists.collect({ 8, 16, 32 }, function(side)
    return ("%.0f"):format(100 - 100 * published.bits[side][6] / (6 * published.bits[side].klt))
  end)
  return { caption = ("Bits that store INT-DTT+, with the positions of sparse entries and the "
      .. "table of modes. The paper's text gives savings of 66, 82 and 94 %% without a number of "
      .. "clusters; its own table gives %s %% at six."):format(words.series(implied)),
    reference = "paper", rows = rows,
    columns = lists.join({ "Kernels" }, lists.collect(study.sides, words.size)) }
end

---@param study dttplus.Study
---@param names string[]
---@return table
function tables.costs(study, names)
  local rows = {}
  for _, name in ipairs(names) do
    local costs =
      lists.collect(study.sides, function(side) return measured.cost(study, name, side) end)
    rows[#rows + 1] = lists.join({ study.entries[name].label },
      lists.collect(costs, function(cost) return range(cost.multiplies) end),
      lists.collect(costs, function(cost) return cost.bits end))
  end
  ---@param noun string
  ---@return string[]
  local function headings(noun)
    return lists.collect(study.sides, function(side) return noun .. ", " .. words.size(side) end)
  end
  return { caption = ("Multiplies of a 1-D kernel (median, least and most), and bits for all the "
      .. "modes. INT-DTT+ and the search count the transition alone. The DCT-2 takes %s "
      .. "multiplies."):format(words.series(lists.collect(study.sides, function(side)
        return dtt.kernel("dct2", side):cost().multiplies
      end))),
    columns = lists.join({ "Model" }, headings("Multiplies"), headings("Bits")), rows = rows }
end

---@param study dttplus.Study
---@param names string[]
---@return table
function tables.whole_pictures(study, names)
  return { caption = "BD-rate (%) of single pictures, and processor time over the anchor's.",
    columns = { "Added to the anchor", "Best", "Worst", "Encode time", "Decode time" },
    rows = lists.collect(names, function(name)
      local comparison = study.entries[name].pictures
      local spread = statistics.spread(lists.collect(comparison.pictures, function(picture)
        return picture.bd_rate
      end))
      return { study.entries[name].label, gain { bd_rate = spread.min },
        gain { bd_rate = spread.max }, { value = comparison.encode_time },
        { value = comparison.decode_time } }
    end) }
end

---@param study dttplus.Study
---@param names string[]
---@return table
function tables.each_picture(study, names)
  local columns =
    lists.collect(names, function(name) return study.entries[name].pictures.pictures end)
  return { caption = "BD-rate (%) of each test picture.",
    columns = lists.join({ "Picture" }, lists.collect(names, function(name)
      return study.entries[name].label
    end)),
    rows = lists.collect(columns[1], function(picture, i)
      return lists.join({ picture.name },
        lists.collect(columns, function(column) return gain(column[i]) end))
    end) }
end

return tables
