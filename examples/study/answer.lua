-- The paragraphs that open the page. Every number and every verdict in them is measured.
local published = require "study.published"
local read = require "study.read"
local util = require "study.util"

---@param study study.Study
---@param name string
---@param bits? "free"
---@return string such as "−0.14, −0.09 and −0.09 %"
local function gains(study, name, bits)
  return util.series(util.map(study.sides, function(side)
    return util.signed(read.figures(study, name, side, bits).bd_rate)
  end)) .. "\u{A0}%"
end

---@param study study.Study
---@param name string
---@return string
local function on_pictures(study, name)
  local comparison = study.entries[name].pictures
  local interval = comparison.interval
  return util.signed(comparison.bd_rate) .. "\u{A0}%" .. (interval
    and (" (%s to %s)"):format(util.signed(interval[1]), util.signed(interval[2])) or "")
end

---@param study study.Study
---@return string
local function on_the_paper(study)
  local reached = util.map(study.sides, function(side)
    return read.figures(study, "int", side).bd_rate < -3 and util.size(side) or nil
  end)
  return ("%s. With every bit counted, the paper's INT-DTT+ has a BD-rate of %s on %s blocks, "
    .. "where the paper reports %s\u{A0}%%; negative is a saving. Without the index bits it has "
    .. "%s.")
    :format(reached[1] and "The published saving of 3\u{A0}% is reached at " .. util.series(reached)
      or "The published saving of 3\u{A0}% is not reached on these pictures", gains(study, "int"),
      util.series(util.map(study.sides, util.size)),
      util.series(util.map(study.sides, function(side)
        return util.signed(published.by_size[side].int)
      end)), gains(study, "int", "free"))
end

---@param study study.Study
---@return string
local function on_the_search(study)
  local unearned = util.map(study.sides, function(side)
    return read.figures(study, "dst7-tree-16", side).bd_rate < 0 and util.size(side) or nil
  end)
  return ("A search among integer kernels, with 16 candidates a mode, has %s. The same index code "
    .. "with 16 copies of DST-7 has %s, so %s."):format(gains(study, "search-16"),
    gains(study, "dst7-tree-16"), unearned[1]
      and ("at %s that much of the gain is not the transforms'"):format(util.series(unearned))
      or "none of the gain comes from that code")
end

---@param findings study.Finding[]
---@return string
local function on_findings(findings)
  local counts = { holds = 0, fails = 0, open = 0 }
  for _, finding in ipairs(findings) do counts[finding.verdict] = counts[finding.verdict] + 1 end
  return ("Of the paper's %d findings, %d held and %d did not%s."):format(#findings, counts.holds,
    counts.fails, counts.open > 0 and ("; %d had too little data"):format(counts.open) or "")
end

---@param study study.Study
---@return string[] paragraphs on whatever makes the figures unfit to quote
local function cautions(study)
  local list, seen = {}, {}
  if study.inputs.generated then
    list[#list + 1] = "No pictures were given, so these come from dtt.scene. Gains on them say "
      .. "little about photographs."
  end
  if study.settings.quick then
    list[#list + 1] = "This is a quick run, with few blocks and no tuning of the search's kernels."
  end
  for _, warning in ipairs(study.store.warnings) do
    local kind = warning:match("^training and test share") or warning:match("^JPEG")
    if kind and not seen[kind] then list[#list + 1], seen[kind] = warning .. ".", true end
  end
  return util.map(list, function(sentence) return "Caution: " .. sentence end)
end

---@param study study.Study
---@param findings study.Finding[]
---@return string[]
return function(study, findings)
  return util.join({
    on_the_paper(study),
    on_the_search(study),
    ("On whole pictures INT-DTT+ has %s, and the search %s. %s")
      :format(on_pictures(study, "int"), on_pictures(study, "search-16"), on_findings(findings)),
  }, cautions(study))
end
