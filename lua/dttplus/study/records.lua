-- The tables that record a run, as `dtt.report` takes them.
local dtt = require "dttplus"
local lists = require "dttplus.study.lists"
local measured = require "dttplus.study.measured"
local words = require "dttplus.study.words"

local records = {}

---@param study dttplus.Study
---@return table
function records.run(study)
  local machine = dtt.configure()
  return { caption = "The run.", columns = { "What", "Value" }, rows = {
    { "Version", "dttplus " .. dtt.version },
    { "Anchor", 'preset "basic", without a model' },
    { "Options", study.settings.summary },
    { "Training pictures", study.inputs.origins.train },
    { "Test pictures", study.inputs.origins.test },
    { "Time in all stages", ("%d s, last with threads=%d and simd=%s")
      :format(study.stages.seconds, machine.threads, machine.simd) },
  } }
end

---@param study dttplus.Study
---@return table
function records.weights(study)
  local columns, graphs = { "Mode" }, {}
  for _, side in ipairs(study.sides) do
    graphs[side] = measured.graphs(study, side)
    columns = lists.join(columns, { "Row " .. words.size(side), "Column " .. words.size(side) })
  end
  return { caption = "The weight α/β of every mode.", columns = columns,
    rows = lists.collect(lists.MODES, function(mode)
      local row = { mode }
      for _, side in ipairs(study.sides) do
        local own = graphs[side][mode]
        row = lists.join(row,
          own and { own.row.weight + 0.0, own.column.weight + 0.0 } or { {}, {} })
      end
      return row
    end) }
end

---@param study dttplus.Study
---@return table
function records.blocks(study)
  local columns, counts = { "Mode" }, {}
  for _, role in ipairs { "Train", "Test" } do
    for _, side in ipairs(study.sides) do
      columns[#columns + 1] = role .. " " .. words.size(side)
      counts[#counts + 1] = role == "Test"
        and measured.blocks(study.test, side, study.test_samples[side])
        or measured.blocks(study.train, side, study.settings.samples)
    end
  end
  return { caption = "Blocks of each mode that trained the paper's models, and that tested all.",
    columns = columns, rows = lists.collect(lists.MODES, function(mode, i)
      return lists.join({ mode }, lists.collect(counts, function(list) return list[i] end))
    end) }
end

---Warnings that differ only in their numbers share a row.
---@param study dttplus.Study
---@return table? nil if there were none
function records.warnings(study)
  local rows, row_of = {}, {}
  for _, warning in ipairs(study.stages.warnings) do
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

---@param study dttplus.Study
---@return table? nil for generated pictures
function records.pictures(study)
  return study.inputs.pictures[1] and { caption = "The pictures, with a hash of their luma.",
    columns = { "Picture", "Use", "Size", "Hash" },
    rows = lists.collect(study.inputs.pictures, function(picture)
      return { picture.name, picture.role, picture.size, picture.hash }
    end) }
end

return records
