local dtt = require "dttplus"
local markup = require "spec.support.markup"
local support = require "spec.support"

local TINY = "quick=true samples=20 test_samples=20 search_samples=20"

local function command(...)
  local words = { '"$LUA" examples/study.lua' }
  for i, word in ipairs { ... } do words[i + 1] = support.quote(word) end
  return table.concat(words, " ")
end

-- Ends the study as soon as it has said how it starts, by closing its output.
local function start_of(line, lines)
  return (support.run(("%s | head -n %d"):format(line, lines or 2)))
end

local function count(output, word)
  return select(2, output:gsub(word, ""))
end

describe("the study", function()
  local train, test, folder, line, first_output, first_page

  local function save_scene(path, seed)
    dtt.scene { width = 96, height = 96, seed = seed }:save(path)
  end

  -- The same study, in a copy of the first run's folder.
  local function copied()
    local copy = support.folder() .. "/copy"
    support.run(("cp -R %s %s"):format(support.quote(folder), support.quote(copy)))
    return command(train, test, copy) .. " " .. TINY, copy
  end

  local function without_time(page)
    return (page:gsub("%d+ s, last with", ""))
  end

  setup(function()
    train, test = support.folder() .. "/it's $(a) <b>", support.folder()
    folder = support.folder() .. "/new folder/'out'"
    support.run("mkdir " .. support.quote(train))
    save_scene(train .. "/a.pgm", 1)
    save_scene(test .. "/<i>b.pgm", 2)
    line = command(train, test, folder) .. " " .. TINY
    local finished
    first_output, finished = support.run(line)
    assert(finished, first_output)
    first_page = support.read(folder .. "/report.html")
  end)

  it("writes one page that opens with the answer, and a file for each table and figure", function()
    local root = markup.parse(folder .. "/report.html")
    markup.check_self_contained(root)
    assert.equal("The answer", markup.texts(root, "h2")[1])
    local bd_rate = dtt.load(folder .. "/stages/search-16.8.counted.json")["8x8"].bd_rate
    local claim = ("a mode, has %+.2f"):format(bd_rate):gsub("-", "−")
    assert.matches(claim, markup.texts(root, "p")[2], 1, true)
    assert.matches("anchor is VVC's basic tool set.* not survive", markup.texts(root, "p")[3])
    assert.equal("plot", markup.all(root, "main")[1][5].class)
    local files = support.run("ls " .. support.quote(folder))
    assert.equal(#markup.all(root, "table"), count(files, "%.csv\n"))
    assert.equal(#markup.all(root, "plot"), count(files, "%.svg\n"))
    for _, words in ipairs { dtt.version, "seed=1 samples=20", train, "<i>b.pgm" } do
      assert.matches(words, root.text, 1, true)
    end
  end)

  it("gives the figures of the plain calls, beside the published ones", function()
    local _, expected = support.warnings(function()
      local set = dtt.extract(train, { samples = 40 })
      local model = dtt.train(set, { method = "rdot", sizes = 8, samples = 20 }):integer()
      return dtt.evaluate(dtt.extract(test, { samples = 20 }), model)["8x8"].bd_rate
    end)
    local rows = markup.parse(folder .. "/report-answer.csv")
    assert.same({ "INT-DTT+", "8×8 paper", "-3.06" }, { rows[2][1], rows[1][3], rows[2][3] })
    assert.near(expected, tonumber(rows[2][2]), 1e-8)
  end)

  it("counts its stages up to a total that it knows from the start", function()
    local total, last = first_output:match("%(1 of (%d+)%)"), 0
    for number, of in first_output:gmatch("%((%d+) of (%d+)%)") do
      assert.same({ last + 1, total }, { tonumber(number), of })
      last = last + 1
    end
    assert.equal(tonumber(total), last)
  end)

  it("gives each method one colour in all figures, and no two methods the same", function()
    local colours, count_of = {}, {}
    for _, key in ipairs(markup.all(markup.parse(folder .. "/report.html"), "key")) do
      local name, colour = markup.texts(key, "text")[1], markup.all(key, "point")[1].stroke
      local method = name:lower():match("^[%a+-]+")
      if name ~= "INT-DTT+ in the paper" then
        assert.equal(colours[method] or colour, colour, name)
        colours[method], count_of[method] = colour, (count_of[method] or 0) + 1
      end
    end
    local owners = {}
    for _, method in ipairs { "int-dtt+", "dtt+", "sep-klt", "search", "control" } do
      assert.is_nil(owners[colours[method]])
      owners[colours[method]] = method
    end
    assert.is_true(count_of["int-dtt+"] > 5)
  end)

  it("gives no verdict after a quick run, but does after a full one", function()
    local VERDICTS = { "Holds", "Does not hold", "✓ ", "✗ ", "saving of 3\u{A0}% is" }
    local function has_verdict(page)
      for _, words in ipairs(VERDICTS) do
        if page:find("[> ]" .. words:gsub("%p", "%%%0")) then return true end
      end
      return false
    end
    assert.is_false(has_verdict(first_page))
    assert.matches("^This is a quick run", first_output:match("\n\n(.*)"))

    -- The same stages, under the name of a full run.
    local _, copy = copied()
    local journal = copy .. "/stages/journal.txt"
    support.write(journal, (support.read(journal):gsub("quick=true", "quick=false")))
    local relaxed = [[local settings = require "dttplus.study.settings"
      local of = settings.of
      function settings.of(...) local self = of(...) self.has_few_blocks = false return self end]]
    local output = support.run(command(train, test, copy, "samples=20", "test_samples=20",
      "search_samples=20"):gsub(" ", " -e " .. support.quote(relaxed) .. " ", 1))
    assert.equal(0, count(output, "Computing"))
    assert.is_true(has_verdict(support.read(copy .. "/report.html")))
  end)

  it("is the same study from the command", function()
    local _, copy = copied()
    local output = support.run(command(train, test, copy):gsub("examples/study.lua",
      "bin/dttplus study --quick --samples 20 --test-samples 20 --search_samples=20"))
    assert.equal(count(first_output, "Computing"), count(output, "Reusing"))
  end)

  it("resumes with only the stages that are missing or damaged, and gives the same page", function()
    local again, copy = copied()
    local journal = copy .. "/stages/journal.txt"
    support.write(journal, (support.read(journal):gsub("(\nklt%.json\t%d+)[^\n]*", "%1")))
    support.write(copy .. "/stages/dtt.json", "{")
    os.remove(copy .. "/stages/train.npz")
    local output = support.run(again)
    assert.equal(3, count(output, "Computing"))
    assert.equal(count(first_output, "Computing") - 3, count(output, "Reusing"))
    local page = support.read(copy .. "/report.html")
    assert(without_time(page) == without_time(first_page), "the pages differ")
  end)

  it("starts afresh when an option, the version or a picture's content changes", function()
    local AFRESH = "starting afresh.\nComputing train.npz"
    assert.matches("^Reusing train.npz %(1 of %d+%)\nReusing test.npz", start_of((copied())))
    assert.matches(AFRESH, start_of(copied() .. " seed=2"))
    local newer = [["$LUA" -e 'package.loaded["dttplus.version"] = "99"']]
    assert.matches(AFRESH, start_of((copied():gsub('^"$LUA"', newer))))
    finally(function() save_scene(train .. "/a.pgm", 1) end)
    save_scene(train .. "/a.pgm", 3)
    assert.matches(AFRESH, start_of((copied())))
  end)

  it("says so when it uses generated pictures", function()
    assert.matches("uses dtt.scene", start_of(command(support.folder()), 1))
  end)

  it("refuses bad options and pictures in one line", function()
    local tiny = support.folder()
    dtt.scene { width = 16, height = 16 }:save(tiny .. "/a.png")
    for cause, arguments in pairs {
      ['unknown option "sample" .*; valid are'] = { "sample=100" },
      ['option "samples" must be an integer from 20'] = { "samples=3" },
      ["none: cannot open"] = { tiny .. "/none", tiny, support.folder() },
      ["too small or too flat"] = { tiny .. "/*.png", tiny, support.folder() },
    } do
      local output, finished = support.run(command(table.unpack(arguments)))
      assert.is_false(finished)
      assert.matches("study: [^\n]*" .. cause .. "[^\n]*\n$", output)
    end
  end)
end)

describe("each of the study's findings", function()
  -- Measurements made up to agree with the paper, or to contradict it.
  local function made_up(agrees)
    local study = { sides = { 8, 16, 32 }, clusters = { 6 }, training_sizes = { 500, 4000 } }
    local function graph(side, mode, peak)
      local alpha = agrees and 8 / side / (1 + math.abs(mode - peak)) or side * (1 + mode % 2)
      return { alpha = alpha, beta = side * (70 + mode), weight = alpha, node = agrees and 1 or 2 }
    end
    local function entry(bd_rate)
      local self = { label = "", counted = {}, models = {} }
      for _, side in ipairs(study.sides) do
        local key, modes, list = side .. "x" .. side, {}, {}
        local ops = agrees and 10 or 1000
        local function kernel(mode, peak)
          return { graph = graph(side, mode, peak), cost = function()
            return { multiplies = ops, adds = 0, base = { multiplies = 22, adds = 0 } }
          end }
        end
        for mode = 0, 66 do
          modes[mode], list[mode + 1] = { bd_rate = bd_rate + math.sin(mode * bd_rate) / 9 }, mode
        end
        self.counted[side] = { [key] = { bd_rate = bd_rate, modes = modes } }
        self.models[side] = { modes = { [key] = list }, borrowed = { [key] = {} },
          transforms = function(_, _, mode)
            return { { row = kernel(mode, 18), column = kernel(mode, 50) } }
          end,
          cost = function()
            return { [key] = { bits = ops * ops, multiplies = { median = ops, max = ops } } }
          end }
      end
      return self
    end
    local good, bad = entry(-3.5), entry(-1)
    local claimed, rival = agrees and good or bad, agrees and bad or good
    study.entries = { dtt = good, int = claimed, joint = claimed, apart = rival,
      ["dtt-clusters-6"] = claimed, ["int-clusters-6"] = claimed, ["angle-clusters-6"] = rival,
      ["dtt-samples-500"] = claimed, ["dtt-samples-4000"] = good,
      ["klt-samples-500"] = rival, ["klt-samples-4000"] = good }
    return study
  end

  it("can come out either way", function()
    for agrees, verdict in pairs { [true] = "holds", [false] = "fails" } do
      local findings = require "dttplus.study.findings"(made_up(agrees))
      assert.equal(13, #findings)
      for _, each in ipairs(findings) do assert.equal(verdict, each.verdict, each.claim) end
    end
  end)
end)
