-- Each example runs as a user would run it: with no arguments, and with files of their own.
local clips = require "spec.support.clips"
local coding = require "spec.support.coding"
local dtt = require "dttplus"
local lfs = require "lfs"
local numpy = require "spec.support.numpy"
local support = require "spec.support"

local quote, run_in = support.quote, support.run_in
local EXAMPLES = lfs.currentdir() .. "/examples/"

-- Runs an example in an empty folder, and returns its output and that folder.
local function run(name, ...)
  local words, folder = { '"$LUA"', quote(EXAMPLES .. name .. ".lua") }, support.folder()
  for _, argument in ipairs { ... } do words[#words + 1] = quote(argument) end
  local output = run_in(folder, table.concat(words, " "))
  if not ... then assert.matches("No %a+ w%a+ given, so this", output) end
  return output, folder
end

local function holds(output, text)
  assert.matches(tostring(text), output, 1, true)
end

local function own_file(name, object)
  local path = support.folder() .. "/my own " .. name
  object:save(path)
  return path
end

local function own_picture(seed, depth)
  local scene = dtt.scene { width = 96, height = 64, seed = seed, depth = depth }
  return own_file(seed .. ".png", scene)
end

local function own_model()
  local graph = dtt.graph { size = 8, alpha = 0.5 }
  local model = dtt.model { { transforms = dtt.transform { row = graph, column = graph } } }
  return own_file("model.json", model), model
end

local checks = {}

function checks.first_graph()
  holds(run("first_graph"), dtt.graph({ size = 8, alpha = 1.6 }):basis())
  local path = own_picture(3)
  holds(run("first_graph", path), dtt.fit(dtt.extract(path):blocks { size = 8 }).column)
end

function checks.graphs()
  assert.matches("weight .* at node .*BD%-rate: [-+]%d.*edges: .*BD%-rate: [-+]%d", (run("graphs")))
  local train = own_picture(3)
  local output, folder = run("graphs", train, own_picture(4))
  holds(output, dtt.fit(dtt.extract(train, { sizes = 8 }):blocks(), { graph = "path" }))
  holds(support.read(folder .. "/path.svg"), "edge to the next node")
end

function checks.train()
  local _, folder = run("train")
  assert.is_true(dtt.load(folder .. "/model.json"):cost()["8x8"].kernels <= 12)

  local test, target = own_picture(4), support.folder()
  local output = run("train", own_picture(3), test, target)
  holds(output, coding.quietly(dtt.evaluate, dtt.extract(test), dtt.load(target .. "/model.json")))
end

function checks.streams()
  assert.matches("by streams.*\n8x4 +[-+]%d+%.%d%d ", (run("streams")))

  local words = {}
  for seed = 3, 4 do
    local path, folder = own_picture(seed), support.folder()
    for _, qp in ipairs { 22, 32 } do
      support.write(("%s/%d.266"):format(folder, qp), (dtt.encode(path, { qp = qp })))
    end
    table.move({ path, folder .. "/*.266" }, 1, 2, #words + 1, words)
  end
  local output = run("streams", table.unpack(words))
  holds(output, dtt.extract(words[1], { streams = words[2], sizes = { 4, "8x4", "4x8", 8 } }))
  assert.matches("\n8x8 +[-+]%d+%.%d%d ", output)
end

function checks.lloyd()
  local output = run("lloyd")
  local before, after = output:match("five: cost (%d+).*step %d+: cost (%d+)")
  assert.is_true(tonumber(after) < tonumber(before))
  holds(output, "transform of 8x8")

  local path = own_picture(3)
  local planar = dtt.extract(path):blocks { size = 8, mode = 0 }
  holds(run("lloyd", path, "0"), (" for %d blocks"):format(#planar))
end

function checks.import()
  local _, folder = run("import")
  local extracted = dtt.extract(dtt.scene { width = 192, height = 128 }, { sizes = 8 })
  assert.same(extracted:counts(), (dtt.residuals(folder .. "/train.csv", { size = 8 }):counts()))

  local function dump(seed)
    return own_file("dump.txt", dtt.extract(own_picture(seed, 10), { sizes = 4 }):blocks())
  end
  local test, target = dump(4), support.folder()
  local output = run("import", dump(3), test, "4", "10", target)
  local set = dtt.residuals(test, { depth = 10 })
  holds(output, coding.quietly(dtt.evaluate, set, dtt.load(target .. "/model.json")))
end

function checks.export()
  local TRY = "cc try_kernels.c -o try_kernels && ./try_kernels"
  local output, folder = run("export")
  holds(output, TRY)
  holds(run_in(folder, TRY), "self-test: 0 failures")

  local path, model = own_model()
  local ramp = {}
  for y = 0, 7 do ramp[y + 1] = { y, y + 1, y + 2, y + 3, y + 4, y + 5, y + 6, y + 7 } end
  local first = model:transforms(8, 0)[1]:forward(dtt.blocks { ramp })[1][1][1]
  run("export", path, folder)
  holds(run_in(folder, TRY), ("candidate 0: the first coefficient is %d\n"):format(first))
end

function checks.nonseparable()
  assert.matches("16 bits.*planar: [-+]%d.*rotations in 5 layers.*planar: [-+]%d",
    (run("nonseparable")))
  local train = own_picture(3)
  local planar = dtt.extract(train, { sizes = 8 }):blocks { mode = 0 }
  holds(run("nonseparable", train, own_picture(4)),
    dtt.klt(planar, { separable = false, inputs = 16 }):integer { form = "lifting", layers = 5 })
end

function checks.numpy()
  local _, folder = run("numpy")
  assert.equal("PK", support.read(folder .. "/model.npz"):sub(1, 2))
  if not numpy.is_present then return end
  numpy.run(folder, 'np.save("q.npy", np.linalg.qr(np.random.RandomState(1).rand(64, 64))[0])')
  holds(run("numpy", folder .. "/q.npy", folder .. "/q.npz"), '["basis_8x8"][0]')
  numpy.run(folder,
    'assert abs(np.load("q.npz")["basis_8x8"][0, [0, 8, 1]] - np.load("q.npy")[:3]).max() < 1e-3')
end

function checks.jvet()
  holds(run("jvet"), "against the anchor: fast\n")
  local classes, model = support.folder(), own_model()
  clips.y4m(classes .. "/A/one.y4m", 32, 16, "50:1", { 1, 1, 1, 1, 1, 1, 1, 1, 2 })
  clips.y4m(classes .. "/B/two.y4m", 32, 16, "60:1", { 3 })
  local output, folder = run("jvet", classes .. "/*/*.y4m", model)
  assert.matches("\nA +one%.y4m +2 .*\nB +mean ", output)
  holds(support.read(folder .. "/results.tex"), "\nA & one.y4m & 2 & ")
  holds(support.read(folder .. "/results.html"), "<td>two.y4m</td>")
end

function checks.anchor()
  local output, folder = run("anchor")
  assert.equal(3, select(2, output:gsub("against the anchor: fast without lfnst and mts\n", "")))
  assert.equal(2, select(2, output:gsub("\n4 of 8 points", "")))
  output = run_in(folder, '"$LUA" ' .. quote(EXAMPLES .. "anchor.lua"))
  assert.equal(3, select(2, output:gsub("\n8 of 8 points", "")))
end

function checks.inspect()
  assert.matches("\ncandidate %d", (run("inspect")))
  local path = lfs.currentdir() .. "/spec/fixtures/plain.266"
  local output, folder = run("inspect", path)
  local inspection = dtt.inspect(support.read(path))
  holds(output, inspection)
  assert.equal(inspection:csv(), support.read(folder .. "/blocks.csv"))
  assert.equal(dtt.plot(inspection), support.read(folder .. "/blocks.svg"))
end

function checks.encode()
  assert.matches("the model %a+ %d+%.%d%d %% of the bits", (run("encode")))

  local picture = own_picture(3)
  local path, model = own_model()
  local verb, percent = run("encode", picture, path):match("the model (%a+) ([%d.]+) %%")
  assert.near(dtt.compare(picture, model).bd_rate, (verb == "saves" and -1 or 1) * percent, 0.006)
end

function checks.inter()
  local output, folder = run("inter")
  assert.matches("\n16x8 +[-+]%d+%.%d%d ", output)
  assert.same({ ["16x8"] = { 100, 101, 102 } }, dtt.load(folder .. "/inter.json").modes)
  support.write(folder .. "/main.c", '#include "inter.h"\n'
    .. "int main(void) { return inter_self_test() || inter_candidates(16, 8, 102) != 2; }\n")
  run_in(folder, "cc main.c && ./a.out")

  -- A noisy 10-bit clip that moves straight up: most blocks must get that label.
  local samples = dtt.scene({ width = 96, height = 72, depth = 10 }):samples()
  local clip = { "YUV4MPEG2 W96 H64 F25:1 Cmono10\n" }
  local function noisy(sample) return ("<H"):pack(("<H"):unpack(sample) ~ math.random(0, 63)) end
  math.randomseed(1)
  for frame = 0, 2 do
    local rows = samples:sub(4 * frame * 192 + 1, (4 * frame + 64) * 192)
    clip[#clip + 1] = "FRAME\n" .. rows:gsub("..", noisy)
  end
  run("inter", support.write(folder .. "/my own.y4m", table.concat(clip)), folder)
  local blocks = dtt.load(folder .. "/inter.json").blocks["16x8"]
  assert.is_true(blocks[102] > (blocks[100] or 0) + (blocks[101] or 0))
end

describe("the example", function()
  -- The demo, the study and examples/cluster have specs of their own.
  for file in lfs.dir(EXAMPLES) do
    local name = file:match("^(.+)%.lua$")
    if name and name ~= "demo" and not name:find("^study") then
      it(file .. " works", checks[name] or function() error("it has no check here") end)
    end
  end
end)
