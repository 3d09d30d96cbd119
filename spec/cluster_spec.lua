local coding = require "spec.support.coding"
local dtt = require "dttplus"
local lfs = require "lfs"
local support = require "spec.support"

local quote = support.quote

-- Stands in for Lua. The worker that VICTIM names kills itself, by its own id, once it has done its
-- work and before it saves any.
local DOOMED_LUA = [[
#!/bin/sh
[ "${2-} ${3-}" = "$VICTIM" ] || exec "$REAL_LUA" "$@"
exec "$REAL_LUA" -e "local dtt = require 'dttplus'; local work = dtt.$2
  function dtt.$2(...) work(...); os.execute('kill -KILL $$') end" "$@"
]]

local SETTINGS = {
  SHARDS = "3", THREADS = "1", PARALLEL = "--jobs 2",
  EXTRACT_OPTIONS = "sizes = { 4, 8 }, samples = 6",
  TRAIN_OPTIONS = "samples = 4, rounds = 1, kernels = 4, candidates = 2",
  COMPARE_OPTIONS = "qps = { 24, 34 }",
}

local function save_scenes(folder, first, last)
  assert(lfs.mkdir(folder))
  for seed = first, last do
    local scene = dtt.scene { width = 48, height = 32, seed = seed }
    scene:save(("%s/it's %d.png"):format(folder, seed))
  end
  return folder
end

local function without_times(json)
  local rest, count = json:gsub('(_seconds"%s*:%s*)[^,}%s]+', "%1")
  assert.is_true(count > 0)
  return rest
end

-- What the workers said that they did afresh, such as "extract 2, extract merge".
local function work_in(output)
  local jobs = {}
  for job in output:gmatch("(%a+ %w+): done\n") do jobs[#jobs + 1] = job end
  table.sort(jobs)
  return table.concat(jobs, ", ")
end

describe("the driver for GNU parallel", function()
  local root, work, train, test, lua

  local function drive(changes)
    local words = { "REAL_LUA=\"$LUA\"", "LUA=" .. quote(lua), "PARALLEL_HOME=" .. quote(root) }
    for _, settings in ipairs { SETTINGS, changes or {} } do
      for name, value in pairs(settings) do words[#words + 1] = name .. "=" .. quote(value) end
    end
    return support.run(("env %s examples/cluster/parallel.sh %s %s %s")
      :format(table.concat(words, " "), quote(work), quote(train), quote(test)))
  end

  setup(function()
    root = support.folder()
    local awkward = root .. "/a 'b' \"c\" $(d) {} %s *"
    assert(lfs.mkdir(awkward))
    work, lua = awkward .. "/work", support.write(awkward .. "/lua", DOOMED_LUA)
    train, test = save_scenes(awkward .. "/train", 1, 4), save_scenes(awkward .. "/test", 5, 6)
    support.run("chmod +x " .. quote(lua))
  end)

  it("resumes after a worker of each stage is killed, and equals the single run", function()
    for _, run in ipairs {
      { victim = "extract 2", work = "extract 1, extract 3" },
      { victim = "train 1", work = "extract 2, extract merge, train 2, train 3" },
      { victim = "compare 2", work = "compare 1, compare 3, train 1, train merge" },
      { work = "compare 2, compare merge" },
    } do
      local output, succeeded = drive { VICTIM = run.victim }
      assert.equal(run.work, work_in(output), output)
      assert.equal(not run.victim, succeeded, output)
      assert.equal(succeeded, lfs.attributes(work .. "/comparison.json") ~= nil)
    end

    local set = dtt.extract(train, { sizes = { 4, 8 }, samples = 6 })
    local model = dtt.train(set, { samples = 4, rounds = 1, kernels = 4, candidates = 2 })
    local comparison = dtt.compare(test, model, { qps = { 24, 34 } })
    assert(coding.saved(set) == support.read(work .. "/set.npz"), "the sets differ")
    assert.equal(coding.saved(model), support.read(work .. "/model.json"))
    assert.equal(without_times(coding.saved(comparison)),
      without_times(support.read(work .. "/comparison.json")))
  end)

  it("does a stage again when its options or its pictures change, and only then", function()
    local function work_with(changes)
      changes.SHARDS = "1"
      local output, succeeded = drive(changes)
      assert(succeeded, output)
      return (work_in(output):gsub(" 1, %a+ merge", ""))
    end
    local function replace(path) dtt.scene({ width = 48, height = 32, seed = 9 }):save(path) end

    assert.equal("compare, extract, train", work_with {})
    assert.equal("compare, train", work_with { TRAIN_OPTIONS = 'method = "klt", sizes = 4' })
    assert.equal("klt", dtt.load(work .. "/model.json").method)
    assert.equal("", work_with {})
    assert.equal("search", dtt.load(work .. "/model.json").method)
    replace(test .. "/it's 5.png")
    assert.equal("compare", work_with {})
    replace(train .. "/it's 1.png")
    assert.equal("compare, extract, train", work_with {})
  end)

  it("names a wrong setting", function()
    assert.matches("whole numbers from 1, not 2;ls", (drive { SHARDS = "2;ls" }))
    assert.matches('did you mean "samples"', (drive { SHARDS = "1", EXTRACT_OPTIONS = "sample=1" }))
  end)
end)

describe("the driver for Slurm", function()
  -- Stands in for sbatch. It notes its options, runs the job at once, and prints the job's number.
  local SBATCH = [[
#!/bin/sh
echo "${SBATCH_ARRAY_INX:+--array=$SBATCH_ARRAY_INX} $*" >>jobs
for word; do
  case $word in --array=1-*) tasks=$(seq "${word#*1-}") ;; esac
  script=${stage-} stage=$word
done
for task in ${tasks-}; do SLURM_ARRAY_TASK_ID=$task sh "$script" "$stage" >&2 || exit; done
[ -n "${tasks-}" ] || sh "$script" "$stage" >&2 || exit
echo "$(grep -c '' jobs);cluster"
]]

  it("chains an array and a merge for each stage, even from a task of another array", function()
    local folder = support.folder()
    support.write(folder .. "/sbatch", SBATCH)
    local output, succeeded = support.run(([[cd %s && chmod +x sbatch && PATH="$PWD:$PATH" \
      SHARDS=2 EXTRACT_OPTIONS='sizes = 4, qps = 32' TRAIN_OPTIONS='method = "klt"' \
      COMPARE_OPTIONS='qps = { 27, 37 }' SLURM_ARRAY_TASK_ID=2 SBATCH_ARRAY_INX=1-9 %s]])
      :format(quote(folder), quote(lfs.currentdir() .. "/examples/cluster/slurm.sh")))
    assert(succeeded, output)
    local number = 0
    for job in io.lines(folder .. "/jobs") do
      assert.equal(number > 0 and tostring(number) or nil, job:match("afterok:(%S+)"))
      assert.equal(number % 2 == 0 and "1-2" or nil, job:match("%-%-array=(%S+)"))
      number = number + 1
    end
    assert.equal(6, number)
    assert.equal(4, #dtt.load(folder .. "/work/comparison.json").pictures)
  end)
end)
