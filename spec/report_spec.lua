local dtt = require "dttplus"
local markup = require "spec.support.markup"
local plain = require "dttplus.base.plain"
local support = require "spec.support"

local function written(results, options)
  local folder = support.folder()
  dtt.report(results, folder .. "/page.html", options)
  local root = markup.parse(folder .. "/page.html")
  markup.check_self_contained(root)
  return root, folder
end

local function files_in(folder)
  return (support.run("LC_ALL=C ls -A " .. support.quote(folder)):gsub("\n", " "))
end

local function cells(table_element)
  return plain.map(markup.all(table_element, "tr"), function(row)
    return plain.map(row, function(cell) return cell.text end)
  end)
end

local function shown(figures)
  return (("%+.2f %+.2f to %+.2f"):format(figures.bd_rate, table.unpack(figures.interval))
    :gsub("[-+]0%.00", "0.00"):gsub("-", "−"))
end

describe("a report", function()
  local NAME = markup.HOSTILE:gsub("/", "") .. ".png"
  local model, result, comparison

  setup(function()
    local folder, graph = support.folder(), dtt.graph { size = 8, alpha = 0.5 }
    dtt.scene { width = 96, height = 96, seed = 1 }:save(folder .. "/" .. NAME)
    dtt.scene { width = 96, height = 96, seed = 2 }:save(folder .. "/plain.png")
    model = dtt.model { { transforms = dtt.transform { row = graph, column = graph } } }
    support.warnings(function()
      result = dtt.evaluate(dtt.extract(folder, { sizes = 8 }), model)
      comparison = dtt.compare(folder, model)
    end)
  end)

  it("of one result is one file, with its figures and its plots", function()
    local root, folder = written(result)
    assert.equal("page.html ", files_in(folder))
    assert.same({ "Result" }, markup.texts(root, "h2"))
    assert.equal(shown(result["8x8"]), cells(markup.all(root, "table")[1])[2][2])
    assert.equal(2, #markup.all(root, "svg"))
  end)

  it("of several by name opens with their summary", function()
    local root = written { blocks = result, pictures = comparison, kernels = model }
    assert.same({ "Summary", "blocks", "kernels", "pictures" }, markup.texts(root, "h2"))
    local tables = markup.all(root, "table")
    assert.same({ { "Name", "Measured on", "BD-rate (%)" },
      { "blocks", "8x8 blocks", shown(result["8x8"]) },
      { "pictures", "whole pictures", shown(comparison) } }, cells(tables[1]))
    assert.equal(tostring(model:cost()["8x8"].bits), cells(tables[3])[2][4])
  end)

  it("keeps sections in order, and links to them after the first", function()
    local root = written { { title = "A", text = { "one", "two" } }, { text = "three" }, model,
      { title = "B" }, { title = "C" }, { title = "D" } }
    local main = markup.all(root, "main")[1]
    assert.same({ "h2", "p", "p", "p", "nav" }, plain.map({ table.unpack(main, 1, 5) },
      function(node) return node.tag end))
    assert.same({ "A", "Model 3", "B", "C", "D" }, markup.texts(root, "a"))
    for i, link in ipairs(markup.all(root, "a")) do
      assert.equal("#" .. markup.all(root, "h2")[i].id, link.href)
    end
  end)

  it("saves tables as CSV with every digit, and figures as SVG", function()
    local grid = { columns = { "name", "gain" }, reference = "paper", rows = {
      { "two\nlines", { value = -0.123456, interval = { -1, 0.5 }, reference = -3.06 } }, { 7, {} },
    } }
    local figure = { dtt.graph { size = 4 }, caption = "A path." }
    local root, folder = written({ { name = "main", table = grid }, { table = grid },
      { figure = figure } }, { files = true })
    assert.equal("page-figure-1.svg page-main.csv page-table-2.csv page.html ", files_in(folder))
    assert.same({ { "name", "gain", "gain low", "gain high", "gain paper" },
      { "two\nlines", "-0.123456", "-1", "0.5", "-3.06" }, { "7", "", "", "", "" } },
      markup.parse(folder .. "/page-main.csv"))
    assert.equal("−0.12 −1 to 0.50 paper −3.06", cells(markup.all(root, "table")[1])[2][2])
    assert.equal(dtt.plot(figure), support.read(folder .. "/page-figure-1.svg"))
    assert.equal("Figure 1. A path.", markup.texts(root, "figcaption")[3])
  end)

  it("shows the plus sign of a signed cell, and folds a table under its caption", function()
    local cell = { value = 0.25, interval = { -0.5, 0.001 }, reference = 2, signed = true }
    local root = written { { folded = true,
      table = { caption = "More.", columns = { "gain" }, rows = { { cell } } } } }
    local fold = markup.all(root, "details")[1]
    assert.same({ "Table 1. More." }, markup.texts(fold, "summary"))
    assert.equal("+0.25 −0.50 to 0.00 reference +2", cells(fold)[2][1])
  end)

  it("quotes any cell that a spreadsheet might split", function()
    assert.equal('"a\tb","\'\t=1","a;b","a|b","a\nb",a b\n',
      require("dttplus.measure.output").csv_line { "a\tb", "\t=1", "a;b", "a|b", "a\nb", "a b" })
  end)

  it("keeps users' text as text in HTML, SVG and CSV", function()
    local words = markup.HOSTILE
    local root, folder = written({ comparison, { title = words, text = words, table = {
      caption = words, columns = { "a", words }, rows = { { words:rep(3), words } } } } },
      { title = words, files = true })
    assert.same({ words, words }, { markup.texts(root, "title")[1], markup.texts(root, "h1")[1] })
    assert.equal(NAME, cells(markup.all(root, "table")[1])[3][1])
    assert.equal(words, markup.all(markup.all(root, "table")[2], "td")[1]["data-label"])
    assert.equal("'" .. NAME, markup.parse(folder .. "/page-table-1.csv")[3][1])
    assert.equal("'" .. words, markup.parse(folder .. "/page-table-2.csv")[1][2])
    local image = markup.parse(folder .. "/page-figure-1.svg")
    markup.check_self_contained(image)
    assert.matches('^=1%+1,"<', markup.texts(image, "y")[1])
  end)

  it("is refused with the reason, and leaves the old page", function()
    local path = support.write(support.folder() .. "/page.html", "old")
    local grid = { columns = { "a" }, rows = {} }
    for cause, results in pairs {
      ['did you mean "title"'] = { { titel = "A" } },
      ["has 2 cells, for 1 column"] = { { table = { columns = { "a" }, rows = { { 1, 2 } } } } },
      ["must be a name of up to 64"] = { { name = "../a", table = grid } },
      ['two sections have a file "a.csv"'] =
        { { name = "a", table = grid }, { name = "a", table = grid } },
      ['"best" in argument "results" must be a result'] = { best = 3 },
      ["needs at least 1"] = {},
    } do
      assert.error_matches(function() dtt.report(results, path) end, cause, 1, true)
    end
    assert.equal("old", support.read(path))
  end)
end)
