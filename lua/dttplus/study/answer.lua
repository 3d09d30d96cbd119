-- The paragraphs that open the page. Their numbers and their verdict on the paper are measured.
local lists = require "dttplus.study.lists"
local measured = require "dttplus.study.measured"
local published = require "dttplus.study.published"
local words = require "dttplus.study.words"

local answer = {}

local ANCHOR = "The anchor is VVC's basic tool set: luma, the quadtree, 67 modes and the five MTS "
  .. "transforms. Most of a gain against it does not survive in a full encoder."

---@param study dttplus.Study
---@param name string
---@param bits? "free"
---@return string such as "−0.14, −0.09 and −0.09 %"
function answer.on_blocks(study, name, bits)
  return words.series(lists.collect(study.sides, function(side)
    return words.signed(measured.figures(study, name, side, bits).bd_rate)
  end)) .. "\u{A0}%"
end

---@param study dttplus.Study
---@param name string
---@return string
local function on_pictures(study, name)
  return words.signed(study.entries[name].pictures.bd_rate) .. "\u{A0}%"
end

---@param study dttplus.Study
---@param findings dttplus.Finding[]
---@return string
local function verdict(study, findings)
  local reached = lists.collect(study.sides, function(side)
    return measured.figures(study, "int", side).bd_rate < -3 and side or nil
  end)
  local counts = { holds = 0, fails = 0, open = 0 }
  for _, finding in ipairs(findings) do counts[finding.verdict] = counts[finding.verdict] + 1 end
  return ("The published saving of 3\u{A0}%% is %s. Of the paper's %d findings, %d held and %d "
    .. "did not%s."):format(reached[1] and "reached at " .. words.sizes(reached)
      or "not reached on these pictures", #findings, counts.holds, counts.fails,
    counts.open > 0 and ("; %d had too little data"):format(counts.open) or "")
end

---@param study dttplus.Study
---@return string[] paragraphs on the warnings that make the figures unfit to quote
local function cautions(study)
  local list, seen = {}, {}
  for _, warning in ipairs(study.stages.warnings) do
    local kind = warning:match("^training and test share") or warning:match("^JPEG")
    if kind and not seen[kind] then
      list[#list + 1], seen[kind] = "Caution: " .. warning .. ".", true
    end
  end
  return list
end

---@param study dttplus.Study
---@return string? reason why this run cannot judge the paper, or nil if it can
function answer.doubt(study)
  return study.settings.quick and "This is a quick run, with few blocks and no tuning of the search"
    or study.inputs.generated and "These are generated scenes, which say little about photographs"
    or study.settings.has_few_blocks and "This run has no more blocks than a quick one" or nil
end

---@param study dttplus.Study
---@param findings dttplus.Finding[]
---@return string[]
function answer.paragraphs(study, findings)
  local doubt = answer.doubt(study)
  local also = study.settings.quick and study.inputs.generated and ", on generated scenes" or ""
  return lists.join({
    doubt and ("%s%s. Its figures are rough, and it gives no verdict on the paper.")
      :format(doubt, also) or verdict(study, findings),
    ("INT-DTT+ has a BD-rate of %s on %s blocks, where the paper reports %s\u{A0}%%, and of %s on "
      .. "whole pictures. A search among integer kernels, with 16 candidates a mode, has %s, and "
      .. "%s on whole pictures."):format(answer.on_blocks(study, "int"),
      words.sizes(study.sides), words.series(lists.collect(study.sides, function(side)
        return words.signed(published.by_size[side].int)
      end)), on_pictures(study, "int"), answer.on_blocks(study, "search-16"),
      on_pictures(study, "search-16")),
    ANCHOR,
  }, cautions(study))
end

return answer
